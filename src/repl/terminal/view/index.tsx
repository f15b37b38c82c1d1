// The prompt as Ink components. The build bundles this module with Ink, and it loads behind the first prompt.
import { Box, renderToString, Text } from 'ink'
import type { ReactElement } from 'react'
import type { Model } from '../model.ts'
import type { Paint } from '../style.ts'
import { CompletionMenu } from './completion-menu.tsx'
import { Spinner } from './spinner.tsx'
import { StatusLine } from './status-line.tsx'
import { PaintContext, Toned } from './tone.tsx'

/** Always takes a row, so that the status line does not jump as hints come and go. */
function Hint({ search, menu, tip, preview, input, columns, menuHeight }: Model): ReactElement {
  if (search) {
    return (
      <Toned
        tone={search.failed ? 'error' : 'command'}
      >{`${search.failed ? 'no match' : 'search'}: ${search.query}_`}</Toned>
    )
  }
  if (menu) return <CompletionMenu {...menu} columns={columns} height={menuHeight} />
  if (tip) return <Toned tone="faint">{`  ${tip}`}</Toned>
  if (input.clipped) return <Toned tone="faint">{`  line ${input.line + 1} of ${input.lines}`}</Toned>
  if (preview) return <Toned tone="faint">{`= ${preview}`}</Toned>
  return <Text> </Text>
}

export function PromptView(model: Model): ReactElement {
  const { activity, input, status, lastReload, columns } = model
  return (
    <Box flexDirection="column" width={columns}>
      {activity && <Spinner {...activity} />}
      {input.rows.map((row, index) => (
        <Text key={index} wrap="truncate">
          {row || ' '}
        </Text>
      ))}
      <Hint {...model} />
      <StatusLine status={status} lastReload={lastReload} columns={columns} />
    </Box>
  )
}

export function renderRows(model: Model, paint: Paint): string[] {
  const view = (
    <PaintContext value={paint}>
      <PromptView {...model} />
    </PaintContext>
  )
  return renderToString(view, { columns: model.columns }).split('\n')
}
