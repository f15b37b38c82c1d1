import { describe } from 'vitest'
import { REALMS } from '../support/session.ts'
import { tellStories } from './player/index.ts'

// The work is done in the sessions' processes, so the two realms can use a core each.
describe.concurrent.each(REALMS)('in $realm', (realm) => tellStories(import.meta.dirname, realm))
