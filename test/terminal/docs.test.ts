import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { usageOf } from '../../src/repl/commands/command.ts'
import { COMMANDS } from '../../src/repl/commands/table.ts'
import { BINDINGS } from '../../src/repl/terminal/editor/keymap.ts'

const manual = readFileSync(new URL('../../docs/prompt.md', import.meta.url), 'utf8')

/** What is quoted in the first column of a section's table. */
function listedUnder(heading: string): string[] {
  const section = manual.split(`\n## ${heading}\n`)[1]!.split('\n## ')[0]!
  const cells = section.split('\n').flatMap((line) => (line.startsWith('| `') ? line.split('|')[1]! : []))
  return cells.flatMap((cell) => cell.split('`').filter((_, index) => index % 2 === 1))
}

test('the manual lists every command', () => {
  expect(listedUnder('Commands').toSorted()).toEqual(COMMANDS.map(usageOf).toSorted())
})

test('the keys in the manual are bound', () => {
  const names = listedUnder('Keys').map((key) => key.toLowerCase().replaceAll('-', '+'))
  // These three are handled before the table of bindings is consulted.
  expect(names.filter((name) => !BINDINGS.has(name))).toEqual(['escape', 'ctrl+x ctrl+e', 'ctrl+z'])
})
