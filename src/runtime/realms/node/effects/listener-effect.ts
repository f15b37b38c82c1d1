import type { Effect } from '../../../ports.ts'

/** The listeners of one event of one target, whichever API it has. */
export interface ListenerApi<Target extends object> {
  list(target: Target, event: string | symbol): object[]
  add(target: Target, event: string | symbol, listener: object, options: unknown): void
  remove(target: Target, event: string | symbol, listener: object, options: unknown): void
  /** Whether a suspended listener stays until another takes its place, because the event must not go unheard. */
  staysOn(target: Target, event: string | symbol): boolean
  /** Calls `remove` once a listener that stayed on is no longer needed. */
  release(target: Target, remove: () => void): void
  /** Reorders the listeners by rank, keeping the order of equals. */
  sort(target: Target, event: string | symbol, rank: (listener: object) => number): void
}

/** An event's listeners as they stood before a reload, kept for as long as any of them is suspended. */
interface Lineup {
  order: object[]
  /** Suspended listeners whose place no new one has taken. */
  vacancies: { listener: object; prepended: boolean; vacate(): void }[]
  suspended: number
}

const lineups = new WeakMap<object, Map<string | symbol, Lineup>>()

/** Stands for a listener. A `WeakRef` would keep a removed one, and a call that waits for it, alive for the turn. */
const tokens = new WeakMap<object, symbol>()

/** Holds its target weakly: a statement that makes many short-lived emitters must not keep them alive. */
export class ListenerEffect<Target extends object> implements Effect {
  readonly kind = 'listener'
  readonly #api: ListenerApi<Target>
  readonly #target: WeakRef<Target>
  readonly #event: string | symbol
  readonly #token: symbol
  readonly #options: unknown
  #aside: { target: Target; listener: object; lineup: Lineup; removed: boolean } | undefined
  #ended = false
  #prepended = false

  constructor(api: ListenerApi<Target>, target: Target, event: string | symbol, listener: object, options?: unknown) {
    this.#api = api
    this.#target = new WeakRef(target)
    this.#event = event
    this.#token = tokens.get(listener) ?? Symbol()
    tokens.set(listener, this.#token)
    this.#options = options
  }

  /** Moves a new listener to the place of the one it replaces, so that listeners run in the order of a fresh start. */
  fillVacancy(target: Target, listener: object, prepended = false): void {
    this.#prepended = prepended
    const lineup = lineups.get(target)?.get(this.#event)
    if (!lineup) return
    const { order, vacancies } = lineup
    const alike = vacancies
      .filter((vacancy) => vacancy.prepended === prepended)
      .sort((a, b) => order.indexOf(a.listener) - order.indexOf(b.listener))
    // Of the prepended ones, the last in line was added first.
    const vacancy = alike.at(prepended ? -1 : 0)
    if (!vacancy) return void (prepended ? order.unshift(listener) : order.push(listener))
    vacancies.splice(vacancies.indexOf(vacancy), 1)
    vacancy.vacate()
    order.splice(order.indexOf(vacancy.listener), 0, listener)
    this.#restoreOrder(target, lineup)
  }

  isActive(): boolean {
    return !this.#ended && (this.#aside !== undefined || this.#attached() !== undefined)
  }

  suspend(): void {
    const attached = this.#attached()
    if (!attached || this.#aside) return
    const { target, listener } = attached
    const events = lineups.get(target) ?? new Map<string | symbol, Lineup>()
    const lineup = events.get(this.#event) ?? {
      order: this.#api.list(target, this.#event),
      vacancies: [],
      suspended: 0,
    }
    lineups.set(target, events.set(this.#event, lineup))
    lineup.suspended++
    lineup.vacancies.push({ listener, prepended: this.#prepended, vacate: () => this.#vacate() })
    this.#aside = { target, listener, lineup, removed: false }
    if (!this.#api.staysOn(target, this.#event)) this.#vacate()
  }

  resume(): void {
    if (!this.#aside) return
    const { target, listener, lineup, removed } = this.#aside
    if (removed) this.#api.add(target, this.#event, listener, this.#options)
    this.#restoreOrder(target, lineup)
    this.#leaveLineup()
  }

  end(): void {
    if (this.#ended) return
    // After `suspend`, the same function may be attached again, and then it is the replacement's.
    const attached = this.#aside ? undefined : this.#attached()
    if (attached) this.#api.remove(attached.target, this.#event, attached.listener, this.#options)
    this.#ended = true
    if (this.#aside?.removed !== false) return this.#leaveLineup()
    this.#api.release(this.#aside.target, () => {
      this.#vacate()
      this.#leaveLineup()
    })
  }

  #vacate(): void {
    if (!this.#aside || this.#aside.removed) return
    this.#aside.removed = true
    this.#api.remove(this.#aside.target, this.#event, this.#aside.listener, this.#options)
  }

  #attached(): { target: Target; listener: object } | undefined {
    const target = this.#target.deref()
    if (this.#ended || !target) return undefined
    const listener = this.#api.list(target, this.#event).find((each) => tokens.get(each) === this.#token)
    return listener && { target, listener }
  }

  #restoreOrder(target: Target, { order }: Lineup): void {
    this.#api.sort(target, this.#event, (listener) =>
      order.includes(listener) ? order.indexOf(listener) : order.length,
    )
  }

  #leaveLineup(): void {
    if (this.#aside && --this.#aside.lineup.suspended === 0) lineups.get(this.#aside.target)?.delete(this.#event)
    this.#aside = undefined
  }
}
