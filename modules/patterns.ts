// Common ways to write classes, all of which follow edits. Walk through it with: molt run modules/patterns.molt

let lastSerial = 0

function nextSerial(): number {
  return ++lastSerial
}

export class Vehicle {
  /** A field set from a function. */
  readonly serial = nextSerial()
  trip = 0

  constructor(
    readonly name: string,
    readonly wheels: number,
  ) {}

  /** A static factory that picks a subclass. */
  static carrying(name: string, kilograms: number): Vehicle {
    return kilograms > 20 ? new Truck(name, kilograms) : new Bicycle(name)
  }

  /** `this` in a static method is the class that it was called on. */
  static label(): string {
    return this.name.toLowerCase()
  }

  /** An optional parameter. */
  drive(kilometres = 1): number {
    return (this.trip += kilometres)
  }

  describe(): string {
    return `${this.name} on ${this.wheels} wheels`
  }

  /** A method picked by name. */
  perform(action: 'drive' | 'describe'): number | string {
    return this[action]()
  }
}

export class Bicycle extends Vehicle {
  /** A base constructor with arguments. */
  constructor(name: string) {
    super(name, 2)
  }
}

export class Truck extends Vehicle {
  readonly load: number

  /** Overloaded constructors. */
  constructor(name: string, load?: number)
  constructor(original: Truck)
  constructor(source: string | Truck, load = 0) {
    super(typeof source === 'string' ? source : `copy of ${source.name}`, 6)
    this.load = typeof source === 'string' ? load : source.load
  }

  /** A chained constructor: it fills in an argument and hands on. */
  static full(name: string): Truck {
    return new this(name, 1000)
  }
}

export class Dispatcher {
  /** Takes a method as a delegate. */
  dispatch(drive: (kilometres: number) => number): string {
    return `trip meter at ${drive(this.distance())} km`
  }

  /** Unpredictable, so a test overrides it in a subclass. */
  protected distance(): number {
    return Math.ceil(Math.random() * 100)
  }
}
