import type { Diagnostic } from './reports.ts'

/** Carries a diagnostic up the stack, to where it is reported or handed to user code as an error. */
export class Fault extends Error {
  readonly diagnostic: Diagnostic

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message)
    this.name = diagnostic.name
    this.diagnostic = diagnostic
  }
}
