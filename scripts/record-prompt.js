// Draws docs/prompt.svg from a real run of the built prompt, on a copy of modules/counter.ts.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { spawn } from '@lydell/node-pty'
import xterm from '@xterm/headless'

const FILE = 'modules/counter.ts'
const COLUMNS = 72
const CELL = { width: 9, height: 22 }
const MARGIN = 20
const LIMIT_MS = 30_000
const [BACKGROUND, FOREGROUND] = ['#1b1e24', '#d8dee9']
const PALETTE = ['#1b1e24', '#f0717a', '#98c979', '#e8c27a', '#6cb2f0', '#c98be0', '#5fc4cf', '#d8dee9', '#8a93a3']

const inCheckout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const terminal = new xterm.Terminal({ cols: COLUMNS, rows: 24, allowProposedApi: true })
const screen = terminal.buffer.active
const lines = () => Array.from({ length: screen.length }, (_, row) => screen.getLine(row))
const text = () =>
  lines()
    .map((line) => line.translateToString().trimEnd())
    .join('\n')

function shows(wanted) {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`The screen never showed ${wanted}:\n${text()}`)), LIMIT_MS).unref()
    terminal.onWriteParsed(() => text().includes(wanted) && resolve())
  })
}

async function play(folder) {
  const path = join(folder, FILE)
  cpSync(inCheckout(FILE), path)
  const env = { PATH: process.env.PATH, HOME: folder, MOLT_HISTORY: '' }
  const options = { cwd: folder, env, cols: COLUMNS, name: 'xterm-256color' }
  const molt = spawn(process.execPath, [inCheckout('bin/molt.js'), 'modules'], options)
  const ended = new Promise((resolve) => molt.onExit(resolve))
  molt.onData((data) => terminal.write(data))
  const type = (keys, wanted) => (molt.write(keys), shows(wanted))
  try {
    await shows('1 live file')
    await type('const counter = new Counter()\r', 'undefined\n')
    await type('counter.next()\r', '\n1\n')
    writeFileSync(path, readFileSync(path, 'utf8').replace('+= 1', '+= 10'))
    await shows('reloaded')
    await type('counter.next()\r', '\n11\n')
    await type('counter', '= Counter { count: 11 }')
    return draw()
  } finally {
    molt.kill()
    await ended
  }
}

/** Each word has its own place and width, so the columns hold in whatever font the viewer has. */
function drawLine(line, row) {
  const words = []
  for (let column = 0, word; column < COLUMNS; column++) {
    const cell = line.getCell(column)
    const fill = cell.isFgDefault() ? FOREGROUND : PALETTE[cell.getFgColor()]
    const character = cell.getChars().trim()
    if (!character) word = undefined
    else if (word?.fill === fill) word.text += character
    else words.push((word = { column, fill, text: character }))
  }
  const y = MARGIN + row * CELL.height + 16
  return words.map(({ column, fill, text }) => {
    const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    const place = `x="${MARGIN + column * CELL.width}" y="${y}" textLength="${text.length * CELL.width}"`
    return `<text ${place} fill="${fill}">${escaped}</text>`
  })
}

function draw() {
  const rows = text().trimEnd().split('\n').length
  const [width, height] = [2 * MARGIN + COLUMNS * CELL.width, 2 * MARGIN + rows * CELL.height]
  const cursor = `x="${MARGIN + screen.cursorX * CELL.width}" y="${MARGIN + screen.cursorY * CELL.height + 2}"`
  const font = `font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="15"`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font}>`,
    '<title>A counter keeps its count while its method is edited</title>',
    `<rect width="${width}" height="${height}" rx="8" fill="${BACKGROUND}"/>`,
    ...lines()
      .slice(0, rows)
      .map(drawLine)
      .filter((words) => words.length > 0)
      .map((words) => words.join('')),
    `<rect ${cursor} width="2" height="${CELL.height - 4}" fill="${FOREGROUND}"/>`,
    '</svg>\n',
  ].join('\n')
}

const folder = mkdtempSync(join(tmpdir(), 'molt-'))
try {
  writeFileSync(inCheckout('docs/prompt.svg'), await play(folder))
} finally {
  rmSync(folder, { recursive: true, force: true })
}
