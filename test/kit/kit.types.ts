// Compiled by types.test.ts and never run.
import * as v from 'valibot'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import {
  annotation,
  checked,
  command,
  contract,
  convert,
  field,
  implementations,
  instances,
  mock,
  rule,
  withMocks,
  type Infer,
} from '../../src/kit/index.ts'

declare const anything: unknown

class Stack {
  constructor(public top: string) {}
  push(item: string): number {
    return item.length
  }
}

export function contracts(): void {
  const Place = contract('Place', { file: String, line: Number })
  type Place = { file: string; line: number }
  expectTypeOf<Infer<typeof Place>>().toEqualTypeOf<Place>()
  expectTypeOf(Place.view(anything)).toEqualTypeOf<Readonly<Place>>()
  expectTypeOf(Place.assert(anything)).toEqualTypeOf<Place>()
  if (Place.is(anything)) expectTypeOf(anything).toEqualTypeOf<Place>()

  const Trace = contract('Trace', {
    frames: [Place],
    at: Date,
    stack: convert(Stack),
    note: field(String, { optional: true }),
    even: rule('even', (n: number) => n % 2 === 0),
    level: rule('a level', (value): value is 'low' | 'high' => value === 'low' || value === 'high'),
  })
  expectTypeOf(Trace.from(anything)).toEqualTypeOf<{
    frames: Place[]
    at: Date
    stack: Stack
    note?: string | undefined
    even: number
    level: 'low' | 'high'
  }>()

  expectTypeOf<keyof Infer<typeof Named>>().toEqualTypeOf<'first' | 'last'>()
  const Named = contract('Named', ['first', 'last'])
  expectTypeOf(Named.view(anything).first).not.toBeAny()
  expectTypeOf(contract('StackLike', Stack).view(anything).push).toEqualTypeOf<(item: string) => number>()

  // @ts-expect-error -- a type's name is not a spec
  contract('Wrong', { size: 'number' })
}

export function aliases(value: unknown): void {
  const Hit = contract('Hit', { file: field(String, { aliases: ['Path'] }) })
  expectTypeOf(Hit.view(value).file).toEqualTypeOf<string>()
  // @ts-expect-error -- the value itself may have only the alias
  void Hit.assert(value).file
}

export function schemas(): void {
  const Row = contract('Row', {
    size: z.string().transform(Number),
    note: z.string().optional(),
    tags: v.array(v.string()),
  })
  expectTypeOf(Row.view(anything).size).toEqualTypeOf<string>()
  expectTypeOf(Row.from(anything)).toEqualTypeOf<{ size: number; note?: string | undefined; tags: string[] }>()
  expectTypeOf(contract('User', z.object({ id: z.number() })).from(anything)).toEqualTypeOf<{ id: number }>()
}

export async function folders(): Promise<void> {
  type Send = (text: string) => Promise<void>
  const senders = await implementations(contract<{ send: Send }>('Sender', { send: Function }), './senders')
  expectTypeOf(senders.current.send).toEqualTypeOf<Send>()
  expectTypeOf(senders.get('email').send).toEqualTypeOf<Send>()
  // @ts-expect-error -- the shape must name every member of the type
  contract<{ send: Send; close(): void }>('Sender', { send: Function })
}

export function parameters(): unknown {
  const strict = checked([Stack, [Number]], (stack, sizes) => stack.top.length + sizes.length)
  expectTypeOf(strict).toEqualTypeOf<(stack: Stack, sizes: readonly number[]) => number>()
  const loose = checked([convert(Stack)], (stack) => stack)
  expectTypeOf(loose).toEqualTypeOf<(stack: Stack | string) => Stack>()
  const optional = checked([String, field(Number, { optional: true })], (_text, times) => times)
  expectTypeOf(optional).toEqualTypeOf<(text: string, times?: number | null) => number | undefined>()
  const positive = checked([rule<number>('positive', (n) => n > 0)], (n) => n)
  expectTypeOf(positive).toEqualTypeOf<(n: number) => number>()
  checked([rule('even', (n) => n % 2 === 0)], (n) => n + 1)(2)
  const longer = checked([String], (text: string, loud: boolean) => loud && text)
  expectTypeOf(longer).parameters.toEqualTypeOf<[string, boolean]>()
  // @ts-expect-error -- the spec and the parameter disagree
  checked([String], (n: number) => n)

  return class {
    @checked([Number])
    fits(width: number, _unit?: string): number {
      return width
    }
    // @ts-expect-error -- the spec and the parameter disagree
    @checked([String])
    clashes(width: number): number {
      return width
    }
  }
}

export function annotations(): void {
  const logged = annotation((proceed) => proceed())
  const first = <T>(list: T[]): T | undefined => list[0]
  expectTypeOf(logged(first)).toEqualTypeOf<typeof first>()

  const rescued = annotation(async (proceed) => {
    try {
      return await proceed()
    } catch {
      return 'failed' as const
    }
  })
  expectTypeOf(rescued((n: number) => n)).toEqualTypeOf<(n: number) => Promise<number | 'failed'>>()
  expectTypeOf(rescued(async () => true)).returns.toEqualTypeOf<Promise<boolean | 'failed'>>()

  class Mailer {
    @logged
    send(to: string): boolean {
      return to !== ''
    }
  }
  expectTypeOf(new Mailer().send).toEqualTypeOf<(to: string) => boolean>()
}

export function mocks(price: (item: string, count: number) => number): void {
  using priced = mock(price, (item, count) => item.length * count)
  expectTypeOf(priced.calls).toEqualTypeOf<[item: string, count: number][]>()
  const pushed = mock(Stack.prototype, 'push', function () {
    return this.top.length
  })
  expectTypeOf(pushed.calls).toEqualTypeOf<[item: string][]>()
  // @ts-expect-error -- the fake returns the wrong type
  mock(price, () => 'free')
  // @ts-expect-error -- top is not a method
  mock(Stack.prototype, 'top', () => 1)

  const result = withMocks(
    [
      [price, () => 1],
      [Stack.prototype, 'push', () => 2],
    ],
    async () => 'done',
  )
  expectTypeOf(result).toEqualTypeOf<Promise<string>>()
  // @ts-expect-error -- the fake returns the wrong type
  withMocks([[price, () => 'free']], () => {})
}

export function commands(): void {
  const close = command('desk close {ticket} {memo:Done: thanks}', (values) => values)
  expectTypeOf(close.run('')).toEqualTypeOf<{ ticket: string; memo: string }>()
  const parsed = close.parse('')
  expectTypeOf(parsed.ticket).toEqualTypeOf<string | undefined>()
  if (parsed.success) expectTypeOf(parsed.ticket).toEqualTypeOf<string>()
  // @ts-expect-error -- the pattern has no such parameter
  command('desk close {ticket}', ({ owner }) => owner)
}

export function live(): void {
  abstract class Shape {
    abstract area(): number
  }
  expectTypeOf(instances(Stack)).toEqualTypeOf<Stack[]>()
  expectTypeOf(instances(Shape)).toEqualTypeOf<Shape[]>()
}
