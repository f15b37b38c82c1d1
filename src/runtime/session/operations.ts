// What a session can ask of the realm that runs user code. Arguments and results are plain JSON data.
import type { Definition, InputPlace, ReloadReport, Status } from '../reports.ts'

export interface PrintOptions {
  colors?: boolean
  /** Columns available for the value. */
  width?: number
  /** Prints a string as it is and cuts nothing short, as `console.log` does. */
  raw?: boolean
}

export interface PrintedError {
  name: string
  message: string
  stack?: string
  /** A code frame, for a fault in a file or an input. */
  frame?: string
  /** Such as `ENOENT`. */
  code?: string
  /** A line for each error that this one wraps. */
  causes?: string[]
}

export interface PrintedVariable {
  name: string
  kind: string
  /** One short line. */
  value: string
}

export interface Operations {
  /** Runs one input and prints its value. */
  evaluate(code: string, print: PrintOptions, place?: InputPlace | null): string
  /** The same, with how long it ran. */
  time(code: string, print: PrintOptions): { value: string; milliseconds: number }
  preview(code: string, print: PrintOptions): string | null
  /** The names in the prompt's scope, globals included. */
  names(): string[]
  /** The property names of an expression's value, or none if computing it has a side effect. */
  properties(expression: string): string[]
  load(file: string): string[]
  runMain(path: string): void
  /** With `null`, every live file that differs from the disk. */
  reload(paths: string[] | null): ReloadReport
  rerun(name: string): ReloadReport
  undo(): ReloadReport
  redo(): ReloadReport
  enter(file: string | null): void
  status(): Status
  modules(): string[]
  variables(print: PrintOptions): PrintedVariable[]
  definitionOf(name: string): Definition | null
  trace(name: string, print: PrintOptions): void
  /** With `null`, every traced function. Returns the names that are no longer traced. */
  untrace(name: string | null): string[]
  reserveCommands(names: string[]): void
  userCommands(): { name: string; pattern: string }[]
  /** `text` is the typed line without its dot. */
  runUserCommand(text: string, print: PrintOptions): string
  completeUserCommand(text: string): string[]
}

export type OperationName = keyof Operations
export type ResultOf<Name extends OperationName> = ReturnType<Operations[Name]>

/** The operations that run what a user typed. */
export const INPUTS = new Set<OperationName>(['evaluate', 'time', 'load', 'runUserCommand'])

export interface Call<Name extends OperationName = OperationName> {
  op: Name
  args: Parameters<Operations[Name]>
}

export type Reply<Value = unknown> = { ok: true; value: Value } | { ok: false; error: PrintedError }
