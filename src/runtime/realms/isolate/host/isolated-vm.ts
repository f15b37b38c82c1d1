// The part of isolated-vm's API that molt uses, which is the same in releases 5, 6 and 7. Its own types cannot be
// imported, since it is optional.

export interface Addon {
  Isolate: new (options: { memoryLimit: number; inspector: boolean; onCatastrophicError(): void }) => Isolate
  /** Arrives in the isolate as a plain function, whose arguments and result are copied. */
  Callback: new (call: (...args: never[]) => unknown) => object
  ExternalCopy: new (value: unknown) => { copyInto(options: { release: boolean }): object }
}

export interface Isolate {
  readonly isDisposed: boolean
  createContextSync(options: { inspector: boolean }): Context
  createInspectorSession(): InspectorSession
  getHeapStatistics(): Promise<{ used_heap_size: number }>
}

export interface Context {
  evalSync(code: string): unknown
  evalClosureSync(code: string, args: unknown[], options?: { filename: string; result: { reference: true } }): Reference
}

export interface Reference {
  /** Runs on another thread. It rejects with a copy of the first promise rejection that nothing handled. */
  apply(receiver: undefined, args: unknown[], options: { arguments: { copy: true } }): Promise<unknown>
}

export interface InspectorSession {
  onResponse(id: number, message: string): void
  onNotification(message: string): void
  dispatchProtocolMessage(message: string): void
}
