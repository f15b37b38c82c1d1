// The `molt` command. Each task loads only what it needs, since start-up time is most of a short run.
import manifest from '../../package.json' with { type: 'json' }
import { UsageError } from './arguments.ts'
import { helpText } from './flags.ts'
import { parseInvocation, type Settings, type Task } from './invocation.ts'

async function perform(task: Task, settings: Settings): Promise<void> {
  const title = `molt ${manifest.version}`
  switch (task.kind) {
    case 'help':
      return console.log(`${title}: a TypeScript REPL and runtime that applies edits in place.\n\n${helpText()}`)
    case 'version':
      return console.log(manifest.version)
    case 'prompt':
      return (await import('./prompt.ts')).openPrompt(task.files, settings, title)
    case 'attach':
      return (await import('./attach.ts')).attach(task.name, settings, title)
    case 'play':
      return (await import('./play.ts')).play(task.file, settings)
    case 'watch':
      return (await import('./run-in-child.ts')).runWatched(task.file, task.args, settings)
    case 'run':
    case 'eval':
      if (settings.sandbox) return (await import('./run-in-child.ts')).runSandboxed(task, settings)
      return (await import('./run-here.ts')).runHere(task, settings)
  }
}

async function main(): Promise<void> {
  const { task, settings } = parseInvocation(process.argv.slice(2))
  await perform(task, settings)
}

main().catch((error: Error) => {
  const isUsage = error instanceof UsageError
  console.error(`molt: ${error.message}${isUsage ? '\nmolt --help lists the options.' : ''}`)
  process.exit(isUsage ? 2 : 1)
})
