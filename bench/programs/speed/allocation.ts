class Shape {
  #id: number
  visible = true

  constructor(id: number) {
    this.#id = id
  }

  get id(): number {
    return this.#id
  }
}

class Rectangle extends Shape {
  #width: number
  #height: number

  constructor(id: number, width: number, height: number) {
    super(id)
    this.#width = width
    this.#height = height
  }

  area(): number {
    return this.#width * this.#height
  }
}

class Tile extends Rectangle {
  #weight = 3

  score(): number {
    return this.visible ? this.area() * this.#weight + this.id : 0
  }
}

export function run(size: number): number {
  // The objects are stored, or the optimiser would not allocate them at all.
  const recent = Array.from({ length: 64 }, (_, id) => new Tile(id, 1, 1))
  let total = 0
  for (let id = 0; id < size; id++) {
    total = (total + recent[id & 63].score()) | 0
    recent[id & 63] = new Tile(id, id & 15, 7)
  }
  return total
}
