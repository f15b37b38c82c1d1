import { Box3 } from './three/math/Box3.js'
import { Matrix4 } from './three/math/Matrix4.js'
import { Quaternion } from './three/math/Quaternion.js'
import { Vector3 } from './three/math/Vector3.js'

export function run(size: number): number {
  const bounds = new Box3()
  const camera = new Matrix4().makeRotationY(0.5)
  const scale = new Vector3(1.5, 1.5, 1.5)
  for (let step = 1; step <= size; step++) {
    const position = new Vector3(step % 7, step % 11, 0.5)
    const turn = new Quaternion().setFromAxisAngle(position.clone().normalize(), step / 1000)
    const world = new Matrix4().compose(position, turn, scale).premultiply(camera)
    bounds.expandByPoint(new Vector3(1, 2, 3).applyMatrix4(world))
  }
  return bounds.getSize(new Vector3()).length()
}
