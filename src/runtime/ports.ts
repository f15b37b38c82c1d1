// The narrow interfaces between the runtime's layers. Each layer imports these types, not its neighbours.
import type { Definition, Diagnostic, InputPlace, ReloadReport, Status } from './reports.ts'
import type { ChunkCode, Format, FragmentRequest, ModuleCode, Outline } from './shapes.ts'

// ---------------------------------------------------------------------------------------------------------------------
// files/: the disk

export type ImportMode = 'import' | 'require'

export type Resolution =
  /** JavaScript, TypeScript or JSON that molt compiles and watches. `path` is a real path. */
  | { kind: 'live'; path: string }
  /** A file under `node_modules`, molt's own kit, or a file that molt does not compile, such as an addon. */
  | { kind: 'package'; path: string }
  /** `node:fs`, or a URL such as `data:…` that only Node can load. */
  | { kind: 'builtin'; id: string }

/** What the nearest package.json and tsconfig.json say about one file. */
export interface FileSettings {
  packageType?: 'module' | 'commonjs'
  experimentalDecorators: boolean
  useDefineForClassFields: boolean
  /** Imports that are never used as values stay: `verbatimModuleSyntax` or `preserveValueImports`. */
  keepUnusedImports: boolean
  jsx: { runtime: 'classic'; factory: string; fragment: string } | { runtime: 'automatic'; importSource: string }
}

/** What lasts from one run to the next. It may forget anything. */
export interface Cache {
  get(key: string): string | undefined
  set(key: string, value: string): void
  getBytes(key: string): Uint8Array | undefined
  /** `make` is called a moment later, when the entry is written. */
  setBytes(key: string, make: () => Uint8Array): void
}

/** Every method that can fail throws a `Fault` that names the file and the remedy. */
export interface Files {
  /** `importer` is a file's path; the file need not exist. A failure is remembered: see `FilesOptions.onChange`. */
  resolve(specifier: string, importer: string, mode: ImportMode): Resolution
  /** The decoded text, without a byte-order mark. With `watch`, later changes to it are reported, even if it fails. */
  read(path: string, watch: boolean): string
  settingsFor(path: string): FileSettings
  /** Real paths of the JavaScript and TypeScript files directly in a folder, sorted. New ones are reported. */
  list(folder: string): string[]
  cache: Cache
  /** Settles once everything read so far is being watched. */
  watching(): Promise<void>
  close(): Promise<void>
}

export interface FilesOptions {
  cwd: string
  /** False for a plain `molt run`, which watches nothing. */
  watch: boolean
  poll: boolean
  /**
   * One call for each settled burst of changes: watched files whose bytes changed or that are gone, new files in a
   * listed folder, and new files that a failed `resolve` would now find.
   */
  onChange(paths: string[]): void
  /** Something to tell the user once, such as a tsconfig option that cannot be honoured. */
  onNotice(message: string): void
}

// ---------------------------------------------------------------------------------------------------------------------
// workspace/: the disk and the compiler, as the kernel sees them

export type Answer<T> = { value: T } | { fault: Diagnostic }

export interface SourceText {
  path: string
  text: string
  /** Set for an edit of a running ES module, which stays one even when it loses its last `export`. */
  format?: Format
}

export interface Workspace {
  resolve(specifier: string, importer: string, mode: ImportMode): Answer<Resolution>
  read(path: string, watch: boolean): Answer<string>
  list(folder: string): Answer<string[]>
  compile(path: string, text: string): Answer<ModuleCode>
  outline(source: SourceText): Answer<Outline>
  fragment(source: SourceText, request: FragmentRequest): Answer<ChunkCode>
  /** The source of a function or class, without its types. */
  plainText(source: SourceText, id: number): Answer<string>
  /** An input as it is to be parsed. */
  promptText(code: string): Answer<string>
  sourceMapUrl(source: SourceText, chunk: Pick<ChunkCode, 'code' | 'origins'>): Answer<string>
  isSandboxed(): boolean
}

// ---------------------------------------------------------------------------------------------------------------------
// realms/: where user code runs

