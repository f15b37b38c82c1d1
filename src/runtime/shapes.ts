// What the compiler tells the kernel about a text. All of it is plain data. Ids and positions are offsets in the text.

export type Format = 'module' | 'commonjs'
export type FunctionKind = 'sync' | 'async' | 'generator' | 'async-generator'
export type Declaration = 'const' | 'let' | 'var' | 'function' | 'class' | 'import'

/** Every name in generated code starts with this. */
export const RESERVED = '$m$'
/** The variable behind `export default <expression>`. */
export const DEFAULT_LOCAL = '$m$default'
/** Stands for a whole namespace where an imported name is expected. No export can have it: it is not well-formed. */
export const NAMESPACE = '\ud800*'
/** The file name of what is typed at the prompt. */
export const PROMPT_FILE = '[prompt]'

export const COMMON_JS_NAMES = ['exports', 'require', 'module', '__filename', '__dirname']

export interface ImportEntry {
  /** An index into `requests`. */
  request: number
  name: string
  position: number
  /** TypeScript may name a type here, so a missing export is no error. */
  mayBeType?: boolean
}

export interface Links {
  requests: { specifier: string; position: number }[]
  imports: (ImportEntry & { local: string })[]
  exports: { as: string; local: string }[]
  reexports: (ImportEntry & { as: string })[]
  stars: number[]
  /** Imported names that no code uses, and that TypeScript therefore drops. */
  unused: string[]
}

/** A stretch of code, without the functions and classes inside it. */
export interface Region {
  /** Ignores white space, comments, quotes, types and everything in `sites`. */
  hash: string
  /** Also covers `sites`. */
  fullHash: string
  /** Module variables and globals, with the properties read from them (`config.port`), and private names. */
  reads: string[]
  sites: Site[]
  /** Whether it lists some object's enumerable keys, or all its members, as a class's methods take. */
  lists?: 'keys' | 'members'
  /** The keys that it is prepared to find missing, as `init` of `plugin.init?.()`. */
  tries?: string[]
}

interface SiteBase extends Region {
  id: number
  end: number
  /** What it is to the code around it: a name, a property, or the call that it is passed to. */
  key: string
  /** Tells apart sites with one key: the branch that it is in, and its place among the arguments. */
  context: string
  label: string
  /** The name in its own text. */
  ownName?: string
  /** Variables of enclosing functions as `name@depth`, with `=` if written; also `this` and its kin. */
  captures: string[]
}

export interface FunctionShape extends SiteBase {
  type: 'function'
  form: 'function' | 'arrow' | 'method' | 'constructor'
  kind: FunctionKind
  length: number
  /** A pattern has `null`. */
  parameters: (string | null)[]
  hasRest: boolean
  /** Called where it stands, or by an array's method, so that nothing keeps it. */
  transient: boolean
  /** Whether it may change its `this`, or something that `this` holds. */
  touchesThis?: boolean
  /** Whether it calls a parameter's methods for their effect, or assigns its properties. */
  setsUpParameter?: boolean
  /** The paths that it assigns, or whose methods it calls for their effect. */
  writes?: string[]
  /** Whether it stores something under a condition, as a cache does: outside itself, or only in its `this`. */
  remembers?: 'likely' | 'perhaps'
  /** Set for a top-level function that may be a constructor. */
  steps?: Step[]
}

export interface MemberShape {
  id: number
  end: number
  /** Unique in its class: `static get size`. */
  key: string
  /** For a computed member, the text of its key. */
  name: string
  kind: 'method' | 'get' | 'set' | 'field' | 'accessor' | 'block'
  isStatic: boolean
  computed: boolean
  /** Of a field's initialiser or a block. Empty for a field that is only a type. */
  hash: string
  decorators: string
  reads: string[]
  /** A field without an initialiser. */
  isBare?: boolean
  /** The private field behind an `accessor`. */
  storage?: string
  /** A method's function. */
  site?: number
}

/** A statement of a constructor, or a parameter property. */
export interface Step {
  id: number
  hash: string
  /** The `x` of `this.x = …`. */
  assigns?: string
  /** Whether it is a call that is passed `this`. */
  passesThis?: boolean
  /** Whether it uses no parameter or local. */
  free: boolean
  reads: string[]
}

export interface ClassShape extends SiteBase {
  type: 'class'
  /** Empty for a base class. */
  heritage: string
  decorators: string
  members: MemberShape[]
  /** Public instance fields that the class defines before its constructor's body runs. */
  layout: string[]
  /** The id of the site that stands for the constructor together with the field initialisers. */
  construction: number
  /** Whether fields are assigned, as without `useDefineForClassFields`. */
  assignsFields: boolean
  parameterHash: string
  steps: Step[]
}

/** A place in the text where a function or class is made. */
export type Site = FunctionShape | ClassShape

