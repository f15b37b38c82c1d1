// The programs whose running speed is measured. Their own code is in programs/speed.
import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { CHECKOUT, peerPath } from '../support/peers.ts'
import type { Tree } from '../support/scratch.ts'

export interface Workload {
  title: string
  /** The argument of its `run` that takes plain Node about ten milliseconds. */
  size: number
  /** The bodies that the edits go to, in turn: a file, and the first text in it that opens the body. */
  hotSpots: [file: string, opening: string][]
  library?(): Tree
  /** Shown for comparison, and left out of the mean. */
  hasNoTarget?: boolean
}

export const WORKLOADS: Record<string, Workload> = {
  allocation: {
    title: 'allocation with inheritance and #private',
    size: 200_000,
    hotSpots: [
      ['allocation.ts', 'constructor(id: number) {'],
      ['allocation.ts', 'area(): number {'],
      ['allocation.ts', 'score(): number {'],
    ],
  },
  recursion: {
    title: 'recursion over module variables',
    size: 100,
    hotSpots: [['recursion.ts', 'function fibonacci(n: number): number {']],
  },
  closures: {
    title: 'closures',
    size: 300_000,
    hotSpots: [
      ['closures.ts', 'function scaleBy(factor: number): Step {'],
      ['closures.ts', 'return (input) => {'],
    ],
  },
  calls: {
    title: 'calls across modules',
    size: 2_000_000,
    hotSpots: [
      ['calls/mix.ts', 'function mix(hash: number, value: number): number {'],
      ['calls/bits.ts', 'by: number): number => {'],
    ],
  },
  rxjs: {
    title: 'rxjs',
    size: 400,
    library: () => sourcesOf('rxjs-new/src/internal', 'rxjs'),
    hotSpots: [
      ['rxjs/Subscriber.ts', 'next(value: T): void {'],
      ['rxjs/Subject.ts', 'next(value: T) {'],
      ['rxjs/operators/map.ts', '(value: T) => {'],
    ],
  },
  three: {
    title: "three's math",
    size: 40_000,
    library: () => ({
      ...sourcesOf('three-new/src/math', 'three/math'),
      'three/constants.js': readFileSync(join(CHECKOUT, 'node_modules/three-new/src/constants.js'), 'utf8'),
    }),
    hotSpots: [
      ['three/math/Vector3.js', 'constructor( x = 0, y = 0, z = 0 ) {'],
      ['three/math/Vector3.js', 'applyMatrix4( m ) {'],
      ['three/math/Matrix4.js', 'multiplyMatrices( a, b ) {'],
    ],
  },
  marked: {
    title: 'marked',
    size: 50,
    library: markedSources,
    hotSpots: [
      ['marked/Lexer.ts', 'inlineTokens(src: string, tokens: Token[] = []): Token[] {'],
      ['marked/Tokenizer.ts', 'inlineText(src: string): Tokens.Text | undefined {'],
      ['marked/Renderer.ts', 'paragraph({ tokens }: Tokens.Paragraph): RendererOutput {'],
    ],
  },
  'old-closures': {
    title: 'closures made before their own edits',
    size: 1_500_000,
    hotSpots: [['old-closures.ts', 'return (input) => {']],
    hasNoTarget: true,
  },
}

export function readTree(folder: string, prefix = ''): Tree {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.[jt]s$/.test(name))
  return Object.fromEntries(files.map((name) => [join(prefix, name), readFileSync(join(folder, name), 'utf8')]))
}

/** A copy outside `node_modules` is live. */
function sourcesOf(path: string, prefix: string): Tree {
  return readTree(join(CHECKOUT, 'node_modules', path), prefix)
}

/** The package is minified, but its source map holds the TypeScript. */
function markedSources(): Tree {
  const map = readFileSync(peerPath('marked/lib/marked.esm.js.map'), 'utf8')
  const { sources, sourcesContent } = JSON.parse(map) as Record<'sources' | 'sourcesContent', string[]>
  return Object.fromEntries(sources.map((path, index) => [`marked/${basename(path)}`, sourcesContent[index]!]))
}
