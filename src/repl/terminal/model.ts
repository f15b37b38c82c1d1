// What the components show. It is plain data, and fits the screen by construction.
import type { Status } from '../../runtime/reports.ts'
import type { Menu, Search } from './editor/state.ts'
import type { InputLayout } from './layout.ts'

export interface Activity {
  milliseconds: number
  /** Files loaded so far, during an import. */
  loaded?: number
  /** An input is running, which Ctrl-C would end. */
  interruptible: boolean
  /** Inputs that wait behind it. */
  waiting: number
}

export interface LastReload {
  files: string[]
  /** The time of day. */
  at: string
}

export interface Model {
  columns: number
  /** Takes a row above the input. */
  activity?: Activity
  input: InputLayout
  /** One row below the input holds the first of these that is present. The menu may take more. */
  search?: Search
  menu?: Menu
  tip?: string
  preview?: string
  /** The rows that the menu may take. */
  menuHeight: number
  status?: Status
  lastReload?: LastReload
}
