// Plays the examples of the README and the manual's first pages. A `ts` block that starts with `// FILE` makes that file,
// a `diff` block that starts with `# FILE` saves an edit, and a `text` block is what the prompt shows.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { reloadText } from '../src/repl/report-text.ts'
import { startSession, type TestSession } from './support/session.ts'

const read = (file: string) => readFileSync(new URL(`../${file}`, import.meta.url), 'utf8')
const blocksOf = (page: string) =>
  [...read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, text]) => ({
    language,
    lines: text!.trimEnd().split('\n'),
  }))

/** Each input's output, and each reload's report, must start with the lines that the page shows for it. */
async function playTranscript(session: TestSession, lines: string[], reported: () => string) {
  const [opening, ...inputs] = `\n${lines.join('\n')}`.split('\n> ')
  expect(reported().slice(0, opening!.trim().length)).toBe(opening!.trim())
  for (const [code, ...shown] of inputs.map((input) => input.split('\n'))) {
    const printed = await session.evaluate(code!)
    const actual = reported() || printed
    if (shown.length > 0) expect(actual, code).toBe(shown.join('\n'))
  }
}

function reportsOf(session: TestSession) {
  return () =>
    session.seen.reloads
      .splice(0)
      .map((report) => reloadText(report, false))
      .join('\n')
}

test.each(['docs/getting-started.md', 'docs/reload-rules.md'])('%s shows what happens', async (page) => {
  const session = await startSession()
  const blocks = blocksOf(page)
  expect(blocks.filter(({ language }) => language === 'diff').length).toBeGreaterThan(1)
  for (const { language, lines } of blocks) {
    const file = lines[0]!.split(' ')[1]!
    const side = (sign: string) => lines.flatMap((line) => (line.startsWith(sign) ? line.slice(1) : [])).join('\n')
    if (language === 'ts') session.project.write({ [file]: `${lines.join('\n')}\n` })
    if (language === 'diff') await session.trySave({ [file]: session.project.edited(file, side('-'), side('+')) })
    if (language === 'text') await playTranscript(session, lines, reportsOf(session))
  }
})

test("the README's transcript is that of the example", async () => {
  const file = 'modules/counter.ts'
  const session = await startSession({ [file]: read(file) })
  const { lines } = blocksOf('README.md').find(({ language }) => language === 'text')!
  const save = lines.findIndex((line) => line.startsWith('↻'))
  await session.evaluate('.load modules')
  await playTranscript(session, lines.slice(0, save), reportsOf(session))
  await session.edit(file, '+= 1', '+= 10')
  await playTranscript(session, lines.slice(save), reportsOf(session))
})
