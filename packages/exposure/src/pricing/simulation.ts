import type { Span } from '@tailgrid/contracts';
import type { Backend } from '@tailgrid/kernel';
import { callMargin, type Margin } from '../book/margin.ts';
import type { Holding, Unit } from '../book/plan.ts';
import { type Item, type Layout, pricesOf, type UnitLayout } from './layout.ts';
import { PriceList, Pricer, type Sign } from './pricer.ts';

/** A holding at one time, on each path of a block. */
export interface Exposures {
  readonly value: Float64Array;
  readonly exposure: Float64Array;
  /** What the counterparty stands to lose. */
  readonly negative: Float64Array;
}

/** The same, where the two sides may be left out if they are only the parts of the value. */
export type Valued = Pick<Exposures, 'value'> & Partial<Exposures>;

/** Exact, and without a branch that a value of random sign would keep mispredicting. */
export function positivePart(value: number): number {
  return 0.5 * (Math.abs(value) + value);
}

/** A unit at one of its times, on each path of a block. */
interface Standing {
  readonly value: Float64Array;
  readonly collateral: Float64Array;
  readonly independentAmount: number;
}

/** Simulates, prices, nets and margins a block of paths at a time. Nothing of a path outlives its block. */
export class Simulation {
  readonly #pricer: Pricer;
  readonly #rows = new Map<Item, Map<number, number>>();
  readonly #deflators = new Map<number, Float64Array>();
  readonly #standings = new Map<Unit, Standing[]>();
  readonly #jobs: ((paths: number) => void)[] = [];
  readonly #zeros: Float64Array;
  readonly #exposures: Exposures;
  #paths = 0;

  constructor(layout: Layout, backend: Backend) {
    const scenarios = layout.scenarios();
    const list = new PriceList(scenarios);
    for (const item of layout.items) {
      const rows = new Map<number, number>();
      for (const terms of pricesOf(item, scenarios)) rows.set(item.times[rows.size], list.add(terms, signOf(item)));
      this.#rows.set(item, rows);
    }
    const times = [...new Set([...layout.units.keys()].flatMap((unit) => unit.times))];
    const deflators = times.map((time) => list.add([{ amount: 1, logPrice: scenarios.logDeflator(time) }]));
    this.#pricer = new Pricer(list, backend);
    for (const [i, time] of times.entries()) this.#deflators.set(time, this.#pricer.row(deflators[i]));
    this.#zeros = this.#newRow();
    this.#exposures = { value: this.#newRow(), exposure: this.#newRow(), negative: this.#newRow() };
    for (const [unit, unitLayout] of layout.units) this.#standings.set(unit, this.#standingsOf(unit, unitLayout));
  }

  /** Calls `visit` while each block is at hand. */
  forEachBlock({ first, end }: Span, visit: (firstPath: number, paths: number) => void): void {
    const { capacity } = this.#pricer;
    for (let path = first; path < end; path += capacity) {
      this.#paths = Math.min(capacity, end - path);
      this.#pricer.price(path, this.#paths);
      for (const job of this.#jobs) job(this.#paths);
      visit(path, this.#paths);
    }
  }

  deflatorAt(time: number): Float64Array {
    return this.#deflators.get(time) as Float64Array;
  }

  /** `point` counts the units' times. The arrays are reused by the next call. */
  exposuresOf(holding: Holding, point: number): Exposures {
    const { value: total, exposure, negative } = this.#exposures;
    const paths = this.#paths;
    if (holding.length === 0) for (const row of [total, exposure, negative]) row.fill(0);
    for (let i = 0; i < holding.length; i++) {
      const { value, collateral, independentAmount } = (this.#standings.get(holding[i]) as Standing[])[point];
      for (let path = 0; path < paths; path++) {
        const own = value[path];
        const uncovered = own - collateral[path];
        const owed = positivePart(uncovered - independentAmount);
        const owing = positivePart(-uncovered);
        total[path] = i === 0 ? own : total[path] + own;
        exposure[path] = i === 0 ? owed : exposure[path] + owed;
        negative[path] = i === 0 ? owing : negative[path] + owing;
      }
    }
    return this.#exposures;
  }

  /** Gives what `exposuresOf` does in each block, but only the value of one unit without collateral. */
  readerOf(holding: Holding, point: number): () => Valued {
    if (holding.length !== 1 || holding[0].margin) return () => this.exposuresOf(holding, point);
    const { value } = (this.#standings.get(holding[0]) as Standing[])[point];
    const valued = { value, exposure: undefined, negative: undefined };
    return () => valued;
  }

  #newRow(): Float64Array {
    return new Float64Array(this.#pricer.capacity);
  }

  #standingsOf({ margin, times }: Unit, layout: UnitLayout): Standing[] {
    const balances = margin && this.#balancesOf(margin, layout);
    return times.map((time, point) => ({
      value: this.#valueOf(layout.items, time),
      collateral: balances?.get(layout.callsMet[point]) ?? this.#zeros,
      independentAmount: margin?.independentAmount ?? 0,
    }));
  }

  #valueOf(items: readonly Item[], time: number): Float64Array {
    const parts = items.flatMap((item) => this.#rows.get(item)?.get(time) ?? []).map((row) => this.#pricer.row(row));
    if (parts.length < 2) return parts[0] ?? this.#zeros;
    const value = this.#newRow();
    this.#jobs.push((paths) => {
      value.fill(0);
      for (const part of parts) for (let path = 0; path < paths; path++) value[path] += part[path];
    });
    return value;
  }

  /** By the number of calls met. */
  #balancesOf(margin: Margin, { items, calls, callsMet }: UnitLayout): Map<number | undefined, Float64Array> {
    const values = calls.map((time) => this.#valueOf(items, time));
    const kept = new Map(callsMet.filter((met) => met !== undefined).map((met) => [met, this.#newRow()]));
    const balance = this.#newRow();
    this.#jobs.push((paths) => {
      balance.fill(margin.openingBalance);
      for (let met = 0; met <= values.length; met++) {
        if (met > 0) callMargin(margin, values[met - 1], balance, paths);
        kept.get(met)?.set(balance);
      }
    });
    return kept;
  }
}

function signOf({ positions }: Item): Sign {
  const { option } = positions[0].contract;
  return !option ? 'any' : option.units > 0 ? 'positive' : 'negative';
}