export type UnitKind = 'function' | 'class' | 'literal' | 'value' | 'spread' | 'enum' | 'namespace' | 'statement'

/** What a reload runs or leaves alone: a declarator, a statement, a literal's property, a static member. */
export interface UnitShape extends Region {
  id: number
  end: number
  kind: UnitKind
  /** Empty for a statement, which is known by its hash. */
  key: string
  label: string
  /** The module variables that it declares. A member of a TypeScript namespace is `N/name`. */
  names: string[]
  declaration?: Declaration
  /** For a part, the property that holds its value. */
  property?: string
  accessor?: 'get' | 'set'
  /** For `exports.x = …` and `A.prototype.m = function…`, the path assigned to. */
  target?: string[]
  /** The namespace whose body it stands in, and whether it is exported from there. */
  namespace?: { name: string; exported: boolean }
  /** Whether it defines the default export, which is the same definition under any name. */
  isDefault?: boolean
  parts: UnitShape[]
  awaits: boolean
  /** Only names or chooses between existing values. */
  alias: boolean
  /** Whether its value, or one that it chooses between, is an array or object that it makes. */
  makesObjects: boolean
  /** Paths of the objects whose methods it calls for their effect, and of the properties that it assigns. */
  setsUp: string[]
  /** The paths that it passes to a call that is there for its effect. */
  passes: string[]
  /** For a statement, the paths that it assigns, variables included. */
  assigns: string[]
  /** The methods that it calls to do so, as `app.get`. A computed one is `app.[]`. */
  setsUpBy: string[]
}

export interface Outline {
  format: Format
  links: Links
  declarations: [name: string, declaration: Declaration][]
  units: UnitShape[]
}

/** One guarded function of a chunk. */
export interface SiteEntry {
  id: number
  end: number
  kind: FunctionKind
  /** `body` is a replacement, which only reports that it ran. */
  form: 'function' | 'arrow' | 'method' | 'constructor' | 'body'
  /** An index into `classes`, if it stands in a class of this chunk. */
  host?: number
  /** What its guard can hand to a newer body, in the terms of `captures`. */
  offers?: string[]
  /** Set if its guard passes on only this many arguments. */
  arity?: number
  passesNewTarget?: boolean
}

export interface ClassEntry {
  id: number
  end: number
  /** The code that reaches each variable of the enclosing functions. */
  outer: Record<string, string>
}

/** A script that the compiler made from a text, or from a piece of it. */
export interface ChunkCode {
  /** Unique to the script; its guards carry it. */
  key: string
  code: string
  /** JSON, parsed on demand: pairs of a length in `code` and its origin. See `origins.ts`. */
  origins: string
  sites: SiteEntry[]
  classes: ClassEntry[]
  /** The names that it reaches through the module's table of slots. */
  slots: string[]
  /** Whether it is a variant for the kernel's probe. */
  checked?: boolean
}

export interface ModuleCode extends ChunkCode {
  format: Format
  awaits: boolean
  links: Links
  declarations: Outline['declarations']
  /** Whether it is an ES module that gets `require` and `__dirname` all the same. */
  commonJsNames: boolean
  /** Whether it may make code from strings, with `eval` or `Function`. */
  makesCode: boolean
}

export type Piece =
  /** Runs a unit and returns its values. In a `nameless` class, the class's name means the module's variable. */
  | { type: 'unit'; id: number; checked?: boolean; nameless?: boolean }
  /** A newer body for existing functions. */
  | { type: 'body'; id: number; offers: string[] | undefined; checked?: boolean }
  /** An object that holds one new method or accessor. */
  | { type: 'member'; id: number }
  /** A function that computes a field's value, runs a static block, or runs one step of a constructor. */
  | { type: 'initialiser'; id: number; checked?: boolean }
  | { type: 'key' | 'heritage' | 'decorators'; id: number }
  /** A later constructor. Without `fields`, those of the first version are still initialised by it. */
  | { type: 'construction'; id: number; asMethod: boolean; fields: FieldPlan | undefined }

/** `kept` and `dropped` split the fields that a class's first version defines. */
export interface FieldPlan {
  kept: string[]
  dropped: string[]
  stamps: boolean
}

export interface FragmentRequest {
  piece: Piece
  key: string
  /** Module variables that are real variables of the scope in which the fragment is evaluated. */
  natives: string[]
  /** The variables that the module has now. A prompt's input uses those that it does not declare itself. */
  inherited: Outline['declarations']
  /** Whether every undeclared name may be declared later. */
  open: boolean
  outer: Record<string, string>
}

/** The names that a module's first version keeps in real variables. */
export function nativesOf(declarations: Outline['declarations']): string[] {
  return declarations.filter(([name, kind]) => kind !== 'import' && !name.includes('/')).map(([name]) => name)
}
