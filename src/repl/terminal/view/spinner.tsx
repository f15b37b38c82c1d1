import { Text } from 'ink'
import type { ReactElement } from 'react'
import { counted } from '../../paint.ts'
import type { Activity } from '../model.ts'
import { Toned } from './tone.tsx'

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏'

function elapsedText(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 100) / 10
  return seconds < 60 ? `${seconds.toFixed(1)}s` : `${Math.floor(seconds / 60)}m ${Math.floor(seconds % 60)}s`
}

export function Spinner({ milliseconds, loaded, interruptible, waiting }: Activity): ReactElement {
  const details = [
    elapsedText(milliseconds),
    loaded && `${counted(loaded, 'file')} loaded`,
    waiting && `${counted(waiting, 'input')} waiting`,
    interruptible && 'Ctrl-C interrupts',
  ]
  return (
    <Text wrap="truncate">
      <Toned tone="command">{FRAMES.charAt(Math.floor(milliseconds / 100) % FRAMES.length)}</Toned>{' '}
      <Toned tone="faint">{details.filter(Boolean).join(' · ')}</Toned>
    </Text>
  )
}
