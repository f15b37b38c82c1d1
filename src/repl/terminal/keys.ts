// Turns the characters that a terminal sends into keys.
/* eslint-disable no-control-regex -- escape sequences are made of control characters */

export type Key =
  /** A name is `a`, `enter`, `left`… after any of `ctrl+`, `alt+` and `shift+`, in that order. */
  | { kind: 'press'; name: string }
  /** Printable characters that arrived together. */
  | { kind: 'text'; text: string }
  | { kind: 'paste'; text: string }

export interface Decoded {
  keys: Key[]
  /** An unfinished sequence or paste, which goes in front of the next characters. */
  rest: string
}

const PASTE_START = '\x1b[200~'
const PASTE_END = '\x1b[201~'

/** Groups: a leading escape for Alt, the parameters, the final character. */
const SEQUENCE = /(\x1b)?\x1b(?:\[\[?([0-?]*)[ -/]*|O)([@-~])/y
const UNFINISHED = /\x1b?\x1b(?:\[[ -?]*|O)?$/y
const TEXT = /[^\x00-\x1f\x7f]+/y

const BY_FINAL: Record<string, string> = { A: 'up', B: 'down', C: 'right', D: 'left', F: 'end', H: 'home' }
const BY_NUMBER: Record<string, string> = {
  1: 'home',
  3: 'delete',
  4: 'end',
  5: 'pageup',
  6: 'pagedown',
  7: 'home',
  8: 'end',
}
const BY_CODE: Record<number, string> = {
  8: 'backspace',
  9: 'tab',
  // Enter arrives as a line feed when it is pressed before the terminal is in raw mode.
  10: 'enter',
  13: 'enter',
  27: 'escape',
  127: 'backspace',
}

const press = (name: string): Key => ({ kind: 'press', name })

function nameOfCode(code: number): string {
  return (
    BY_CODE[code] ?? (code < 32 ? `ctrl+${String.fromCharCode(code + 64).toLowerCase()}` : String.fromCharCode(code))
  )
}

function nameOfSequence([, alt, parameters = '', final = '']: RegExpExecArray): string | undefined {
  if (final === 'Z') return 'shift+tab'
  const [first = '', modifiers = '1', code] = parameters.split(';')
  let name = final === '~' ? BY_NUMBER[first] : BY_FINAL[final]
  // The two ways in which terminals report keys such as Shift-Enter.
  if (final === 'u') name = nameOfCode(Number(first))
  if (final === '~' && first === '27') name = nameOfCode(Number(code))
  const held = Number(modifiers) - 1
  return name && `${held & 4 ? 'ctrl+' : ''}${held & 2 || alt ? 'alt+' : ''}${held & 1 ? 'shift+' : ''}${name}`
}

export const isPasting = (rest: string): boolean => rest.startsWith(PASTE_START)

/** With `idle`, nothing more is on its way, so an unfinished sequence counts as the keys that it starts with. */
export function decodeKeys(input: string, idle = false): Decoded {
  const keys: Key[] = []
  let at = 0
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at
    const match = pattern.exec(input)
    at += match?.[0].length ?? 0
    return match
  }

  while (at < input.length) {
    const start = at
    let match: RegExpExecArray | null
    if (input.startsWith(PASTE_START, at)) {
      const end = input.indexOf(PASTE_END, at)
      if (end < 0 && !idle) return { keys, rest: input.slice(start) }
      const text = input.slice(at + PASTE_START.length, end < 0 ? undefined : end)
      keys.push({ kind: 'paste', text: text.replace(/\r\n?/g, '\n') })
      at = end < 0 ? input.length : end + PASTE_END.length
    } else if ((match = take(TEXT))) {
      keys.push({ kind: 'text', text: match[0] })
    } else if (!input.startsWith(PASTE_START, at + 1) && (match = take(SEQUENCE))) {
      const name = nameOfSequence(match)
      if (name) keys.push(press(name))
    } else if (!idle && take(UNFINISHED)) {
      return { keys, rest: input.slice(start) }
    } else if ((match = take(/\x1b([ -~\x08\r\n\x7f])/y))) {
      keys.push(press(`alt+${nameOfCode(match[1]!.charCodeAt(0))}`))
    } else {
      keys.push(press(nameOfCode(input.charCodeAt(at))))
      at += input.startsWith('\r\n', at) ? 2 : 1
    }
  }
  return { keys, rest: '' }
}
