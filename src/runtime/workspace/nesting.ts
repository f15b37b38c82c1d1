// The parser is native code, and overflowing its stack would end the process. A text that might do so is first
// parsed in a process that can be spared.
import { createRequire } from 'node:module'
import { isTypeScript } from '../compile/parse.ts'
import { Fault } from '../fault.ts'
import type { SourceText } from '../ports.ts'

/** The parser takes at least this many levels of any kind. */
const SAFE_LEVELS = 1200

const PROBE = `const [, parser, lang] = process.argv
require(parser).parseSync('source', require('fs').readFileSync(0, 'utf8'), { lang, showSemanticErrors: true })`

export function tooDeep(path: string): Fault {
  const message = `${path} is nested too deeply to compile. Split its longest expression, or move data to a JSON file.`
  return new Fault({ name: 'RangeError', message, file: path })
}

function isWordCharacter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95
}

/** Errs towards yes. Every open bracket counts as a level, and so does every token since a statement or item began. */
function mayBeDeep(text: string): boolean {
  if (text.length < SAFE_LEVELS) return false
  if (text.split('else', SAFE_LEVELS).length === SAFE_LEVELS) return true
  const enclosing: number[] = []
  let base = 0
  let run = 0
  let previous = 0
  let lastToken = 0
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    const isWord = isWordCharacter(code)
    if (code > 32 && !(isWord && isWordCharacter(previous))) {
      // A word after a line that ended in a value starts a statement, even without a semicolon.
      const endedLine = previous <= 32 && lastToken < 0
      if (code === 44 || code === 59 || (isWord && endedLine)) run = 0
      else if (code === 40 || code === 91 || code === 123) {
        enclosing.push(base, run)
        base += (run >> 2) + 1
        run = 0
      } else if (code === 41 || code === 93 || code === 125) {
        run = enclosing.pop() ?? 0
        base = enclosing.pop() ?? 0
      } else run++
      if (base + (run >> 1) > SAFE_LEVELS) return true
      lastToken = code
    } else if (code === 10 && lastToken > 0 && '})]\'"`'.includes(String.fromCharCode(lastToken))) lastToken = -1
    previous = code
  }
  return false
}

export function guardNesting({ path, text }: SourceText): void {
  if (!mayBeDeep(text)) return
  const parser = createRequire(import.meta.url).resolve('oxc-parser')
  const lang = `${isTypeScript(path) ? 'ts' : 'js'}${path.endsWith('x') ? 'x' : ''}`
  const { spawnSync } = process.getBuiltinModule('node:child_process')
  const probe = spawnSync(process.execPath, ['-e', PROBE, parser, lang], {
    input: text,
    stdio: ['pipe', 'ignore', 'ignore'],
  })
  if (probe.signal || probe.status) throw tooDeep(path)
}
