import { groupedBy } from '@tailgrid/numerics';
import { justBefore, timeline } from '../time.ts';
import { type Book, endOf, type NettingSet, type Position } from './book.ts';
import { closedOutAt, type Margin } from './margin.ts';

/** Trades that net, under one margin agreement or none. */
export interface Unit {
  readonly positions: readonly Position[];
  readonly margin?: Margin;
  /** When its exposure is measured. */
  readonly times: readonly number[];
}

/** Units whose exposures add, path by path. */
export type Holding = readonly Unit[];

export interface Scope {
  readonly scope: 'trade' | 'nettingSet' | 'counterparty' | 'group';
  readonly id: string;
  /** Among the plan's holdings. */
  readonly holding: number;
  /** For a group with new trades: its holding without them. */
  readonly before?: number;
}

/** What the profiles measure. Scopes that hold the same trades, as a group of one counterparty does, share a holding. */
export interface ProfilePlan {
  readonly times: readonly number[];
  readonly holdings: readonly Holding[];
  readonly scopes: readonly Scope[];
}

export const positionsOf = (holding: Holding): Position[] => holding.flatMap(({ positions }) => positions);

const existing = (positions: readonly Position[]): Position[] => positions.filter(({ isNew }) => !isNew);

export function profilePlanOf(book: Book, times: readonly number[], perTrade: boolean): ProfilePlan {
  const [units, numbers, holdings] = [new Map<string, Unit>(), new Map<string, number>(), [] as Holding[]];
  const holdingOf = (sets: readonly Omit<Unit, 'times'>[]): number => {
    const held = sets.filter(({ positions }) => positions.length > 0);
    const keys = held.map(({ positions, margin }) =>
      JSON.stringify([Boolean(margin), positions.map(({ trade }) => trade.id)]),
    );
    for (const [i, { positions, margin }] of held.entries())
      if (!units.has(keys[i])) units.set(keys[i], { positions, margin, times });
    const key = keys.join();
    if (!numbers.has(key)) numbers.set(key, holdings.push(keys.map((unit) => units.get(unit) as Unit)) - 1);
    return numbers.get(key) as number;
  };
  const scopesBy = (scope: Scope['scope'], idOf: (set: NettingSet) => string): Scope[] =>
    [...groupedBy(book.nettingSets, idOf)].map(([id, sets]) => {
      const hasNew = scope === 'group' && sets.some(({ positions }) => positions.some(({ isNew }) => isNew));
      const earlier = sets.map(({ positions, margin }) => ({ positions: existing(positions), margin }));
      return { scope, id, holding: holdingOf(sets), before: hasNew ? holdingOf(earlier) : undefined };
    });
  const trades = (perTrade ? [...book.positions] : []).map(
    ([id, position]): Scope => ({ scope: 'trade', id, holding: holdingOf([{ positions: [position] }]) }),
  );
  const scopes = [
    ...scopesBy('group', ({ counterparty }) => counterparty.group),
    ...scopesBy('counterparty', ({ counterparty }) => counterparty.id),
    ...scopesBy('nettingSet', ({ id }) => id),
    ...trades,
  ];
  return { times, holdings, scopes };
}

/** A netting set whose counterparty may default. */
export interface CreditSet {
  readonly set: NettingSet;
  readonly unit: Unit;
  /** If it has new trades: without them. */
  readonly before?: Unit;
}

/**
 * CVA takes each interval's exposure at its end. A trade is worth nothing once it has ended, so the moment before
 * that is added to the times: its last interval would otherwise be lost.
 */
export function creditSetsOf(book: Book, grid: readonly number[]): CreditSet[] {
  const horizon = grid[grid.length - 1];
  return book.nettingSets
    .filter(({ counterparty }) => counterparty.credit)
    .map((set) => {
      const { positions, margin } = set;
      const ends = positions.map(({ end }) => end).filter((end) => end > 0 && end <= horizon);
      // What the bank has posted is at risk until it comes back, after the last trade has ended.
      const until = margin ? closedOutAt(margin, endOf(positions)) : endOf(positions);
      const times = timeline([
        ...grid.filter((time) => time < until),
        0,
        ...ends.map((end) => Math.max(justBefore(end), 0)),
      ]);
      const before = positions.some(({ isNew }) => isNew)
        ? { positions: existing(positions), margin, times }
        : undefined;
      return { set, unit: { positions, margin, times }, before };
    });
}
