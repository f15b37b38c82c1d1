import { existsSync, statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { isRunning, runMolt, startMolt } from '../support/cli.ts'
import { createProject } from '../support/project.ts'

async function startListening() {
  const project = createProject({ 'main.ts': 'let hits = 5\nconsole.log("pid", process.pid)\nexport {}' })
  const server = startMolt(project, ['run', '--watch', '--listen=api', 'main.ts'])
  const [, pid] = await server.until('stdout', /pid (\d+)/)
  return { project, server, pid: Number(pid), socket: project.path(`molt-sessions-${process.getuid!()}/api.sock`) }
}

test('several prompts attach to one program, and leave it running', async () => {
  const { project, server, socket } = await startListening()
  expect(statSync(socket).mode & 0o077).toBe(0)
  const second = await runMolt(project, ['--listen=api'])
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('already listening') })

  const watcher = startMolt(project, ['attach', 'api'])
  watcher.child.stdin.write('"attached"\n')
  await watcher.until('stdout', /attached/)
  const visit = await runMolt(project, ['attach'], '.in main.ts\nconsole.log("now", ++hits)\n.exit\n')
  expect(visit).toMatchObject({ code: 0, stdout: 'now 6\n' })
  await watcher.until('stdout', /now 6/)
  await server.until('stdout', /now 6/)

  await runMolt(project, ['attach'], '.shutdown\n')
  expect((await server.ended).code).toBe(0)
  expect((await watcher.ended).stderr).toContain('has ended')
  expect(existsSync(socket)).toBe(false)
})

test('a killed session leaves no process, and its socket is cleaned up', async () => {
  const { project, server, socket, pid } = await startListening()
  server.child.kill('SIGKILL')
  await expect.poll(() => isRunning(pid), { timeout: 30_000 }).toBe(false)
  const result = await runMolt(project, ['attach', 'api'])
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('No session named api') })
  expect(existsSync(socket)).toBe(false)
})
