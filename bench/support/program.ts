import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { environment, type Command } from './runners.ts'
import { onCleanUp, scratchFolder } from './scratch.ts'
import { Transcript } from './transcript.ts'

const GRACE_MS = 3000

/** A running process, in a group of its own so that whatever it starts ends with it. */
export class Program {
  readonly output: Transcript
  readonly startedAt: number
  readonly ended: Promise<{ code: number | null; at: number }>
  readonly #child: ChildProcessWithoutNullStreams
  #isOver = false

  constructor([executable, ...args]: Command, cwd: string, caches = scratchFolder()) {
    this.output = new Transcript([executable, ...args].join(' '))
    this.startedAt = performance.now()
    this.#child = spawn(executable, args, { cwd, env: environment(caches), detached: true })
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => this.output.add(text))
    }
    // The transcript tells why the process is gone.
    this.#child.stdin.on('error', () => {})
    this.#child.on('error', (error) => this.output.add(error.message))
    this.ended = new Promise((resolve) =>
      this.#child.on('close', (code) => {
        this.#isOver = true
        this.output.end()
        resolve({ code, at: performance.now() })
      }),
    )
    onCleanUp(() => this.stop())
  }

  get pid(): number {
    return this.#child.pid!
  }

  /** Sends a line to the program, and gives the words of the line that starts with `answer`. */
  async ask(line: string): Promise<string[]> {
    this.#child.stdin.write(`${line}\n`)
    const { groups } = await this.output.next(/^answer (.*)\n/m)
    return groups[0]!.split(' ')
  }

  async stop(): Promise<void> {
    this.#signal('SIGTERM')
    const timer = setTimeout(() => this.#signal('SIGKILL'), GRACE_MS)
    await this.ended
    clearTimeout(timer)
  }

  #signal(signal: NodeJS.Signals): void {
    try {
      if (!this.#isOver) process.kill(-this.pid, signal)
    } catch {
      // It has just ended by itself.
    }
  }
}
