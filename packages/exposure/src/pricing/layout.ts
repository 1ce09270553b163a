import { countUpTo } from '@tailgrid/market/dates';
import { endOf, type Position } from '../book/book.ts';
import { lastMarginedAt } from '../book/margin.ts';
import type { Unit } from '../book/plan.ts';
import { callTimesOf } from '../models/choices.ts';
import type { Run } from '../scenarios/model.ts';
import { Scenarios } from '../scenarios/scenarios.ts';
import { timeline } from '../time.ts';
import { Ledger } from './ledger.ts';
import type { Term } from './term.ts';

/** What is priced as one: an option, or all the linear trades of a unit. */
export interface Item {
  readonly positions: readonly Position[];
  /** When it is priced. At other times it has ended, or nobody asks. */
  times: readonly number[];
  /** Absent for an option. */
  readonly ledger?: Ledger;
}

export interface UnitLayout {
  readonly items: readonly Item[];
  readonly calls: readonly number[];
  /** For each of the unit's times, how many calls have been met; absent once all collateral has gone back. */
  readonly callsMet: readonly (number | undefined)[];
}

/** What has to be priced, and when, to know the exposure of some units. */
export class Layout {
  readonly units = new Map<Unit, UnitLayout>();
  readonly #run: Run;
  readonly #items = new Map<Position | Unit, Item>();

  constructor(run: Run, units: Iterable<Unit>) {
    this.#run = run;
    for (const unit of new Set(units)) this.units.set(unit, this.#layOut(unit));
  }

  get items(): Item[] {
    return [...this.#items.values()];
  }

  /** At every time that a price or a deflator needs. */
  scenarios(): Scenarios {
    const needed = new Set<number>();
    for (const unit of this.units.keys()) for (const time of unit.times) needed.add(time);
    for (const { positions, times, ledger } of this.items) {
      const observations = positions[0].contract.option?.observations.filter((time) => time < times[times.length - 1]);
      for (const time of [...times, ...(ledger?.fixingsBehind(times) ?? observations ?? [])]) needed.add(time);
    }
    return new Scenarios(this.#run, needed);
  }

  #layOut(unit: Unit): UnitLayout {
    const { positions, margin, times } = unit;
    const end = endOf(positions);
    const moments = margin ? times.map((time) => lastMarginedAt(margin, time)) : [];
    const calls = margin
      ? callTimesOf(
          margin,
          moments.filter((time) => time >= 0 && time < end),
          this.#run,
        )
      : [];
    const linear = positions.filter(({ contract }) => !contract.option);
    const options = positions.filter(({ contract }) => contract.option).map((position) => [position]);
    const items = (linear.length > 0 ? [linear, ...options] : options).map((group) => {
      const key = group.length === 1 ? group[0] : unit;
      const item = this.#items.get(key) ?? itemOf(group);
      const last = endOf(group);
      item.times = timeline([...item.times, ...times, ...calls]).filter((time) => time < last);
      this.#items.set(key, item);
      return item;
    });
    return { items, calls, callsMet: moments.map((moment) => (moment < end ? countUpTo(calls, moment) : undefined)) };
  }
}

function itemOf(positions: readonly Position[]): Item {
  if (positions[0].contract.option) return { positions, times: [] };
  const ledger = new Ledger();
  for (const { contract, end } of positions) ledger.add(contract.flows, end);
  return { positions, times: [], ledger };
}

/** An item's price at each of its times. */
export function pricesOf({ positions, times, ledger }: Item, scenarios: Scenarios): Iterable<Term[]> {
  const { option } = positions[0].contract;
  if (!option || times.length === 0) return ledger?.prices(scenarios, times) ?? [];
  return option
    .prices(scenarios, times)
    .map((terms) => terms.map((term) => ({ ...term, amount: option.units * term.amount })));
}
