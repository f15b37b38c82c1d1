import { expect, test } from 'vitest'
import { sourcesOf, upgrade } from './upgrade.ts'

const CLASSES =
  'Box3 Color Euler Frustum Matrix3 Matrix4 Plane Quaternion Ray Sphere Triangle Vector2 Vector3 Vector4'.split(' ')

const SET_UP = `
${CLASSES.map((name) => `import { ${name} } from './src/math/${name}.js'`).join('\n')}
import { MathUtils } from './src/math/MathUtils.js'
import { ColorManagement } from './src/math/ColorManagement.js'
const point = new Vector3(1, 2, 3), turn = new Quaternion().setFromEuler(new Euler(0.1, 0.2, 0.3))
const matrix = new Matrix4().compose(point, turn, new Vector3(2, 2, 2)), color = new Color(0.2, 0.4, 0.6)
const box = new Box3().setFromPoints([point, new Vector3(-1, 0, 5)]), four = new Vector4(1, 2, 3, 4)
const triangle = new Triangle(new Vector3(), new Vector3(1, 0, 0), new Vector3(0, 1, 0))
point.addScalar(1)`

const USE = `{
  state: [point, turn, matrix, box, color],
  moved: point.clone().applyMatrix4(matrix).applyQuaternion(turn).clamp(box.min, box.max),
  colors: [color.getHexString(), color.getHSL({}), color.clone().convertLinearToSRGB(), new Color('tomato')],
  luminance: ColorManagement.getLuminanceCoefficients(new Vector3()),
  shapes: [box.containsPoint(point), box.getBoundingSphere(new Sphere()), triangle.getBarycoord(point, new Vector3())],
  added: [four.clone().setFromMatrixPosition(matrix), Object.keys(MathUtils), Object.keys(ColorManagement)],
  members: [${CLASSES}].map((it) => [it, it.prototype].map((holder) => Object.getOwnPropertyNames(holder).sort())),
  texts: [${CLASSES}].map(String),
}`

test("objects made by three 0.160's math answer as those of 0.170", async () => {
  const [before, after] = ['three-old', 'three-new'].map((name) => ({
    ...sourcesOf(name, ['math', 'constants.js']),
    'package.json': '{ "type": "module" }',
  }))
  const { live, cold, report } = await upgrade(before, after, SET_UP)
  expect(report.changes.length).toBeGreaterThan(20)
  const answers = await live.value(USE)
  expect(answers).toEqual(await cold.value(USE))
  expect(answers.state[0]).toEqual({ x: 2, y: 3, z: 4 })
})
