import { cleanup, render } from 'ink-testing-library'
import { afterEach, describe, expect, test } from 'vitest'
import type { Model } from '../../src/repl/terminal/model.ts'
import { PromptView } from '../../src/repl/terminal/view/index.tsx'

afterEach(cleanup)

const input = { rows: ['> a'], cursor: { row: 0, column: 3 }, line: 0, lines: 1, clipped: false }
const status = { liveFiles: 2, pending: [], stale: [] }
const lastReload = { files: ['modules/counter.ts'], at: '12:00:00' }
const stale = [{ file: 'db.ts', name: 'pool', reason: 'built by old code', command: '.rerun pool' }]

function rows(model: Partial<Model>) {
  const { lastFrame } = render(<PromptView {...{ columns: 80, menuHeight: 3, input, status, ...model }} />)
  return lastFrame()!.split('\n')
}

describe('the status line', () => {
  const module = 'modules/counter.ts'

  test.each([
    [80, {}, '2 live files · reloaded modules/counter.ts at 12:00:00'],
    [80, { module }, 'in modules/counter.ts · 2 live files · reloaded modules/counter.ts at 12:00:00'],
    [40, {}, '2 live files · reloaded at 12:00:00'],
    [40, { module }, 'in modules/counter.ts · 2 live files'],
    [60, { pending: ['a.ts'] }, '✗ a.ts differs from disk · 2 live files'],
    [40, { stale }, '! 1 stale: .rerun pool · 2 live files'],
    [40, { module, stale, pending: ['a.ts', 'b.ts'] }, '✗ differs from disk · ! 1 stale'],
  ])('at %i columns, with %j', (columns, more, expected) => {
    expect(rows({ columns, lastReload, status: { ...status, ...more } }).at(-1)).toBe(expected)
  })

  test('spells out control characters in a file name', () => {
    expect(rows({ status: { ...status, module: 'a\x1b[2J\n.ts' } }).at(-1)).toBe('in a\\x1b[2J\\x0a.ts · 2 live files')
  })
})

test('the row under the input stays when it has nothing to show', () => {
  expect(rows({})).toEqual(['> a', '', '2 live files'])
})

test('a preview is cut to one row', () => {
  expect(rows({ columns: 12, preview: '[ 1, 2, 3, 4, 5 ]' })).toEqual(['> a', '= [ 1, 2, 3…', '2 live files'])
})

test('the spinner gives the time, the progress and the way out', () => {
  const activity = { milliseconds: 2040, loaded: 1200, waiting: 1, interruptible: true }
  expect(rows({ activity })[0]).toBe('⠋ 2.0s · 1,200 files loaded · 1 input waiting · Ctrl-C interrupts')
  expect(rows({ activity: { milliseconds: 61_000, waiting: 0, interruptible: false } })[0]).toBe('⠋ 1m 1s')
})

describe('the menu', () => {
  test('reads downwards, and points at the selection', () => {
    const menu = { items: ['one', '日本', 'three'], start: 0, selected: 1 }
    expect(rows({ columns: 16, menu }).slice(1, -1)).toEqual(['  one    three', '› 日本'])
  })

  test('shows the page with the selection', () => {
    const menu = { items: [...'abcdefghij'].map((letter) => letter.repeat(6)), start: 0, selected: 5 }
    expect(rows({ columns: 16, menu }).slice(1, -1)).toEqual(['  eeeeee  gggggg', '› ffffff  hhhhhh', '  5–8 of 10'])
  })
})
