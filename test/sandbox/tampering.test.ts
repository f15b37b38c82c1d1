// Code in the isolate can change the built-ins under the kernel, so the host trusts nothing that the kernel sends.
import { symlinkSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createFiles } from '../../src/runtime/files/index.ts'
import { confineFiles } from '../../src/runtime/realms/isolate/confine.ts'
import { Gate, type Handlers } from '../../src/runtime/realms/isolate/host/gate.ts'
import { replyTo } from '../../src/runtime/realms/isolate/host/shapes.ts'
import { sourceOf } from '../../src/runtime/realms/isolate/host/sources.ts'
import { Project } from '../support/project.ts'

function confinedProject() {
  const disk = new Project({ 'secret.json': '"outside"', 'private/a.js': '', 'app/secret.json': '"inside"' })
  symlinkSync(disk.path('private'), disk.path('app/link'), 'junction')
  const cwd = disk.path('app')
  const files = createFiles({ cwd, watch: false, poll: false, onChange() {}, onNotice() {} })
  onTestFinished(() => files.close().then(() => disk.remove()))
  return { disk, files, confined: confineFiles(files, cwd) }
}

test('a path that was never resolved is checked all the same', () => {
  const { disk, confined } = confinedProject()
  expect(() => confined.read(disk.path('secret.json'), false)).toThrow('forbids')
  expect(() => confined.list(disk.path('app/link'))).toThrow('forbids')
  expect(() => confined.settingsFor(disk.path('private/a.js'))).toThrow('forbids')
  expect(() => confined.resolve('./a.js', disk.path('private/b.js'), 'import')).toThrow('forbids')
  expect(confined.read(`${disk.path('app/link')}/../secret.json`, false)).toBe('"inside"')
})

test('the compile cache of the sandbox is apart from the ordinary one', () => {
  const { files, confined } = confinedProject()
  confined.cache.set('key', 'code')
  expect([confined.cache.get('key'), files.cache.get('key')]).toEqual(['code', undefined])
})

test.each([
  ['constructor', []],
  ['__proto__', []],
  [{}, []],
  ['now', 'not a list'],
])('the gate refuses %o with %o', (name, args) => {
  const now = vi.fn()
  expect(new Gate(() => ({ now }) as unknown as Handlers).enter(name, args)).toMatchObject({ ok: false })
  expect(now).not.toHaveBeenCalled()
})

test('only the known scripts can be asked for', () => {
  expect(() => sourceOf('../../package')).toThrow('no script named')
  expect(() => sourceOf('fs')).toThrow('no script named')
})

test('a reply is checked, and keeps only its known fields', () => {
  expect(() => replyTo('evaluate', { ok: true, value: {} })).toThrow('malformed')
  const error = { name: 'Error', message: 'no' }
  expect(replyTo('evaluate', { ok: false, error: { ...error, more: 1 }, action: 'exit' })).toEqual({ ok: false, error })
})
