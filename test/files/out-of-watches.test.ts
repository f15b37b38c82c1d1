import { expect, test, vi } from 'vitest'
import { openDisk } from './disk.ts'

vi.mock('chokidar', async () => {
  const { EventEmitter } = await import('node:events')
  return {
    watch() {
      const watcher = Object.assign(new EventEmitter(), { close: async () => {} })
      setImmediate(() => {
        watcher.emit('error', Object.assign(new Error('System limit reached'), { code: 'ENOSPC' }))
        watcher.emit('ready')
      })
      return watcher
    },
  }
})

test('when the system has no watches left, one notice names --poll and saves still arrive', async () => {
  const disk = openDisk({ 'one/a.ts': '1', 'two/b.ts': '1' })
  await disk.watch('one/a.ts', 'two/b.ts')
  expect(disk.notices).toEqual([expect.stringMatching(/run out of file watches.*--poll/)])
  disk.write({ 'two/b.ts': '2' })
  expect(await disk.next()).toEqual({ 'two/b.ts': '2' })
})
