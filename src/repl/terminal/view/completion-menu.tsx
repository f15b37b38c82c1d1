import { Box } from 'ink'
import type { ReactElement } from 'react'
import type { Menu } from '../editor/state.ts'
import { widthOf } from '../text.ts'
import { Toned } from './tone.tsx'

/** Each item follows two columns for the pointer, which shows the selection without colour. */
const POINTER = '› '
const MAX_ITEM_WIDTH = 40

interface Props extends Menu {
  columns: number
  height: number
}

/** A grid that reads downwards, a page at a time. */
export function CompletionMenu({ items, selected, columns, height }: Props): ReactElement {
  const widest = items.reduce((most, item) => Math.max(most, widthOf(item)), 0)
  const width = Math.min(columns, POINTER.length + widest)
  const across = Math.max(1, Math.floor(columns / Math.min(width, POINTER.length + MAX_ITEM_WIDTH)))
  const isPaged = items.length > across * height
  const down = isPaged ? Math.max(1, height - 1) : Math.ceil(items.length / across)
  const first = Math.floor((selected ?? 0) / (across * down)) * across * down
  const page = items.slice(first, first + across * down)

  return (
    <Box flexDirection="column">
      <Box flexDirection="column" flexWrap="wrap" height={down}>
        {page.map((item, index) => (
          <Box key={index} width={Math.min(width, Math.floor(columns / across))} height={1}>
            {first + index === selected ? (
              <Toned tone="selected">{POINTER + item}</Toned>
            ) : (
              <Toned>{`  ${item}`}</Toned>
            )}
          </Box>
        ))}
      </Box>
      {isPaged && height > 1 && (
        <Toned tone="faint">{`  ${first + 1}–${first + page.length} of ${items.length}`}</Toned>
      )}
    </Box>
  )
}
