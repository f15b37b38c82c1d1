import { of } from './rxjs/observable/of.ts'
import { filter } from './rxjs/operators/filter.ts'
import { map } from './rxjs/operators/map.ts'
import { mergeMap } from './rxjs/operators/mergeMap.ts'
import { scan } from './rxjs/operators/scan.ts'
import { Subject } from './rxjs/Subject.ts'

export function run(size: number): number {
  let total = 0
  for (let round = 0; round < size; round++) {
    const source = new Subject<number>()
    const sums = source.pipe(
      map((value) => value * 3),
      filter((value) => value % 2 === 0),
      mergeMap((value) => of(value, round)),
      scan((sum, value) => sum + value, 0),
    )
    const subscription = sums.subscribe((sum) => (total = (total + sum) | 0))
    for (let value = 0; value < 50; value++) source.next(value)
    subscription.unsubscribe()
  }
  return total
}
