// The prompt's colours. Only the 16 basic ones appear, so the user's theme decides the shades.

/** The SGR codes that open and close each tone. Literals have the colours that `util.inspect` gives their values. */
const TONES = {
  keyword: [35, 39],
  string: [32, 39],
  literal: [33, 39],
  regexp: [31, 39],
  type: [36, 39],
  call: [34, 39],
  command: [36, 39],
  faint: [90, 39],
  match: [4, 24],
  selected: [7, 27],
  good: [32, 39],
  warning: [33, 39],
  error: [31, 39],
} as const

export type Tone = keyof typeof TONES
export type Paint = (tone: Tone | undefined, text: string) => string

export function createPaint(colors: boolean): Paint {
  return (tone, text) => (colors && tone && text ? `\x1b[${TONES[tone][0]}m${text}\x1b[${TONES[tone][1]}m` : text)
}
