import { Text } from 'ink'
import { Fragment, type ReactElement } from 'react'
import type { Status } from '../../../runtime/reports.ts'
import { counted } from '../../paint.ts'
import type { LastReload } from '../model.ts'
import type { Tone } from '../style.ts'
import { widthOf } from '../text.ts'
import { Toned } from './tone.tsx'

const SEPARATOR = ' · '

interface Part {
  tone: Tone
  text: string
  /** Stands in for `text` on a narrow screen. */
  short?: string
}

interface Props {
  status?: Status
  lastReload?: LastReload
  columns: number
}

const filesText = (files: string[]): string => (files.length === 1 ? files[0]! : counted(files.length, 'file'))

/** The most important come first. */
function partsOf({ module, liveFiles, pending, stale }: Status, lastReload?: LastReload): Part[] {
  const parts: Part[] = []
  if (pending.length > 0) {
    const text = `✗ ${filesText(pending)} ${pending.length === 1 ? 'differs' : 'differ'} from disk`
    parts.push({ tone: 'error', text, short: '✗ differs from disk' })
  }
  if (stale[0]) {
    const short = `! ${stale.length} stale`
    parts.push({ tone: 'warning', text: `${short}: ${stale[0].command ?? '.restart'}`, short })
  }
  if (module) parts.push({ tone: 'command', text: `in ${module}`, short: `in ${module.split(/[\\/]/).at(-1)}` })
  parts.push({ tone: 'faint', text: counted(liveFiles, 'live file') })
  if (lastReload) {
    const { files, at } = lastReload
    parts.push({ tone: 'faint', text: `reloaded ${filesText(files)} at ${at}`, short: `reloaded at ${at}` })
  }
  return parts
}

/** Shortens, and then drops, the least important parts until the line fits. */
function fitted(parts: Part[], columns: number): Part[] {
  if (widthOf(parts.map(({ text }) => text).join(SEPARATOR)) <= columns) return parts
  const long = parts.findLastIndex(({ short }) => short)
  const last = parts.at(-1)!
  const dropsLast = last.tone === 'faint' && !last.short && parts.length > 1
  if (dropsLast || (long < 0 && parts.length > 1)) return fitted(parts.slice(0, -1), columns)
  if (long < 0) return parts
  return fitted(parts.with(long, { tone: parts[long]!.tone, text: parts[long]!.short! }), columns)
}

export function StatusLine({ status, lastReload, columns }: Props): ReactElement {
  const parts = status ? fitted(partsOf(status, lastReload), columns) : []
  return (
    <Text wrap="truncate">
      {parts.length === 0 && ' '}
      {parts.map(({ tone, text }, index) => (
        <Fragment key={index}>
          {index > 0 && <Toned tone="faint">{SEPARATOR}</Toned>}
          <Toned tone={tone}>{text}</Toned>
        </Fragment>
      ))}
    </Text>
  )
}
