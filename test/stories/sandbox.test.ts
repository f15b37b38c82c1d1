import { tellStories } from './player/index.ts'

tellStories(import.meta.dirname, { sandbox: true })
