import { crc32 } from 'node:zlib'
import { marked } from './marked/marked.ts'

const page = (number: number): string => `# Page ${number}

A paragraph with *emphasis*, **strength**, \`code\` and a [link](./page-${number + 1}.md "Next").
It goes on for a second line, with <b>markup</b> & an entity.

- The first item
- The second, with ~~a mistake~~
  1. and a list inside it

> A quotation.

| Name | Value |
| ---- | ----: |
| page | ${number} |

\`\`\`ts
const page = ${number}
\`\`\`
`

export function run(size: number): number {
  let checksum = 0
  for (let number = 0; number < size; number++) checksum = crc32(marked.parse(page(number)), checksum)
  return checksum
}
