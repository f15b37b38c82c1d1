import { expect, test } from 'vitest'
import { sourcesOf, upgrade } from './upgrade.ts'

const tsconfig = { 'tsconfig.json': '{ "compilerOptions": { "target": "es2018" } }' }

const SET_UP = `
import * as rx from './src/index.ts'
const heard = [], Held = rx.Subject, heldMap = rx.map
const subject = new rx.Subject(), latest = new rx.BehaviorSubject(0), replay = new rx.ReplaySubject(2)
const totals = subject.pipe(rx.filter((n) => n % 2), rx.scan((sum, n) => sum + n, 0), rx.share())
const subscription = totals.subscribe(latest)
subscription.add(totals.pipe(rx.distinctUntilChanged(), rx.pairwise()).subscribe((pair) => heard.push(pair)))
subscription.add(rx.combineLatest([subject, latest]).pipe(rx.mergeMap(([a, b]) => rx.of(a * b))).subscribe(replay))
for (const n of [1, 2, 3]) subject.next(n)`

const USE = `await (async () => {
  for (const n of [4, 5, 7]) subject.next(n)
  const replayed = []
  replay.subscribe((n) => replayed.push(n)).unsubscribe()
  const scheduled = await rx.lastValueFrom(rx.range(1, 4).pipe(rx.observeOn(rx.asapScheduler), heldMap((n) => n * 2), rx.toArray()))
  const failure = await rx.firstValueFrom(rx.EMPTY).catch((error) => [error.name, error instanceof rx.EmptyError])
  const observed = subject.observed
  subscription.unsubscribe()
  subject.next(9)
  return { heard, latest: latest.value, replayed, scheduled, failure, observed: [observed, subject.observed],
    exports: Object.keys(rx), identity: [Held === rx.Subject, subject instanceof rx.Subject] }
})()`

test('subjects and subscriptions made by rxjs 7.5.7 go on as those of 7.8.2', async () => {
  const [before, after] = ['rxjs-old', 'rxjs-new'].map((name) => ({ ...sourcesOf(name), ...tsconfig }))
  const { live, cold, report } = await upgrade(before, after, SET_UP)
  expect(report.changes).toContainEqual(
    expect.objectContaining({ name: 'AsapAction.recycleAsyncId', action: 'rebound' }),
  )
  const answers = await live.value(USE)
  expect(answers).toEqual(await cold.value(USE))
  expect(answers).toMatchObject({ latest: 16, identity: [true, true], observed: [true, false] })
  expect(answers.exports).toContain('onErrorResumeNextWith')
})
