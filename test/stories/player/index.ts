import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { afterAll, describe, test } from 'vitest'
import { readStories } from './read.ts'
import { Stage } from './stage.ts'

/** Declares a test for each story in a folder's `.txt` files. No two files share a session. */
export function tellStories(folder: string, { sandbox }: { sandbox: boolean }): void {
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.txt'))) {
    describe(basename(file, '.txt'), { concurrent: false }, () => {
      const stage = new Stage(sandbox)
      afterAll(() => stage.close())
      for (const story of readStories(readFileSync(join(folder, file), 'utf8'))) {
        if (!sandbox || !story.tags.includes('node')) test(story.title, () => stage.play(story))
      }
    })
  }
}
