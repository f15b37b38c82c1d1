// Where listening sessions are found: Unix sockets in a folder that only their owner can enter.
import { once } from 'node:events'
import { chmodSync, lstatSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { connect, createServer, type Server, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'

const SUFFIX = '.sock'
/** The system cuts a longer path short without a word. */
const MAX_PATH_BYTES = 103

/** The name of a session that was given none. */
export function defaultName(cwd: string): string {
  return (
    basename(cwd)
      .replace(/[^\w.-]+|^[.-]/g, '_')
      .slice(0, 24) || 'molt'
  )
}

export async function listenAs(name: string): Promise<Server> {
  const path = socketPath(name)
  if (await isListening(name)) {
    throw new Error(`A session named ${name} is already listening. Use molt attach ${name}, or --listen=OTHER.`)
  }
  const server = createServer({ allowHalfOpen: true }).listen(path)
  await once(server, 'listening')
  chmodSync(path, 0o600)
  return server
}

/** Gives nothing if no such session is alive, and removes the socket that a dead one left. */
export async function connectTo(name: string): Promise<Socket | undefined> {
  const path = socketPath(name)
  const socket = connect(path)
  try {
    await once(socket, 'connect')
    return socket
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === 'ECONNREFUSED') rmSync(path, { force: true })
    else if (code !== 'ENOENT') throw error
    return undefined
  }
}

export async function listeningNames(): Promise<string[]> {
  const names = readdirSync(socketFolder()).flatMap((file) => (file.endsWith(SUFFIX) ? basename(file, SUFFIX) : []))
  const alive = await Promise.all(names.map(isListening))
  return names.filter((_, index) => alive[index])
}

async function isListening(name: string): Promise<boolean> {
  return (await connectTo(name))?.destroy() !== undefined
}

function socketPath(name: string): string {
  if (!/^\w[\w.-]*$/.test(name)) {
    throw new Error(`${JSON.stringify(name)} cannot name a session. Use letters, digits, dots, dashes and underscores.`)
  }
  const path = join(socketFolder(), name + SUFFIX)
  if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return path
  throw new Error(`${path} is too long for a socket. Use a shorter name, or a shorter XDG_RUNTIME_DIR.`)
}

function socketFolder(): string {
  const uid = process.getuid?.()
  if (uid === undefined) throw new Error('--listen and molt attach need Unix sockets, which this system lacks.')
  const folder = join(process.env.XDG_RUNTIME_DIR || tmpdir(), `molt-sessions-${uid}`)
  mkdirSync(folder, { recursive: true, mode: 0o700 })
  const stats = lstatSync(folder)
  if (stats.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0) return folder
  throw new Error(`${folder} is not a folder that only you can open. Remove it, or set XDG_RUNTIME_DIR.`)
}
