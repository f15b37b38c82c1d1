import { inputState } from '../../runtime/compile/input-state.ts'
import { parseCommand } from '../commands/command.ts'

export interface Input {
  code: string
  /** Where it starts, from 1. */
  line: number
}

/** Lines between these two are one input, even where the first of them would be complete alone. */
export const GROUP_START = '// begin input'
export const GROUP_END = '// end input'

/** Gathers lines into inputs. A complete input is held until the next line shows that it does not go on. */
export class InputSplitter {
  #held: (Input & { state: 'open' | 'done' | 'grouped' }) | undefined
  #lineNumber = 0

  get isInsideInput(): boolean {
    return this.#held !== undefined && this.#held.state !== 'done'
  }

  /** Returns the inputs that this line ends. */
  push(text: string): Input[] {
    const line = ++this.#lineNumber
    const held = this.#held
    if (held?.state === 'grouped') {
      if (text.trim() === GROUP_END) return this.flush()
      held.code += held.code ? `\n${text}` : text
      return []
    }
    if (held && (held.state === 'open' || continues(held.code, text))) {
      held.code += `\n${text}`
      held.state = stateOf(held.code)
      return []
    }
    const ended = this.flush()
    if (text.trim() === GROUP_START) this.#held = { code: '', line: line + 1, state: 'grouped' }
    else if (!isIgnored(text, line)) this.#held = { code: text, line, state: stateOf(text) }
    return ended
  }

  /** Gives up the input that is held, finished or not. */
  flush(): Input[] {
    const held = this.#held
    this.#held = undefined
    return held ? [{ code: held.code, line: held.line }] : []
  }
}

function isIgnored(text: string, line: number): boolean {
  return text.trim() === '' || text.trimStart().startsWith('//') || (line === 1 && text.startsWith('#!'))
}

function stateOf(code: string): 'open' | 'done' {
  return !parseCommand(code) && inputState(code) === 'incomplete' ? 'open' : 'done'
}

/** True for a line such as `.map(f)` or `else …`, which means something only after the one before. */
function continues(code: string, text: string): boolean {
  const isCommand = parseCommand(text) && indentOf(text) <= indentOf(code)
  if (isCommand || parseCommand(code) || text.trim() === '') return false
  return inputState(text) === 'invalid' && inputState(`${code}\n${text}`) !== 'invalid'
}

function indentOf(text: string): number {
  return text.length - text.trimStart().length
}
