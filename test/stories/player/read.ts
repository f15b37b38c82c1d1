// Reads a file of stories. test/stories/README.md describes the notation.

export interface Input {
  code: string
  /** `=` for the printed value, `~` for a pattern of it, `!` for a pattern of the error. */
  outcome?: { sign: string; text: string }
}

export interface FileChange {
  path: string
  /** Gives the new text, or `null` to delete the file. */
  rewrite(before: () => string): string | null
}

const VERDICTS = ['clean', 'stale', 'applied', 'rejected'] as const

export interface Verdict {
  kind: (typeof VERDICTS)[number]
  pattern: string
}

export type Step =
  | { kind: 'create'; change: FileChange }
  | { kind: 'type'; inputs: Input[] }
  | { kind: 'save'; changes: FileChange[]; verdict: Verdict }

export interface Story {
  title: string
  tags: string[]
  steps: Step[]
}

export function readStories(text: string): Story[] {
  return sections(text.split(/\r?\n/), '=== ').map(({ heading, lines }) => {
    const [title, ...tags] = heading.split(/ \[(node|alone)\]/).filter(Boolean)
    return { title, tags, steps: readSteps(lines) }
  })
}

function sections(lines: string[], marker: string) {
  const found: { heading: string; lines: string[] }[] = []
  for (const line of lines) {
    if (line.startsWith(marker)) found.push({ heading: line.slice(marker.length), lines: [] })
    else found.at(-1)?.lines.push(line)
  }
  return found
}

function readSteps(body: string[]): Step[] {
  const steps: Step[] = []
  let open: Extract<Step, { kind: 'save' }> | undefined
  for (const { heading, lines } of sections(body, '--- ')) {
    while (lines.at(-1) === '') lines.pop()
    const [word] = heading.split(' ')
    const rest = heading.slice(word.length + 1)
    const verdict = VERDICTS.find((kind) => kind === word)
    if (word === 'save' || word === 'edit' || word === 'delete') {
      if (!open) steps.push((open = { kind: 'save', changes: [], verdict: { kind: 'clean', pattern: '' } }))
      open.changes.push(readChange(word, rest, lines))
      continue
    }
    if (word === 'file') steps.push({ kind: 'create', change: readChange('save', rest, lines) })
    else if (word === 'type') steps.push({ kind: 'type', inputs: readInputs(lines) })
    else if (verdict && open) open.verdict = { kind: verdict, pattern: rest }
    else throw new Error(`Unexpected here: --- ${heading}`)
    open = undefined
  }
  return steps
}

function readChange(word: 'save' | 'edit' | 'delete', path: string, lines: string[]): FileChange {
  if (word === 'delete') return { path, rewrite: () => null }
  return { path, rewrite: (before) => (word === 'save' ? `${lines.join('\n')}\n` : patch(before(), lines)) }
}

function patch(text: string, [line, ...rest]: string[]): string {
  if (line === undefined) return text
  if (line.startsWith('+')) return patch(`${text}${line.slice(2)}\n`, rest)
  const around = text.split(line.slice(2))
  if (around.length !== 2) throw new Error(`The file has ${around.length - 1} of: ${line.slice(2)}`)
  const replacement = rest[0]?.startsWith('+') ? rest.shift()!.slice(2) : ''
  return patch(around.join(replacement), rest)
}

function readInputs(lines: string[]): Input[] {
  const inputs: Input[] = []
  for (const line of lines) {
    const sign = line.charAt(0)
    const text = line.slice(2)
    const last = inputs.at(-1)
    if (sign === '>') inputs.push({ code: text })
    else if (last && sign === '|') last.code += `\n${text}`
    else if (last && ['=', '~', '!'].includes(sign)) last.outcome = { sign, text }
    else throw new Error(`Neither an input nor an outcome: ${line}`)
  }
  return inputs
}
