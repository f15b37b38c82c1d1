import jsTokens from 'js-tokens'
import type { Callable } from '../../runtime/ports.ts'

const OPENERS = ['(', '[', '{']
const CLOSERS = [')', ']', '}']

/**
 * Reads a function's parameter names from its text, which is today's under molt. A pattern or a rest parameter has
 * `undefined`:  `async send(to, { cc }, text = f(1, 2)) {…}`  →  `['to', undefined, 'text']`
 */
export function parameterNames(target: Callable): (string | undefined)[] {
  const names: (string | undefined)[] = []
  let depth = 0
  let inList = false
  let previous = ''
  for (const { type, value } of jsTokens(Function.prototype.toString.call(target))) {
    if (type === 'WhiteSpace' || type === 'LineTerminatorSequence' || type.endsWith('Comment')) continue
    if (depth === 0 && value === '=>') return [previous]
    if (inList && depth === 1) {
      if (value === ')') break
      if (previous === '(' || previous === ',') names.push(type === 'IdentifierName' ? value : undefined)
    }
    if (depth === 0 && value === '(') inList = true
    if (OPENERS.includes(value) || type === 'TemplateHead') depth++
    if (CLOSERS.includes(value) || type === 'TemplateTail') depth--
    previous = value
  }
  return names
}
