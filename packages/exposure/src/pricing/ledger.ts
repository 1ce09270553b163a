import { countUpTo } from '@tailgrid/market/dates';
import type { Asset } from '../book/today.ts';
import type { FloatingPeriod, Flow } from '../products/contract.ts';
import { type Form, minus, plus } from '../scenarios/form.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';
import type { Term } from './term.ts';

/** Everything that is worth a multiple of one price: that of a delivery, grown by the periods that are fixed. */
interface Line {
  readonly asset: Asset;
  readonly delivery: number;
  readonly fixed: readonly FloatingPeriod[];
  readonly entries: Entry[];
}

/** Counts after `from`, up to and including `through`, and before `end`. */
interface Entry {
  readonly amount: number;
  readonly from: number;
  readonly through: number;
  readonly end: number;
}

/**
 * The linear trades of a netting set, collapsed into cash flows by date. A floating amount is worth its notional,
 * delivered when its first open period starts.
 */
export class Ledger {
  readonly #lines = new Map<string, Line>();

  /** Nothing counts from `end` on: a trade that is broken is settled then. */
  add(flows: readonly Flow[], end: number): void {
    for (const { asset, time, amount, floating } of flows) {
      const always = { from: -1, through: Infinity, end: Math.min(time, end) };
      this.#enter({ asset, delivery: time, fixed: [] }, { ...always, amount });
      if (!floating) continue;
      const { periods } = floating;
      for (let count = 0; count <= periods.length; count++) {
        const [from, through] = [periods[count - 1]?.fixing ?? -1, periods[count]?.fixing ?? Infinity];
        this.#enter(
          { asset, delivery: periods[count]?.start ?? time, fixed: periods.slice(0, count) },
          { ...always, amount: floating.amount, from, through },
        );
      }
    }
  }

  /** The fixings that its value at some rising times depends on. */
  *fixingsBehind(times: readonly number[]): Iterable<number> {
    for (const { fixed, entries } of this.#lines.values()) {
      if (entries.some((entry) => countsAt(entry, times[countUpTo(times, entry.from)])))
        yield* fixed.map(({ fixing }) => fixing);
    }
  }

  /** Its value at each of some rising times. */
  *prices(scenarios: Scenarios, times: readonly number[]): Iterable<Term[]> {
    const lines = [...this.#lines.values()];
    for (const time of times) {
      const terms: Term[] = [];
      for (const line of lines) {
        if (line.delivery < time) continue;
        let amount = 0;
        for (const entry of line.entries) if (countsAt(entry, time)) amount += entry.amount;
        if (amount !== 0) terms.push({ amount, logPrice: logPriceOf(line, scenarios, time) });
      }
      yield terms;
    }
  }

  #enter(line: Omit<Line, 'entries'>, entry: Entry): void {
    const key = `${line.delivery} ${line.fixed.map(({ fixing, start }) => `${fixing}>${start}`)} ${line.asset.name}`;
    const known = this.#lines.get(key);
    if (known) known.entries.push(entry);
    else this.#lines.set(key, { asset: line.asset, delivery: line.delivery, fixed: line.fixed, entries: [entry] });
  }
}

const countsAt = ({ from, through, end }: Entry, time: number): boolean => time > from && time <= through && time < end;

function logPriceOf({ asset, delivery, fixed }: Line, scenarios: Scenarios, time: number): Form {
  let logPrice = scenarios.logDelivery(asset, time, delivery);
  for (const { fixing, start, end } of fixed)
    logPrice = plus(logPrice, minus(scenarios.logBond(asset, fixing, start), scenarios.logBond(asset, fixing, end)));
  return logPrice;
}