/** A timer, listener or listening server that a top-level statement started. */
export interface Effect {
  /** For reports: `timer`, `listener`, `server`, `command`. */
  readonly kind: string
  /** What the starting call returned to the program: the timer or the server. */
  readonly handle?: unknown
  /** False once it has fired for the last time, or the program has stopped it. */
  isActive(): boolean
  /** Steps aside for a replacement. `resume` or `end` follows. */
  suspend(): void
  resume(): void
  /** Also called without `suspend`, on what a rejected reload started. */
  end(): void
}

export interface EffectOwner {
  adopt(effect: Effect): void
}

export interface EffectTracker {
  /** Who owns what starts now: the statement that is running, or the one whose `await` chain this continues. */
  current(): EffectOwner | undefined
  /** Called between statements, and with `undefined` around each top-level `await`. */
  setCurrent(owner: EffectOwner | undefined): void
}

/** A value that follows one async call, as with `AsyncLocalStorage`. */
export interface AsyncSlot<T> {
  run<R>(value: T, call: () => R): R
  getStore(): T | undefined
}

export type Namespace = Record<string, unknown>

export interface Realm {
  /**
   * Runs a script in the global scope and returns its value. `url` names it in stack frames and in a debugger. A script
   * with a `key` is the same in every run that gives it that key.
   */
  run(code: string, url: string, key?: string): unknown
  /**
   * Evaluates a package or builtin for an `import`, synchronously unless it has top-level `await`. Returns `undefined`
   * to have the kernel load the file itself, unwatched. With `interop`, a CommonJS `__esModule` default is unwrapped.
   */
  importExternal(
    target: Resolution,
    interop: boolean,
  ): { namespace: Namespace } | Promise<{ namespace: Namespace }> | undefined
  /** The same for `require`. */
  requireExternal(target: Resolution, importer: string): { exports: unknown } | undefined
  /** The `module` of a live CommonJS file, and Node's `require` for it, whose properties the kernel's one takes on. */
  commonJs(path: string, isMain: boolean): { module: { exports: unknown; loaded?: boolean }; require?: object }
  /** Forgets a live CommonJS file that failed to load. */
  forgetCommonJs(path: string): void
  importMeta(path: string, isMain: boolean): object
  /** After a full collection: every object that inherits from `prototype`, functions and other prototypes included. */
  findObjects(prototype: object): object[]
  /** Whether `call()` would return, without a side effect. Nothing that it does lasts. */
  isPure(call: () => unknown): boolean
  /** Functions of the platform that have no side effect, although `isPure` cannot tell. */
  harmlessFunctions?(): unknown[]
  /** Told of a value that a reload is about to dispose, while the module's other variables live on. */
  retire?(value: unknown): void
  createAsyncSlot<T>(): AsyncSlot<T>
  /** Whether a debugger may attach, so that scripts should carry source maps. */
  readonly debugging: boolean
  readonly effects: EffectTracker
}

// ---------------------------------------------------------------------------------------------------------------------
// kernel/: live modules

export interface KernelOptions {
  cwd: string
  /** False for a plain `molt run`: nothing is traced or owned, since no reload will come. */
  live: boolean
  /** Every reload, whoever asked for it. A redeclaration at the prompt is reported only if it leaves something stale. */
  onReload(report: ReloadReport): void
  /** Called as each file of an import is loaded, with the count so far. */
  onProgress?(loaded: number): void
}

export interface Variable {
  name: string
  kind: 'const' | 'let' | 'var' | 'function' | 'class' | 'import'
  value: unknown
}

/**
 * File arguments are specifiers, relative to the session's folder. Errors are ordinary errors of the realm. A fault in
 * the user's files has a non-enumerable `diagnostic` property. Values are boxed so that promises are not awaited.
 */
