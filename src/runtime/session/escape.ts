/* eslint-disable no-control-regex -- finding control characters is this file's job */

// C0 without tab and line feed, DEL, C1, and the marks that reorder text.
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g
const COLOR_OR_CONTROL = new RegExp(`\\x1b\\[[\\d;]*m|${CONTROL.source}`, 'g')

function escape(character: string): string {
  const hex = character.charCodeAt(0).toString(16).toUpperCase()
  return hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`
}

/** Spells out the characters that a terminal would obey. Line feeds and tabs stay. */
export function escapeControls(text: string, { keepColors = false }: { keepColors?: boolean } = {}): string {
  return text.replace(keepColors ? COLOR_OR_CONTROL : CONTROL, (found) => (found.length > 1 ? found : escape(found)))
}

/** The same for text that must stay on one line, such as a file's name. */
export function escapeLine(text: string): string {
  return escapeControls(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t')
}
