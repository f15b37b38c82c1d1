// Ink's own colours follow the environment, and vanish when CI is set. These follow the prompt's one decision.
import { Text } from 'ink'
import { createContext, type ReactElement, useContext } from 'react'
import { createPaint, type Tone } from '../style.ts'
import { visible } from '../text.ts'

export const PaintContext = createContext(createPaint(false))

/** Text from outside, such as a file's name, with its control characters spelled out. */
export function Toned({ tone, children }: { tone?: Tone; children: string }): ReactElement {
  return <Text wrap="truncate">{useContext(PaintContext)(tone, visible(children))}</Text>
}