export interface Kernel {
  /** One input of the prompt's language. It sets `_`. */
  evaluate(code: string, place?: InputPlace): Promise<{ value: unknown }>
  /** Makes `value` the prompt's `_`. */
  remember(value: unknown): void
  /** The value of an expression in the prompt's scope, if computing it has no side effect. */
  peek(expression: string): { value: unknown } | undefined
  /** Imports a file and puts its exports in the prompt's scope. Returns their names. */
  load(file: string): Promise<string[]>
  /** Runs a program's entry file, by absolute path. */
  runMain(path: string): Promise<void>
  /** The one instance of a live file, for a package that loads it by itself. `path` is a real path. */
  importFile(path: string): Promise<{ namespace: Namespace }>
  requireFile(path: string): unknown
  /**
   * Applies these changed files along with all pending ones; without `paths`, every live file that differs from the
   * disk. It never rejects, and it supersedes a reload that is still waiting.
   */
  reload(paths?: string[]): Promise<ReloadReport>
  /** These three reject when there is nothing of that name, or nothing to take back. */
  rerun(name: string): Promise<ReloadReport>
  undo(): Promise<ReloadReport>
  redo(): Promise<ReloadReport>
  /**
   * Gives up the input or reload in progress, after an interrupt, whether it waits or was terminated mid-run. It is
   * rolled back, and its promise settles with `error`. Safe to call at any time.
   */
  abandon(error: Error): void
  /** Makes the prompt evaluate in a live file's scope; without a file, in its own again. */
  enter(file?: string): Promise<void>
  status(): Status
  /** Live files, relative to the session's folder. */
  modules(): string[]
  /** The initialised variables of the prompt's current scope. */
  variables(): Variable[]
  /** Finds `name` or `Class.method`, in the prompt's scope first, then in every live file. */
  definitionOf(name: string): Definition | undefined
  /** Whether a function was compiled by molt. */
  isLiveFunction(value: unknown): boolean
  /** Whether a live function may reach more than the local variables of the call that made it. */
  reachesModuleState(value: unknown): boolean
  /** Whether what runs now is a statement that a reload has run, or continues one. */
  isRunningEdit(): boolean
  /** Whether a call site's `getScriptNameOrSourceURL()` names live code. */
  isLiveScript(url: string): boolean
  /** What the kit and the session's commands share with the kernel. */
  readonly bridge: Bridge
}

// ---------------------------------------------------------------------------------------------------------------------
// kit/: finds the bridge at `globalThis[Symbol.for('molt.bridge')]`

/** Any function. `never` makes every parameter list assignable. */
export type Callable = (...args: never[]) => unknown

export interface UserCommand {
  /** The word after the dot. Several commands may share it. */
  name: string
  /** The whole pattern, for help and completion. */
  pattern: string
  /** Whether `text`, a typed line without its dot, is meant for this command. */
  matches(text: string): boolean
  /** The result is awaited and printed as an input's value. */
  run(text: string): unknown
  /** Words that may follow `text`. */
  complete(text: string): string[]
}

export interface Bridge {
  /** Live instances, those of subclasses included. */
  instances(constructor: { prototype: object }): object[]
  /**
   * Sends every call of a live top-level function, or of a top-level class's method, to `wrap(real)`, where `real`
   * always runs the newest code. Interceptions stack and come off in any order. Returns `undefined` for other functions.
   * An arrow's calls come without their receiver.
   */
  intercept(target: Callable, wrap: (real: Callable) => Callable): { remove(): void; isArrow?: boolean } | undefined
  /** Called after each reload that applies. */
  readonly afterReload: Set<() => void>
  /** Ties an effect to the top-level statement that is running, if there is one. */
  own(effect: Effect): void
  /**
   * Imports every file of a folder, which is relative to the calling file. `onFiles` gets the namespaces by file name
   * without extension: now, at the end of each later reload, and again after a rollback. If it throws, the reload is
   * rejected.
   */
  importFolder(folder: string, onFiles: (files: Map<string, Namespace>) => void): Promise<void>
  /** Today's parameter names of a live function; a pattern has `undefined`. */
  parameterNames(target: Callable): (string | undefined)[] | undefined
  createAsyncSlot<T>(): AsyncSlot<T>
  /** Dot commands that user code has defined. The kit adds and removes them, and the session runs them. */
  readonly commands: Set<UserCommand>
  /** Names of the built-in dot commands, filled in by the session. */
  readonly reservedCommands: Set<string>
}
