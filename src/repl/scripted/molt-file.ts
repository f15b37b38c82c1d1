// A `.molt` file is what one would type at the prompt, and nothing else.
import { readFileSync } from 'node:fs'
import { decodeText } from '../../runtime/files/decode.ts'
import { GROUP_END, GROUP_START, type Input, InputSplitter } from './input-splitter.ts'

export function readMoltFile(path: string): Input[] {
  let bytes: Buffer
  try {
    bytes = readFileSync(path)
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    throw new Error(code === 'ENOENT' ? `There is no file ${path}.` : `${path} cannot be read: ${message}`, {
      cause: error,
    })
  }
  return inputsOf(decodeText(bytes, path))
}

export function moltFileText(inputs: string[]): string {
  return inputs
    .map((code) => (inputsOf(code).length > 1 ? `${GROUP_START}\n${code}\n${GROUP_END}\n` : `${code}\n`))
    .join('')
}

function inputsOf(text: string): Input[] {
  const splitter = new InputSplitter()
  return [...text.split(/\r\n|\r|\n/).flatMap((line) => splitter.push(line)), ...splitter.flush()]
}
