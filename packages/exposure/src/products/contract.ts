import type { Asset, Today } from '../book/today.ts';
import type { Term } from '../pricing/term.ts';
import { refusal } from '../refusal.ts';
import type { Scenarios } from '../scenarios/scenarios.ts';
import type { Trade } from '../settings.ts';

/** A period of a floating rate. Its growth is that of the discount curve, as seen when it is fixed. */
export interface FloatingPeriod {
  readonly fixing: number;
  readonly start: number;
  readonly end: number;
}

/** Pays `amount` of an asset, plus `floating.amount` grown over periods that follow one another up to the payment. */
export interface Flow {
  readonly leg: string;
  readonly asset: Asset;
  readonly time: number;
  readonly amount: number;
  readonly floating?: { readonly amount: number; readonly periods: readonly FloatingPeriod[] };
}

/** What is not linear in the market. One unit is never worth less than nothing. */
export interface Option {
  /** Below 0 if it is sold. */
  readonly units: number;
  /** The times at which its payoff looks at the market. */
  readonly observations: readonly number[];
  /** The price of one unit at each of some times, which rise and are before its maturity. */
  prices(scenarios: Scenarios, times: readonly number[]): Term[][];
}

/** A trade as a run sees it. */
export interface Contract {
  readonly maturity: number;
  /** The times of its payments and exercises. */
  readonly events: readonly number[];
  readonly assets: readonly Asset[];
  readonly flows: readonly Flow[];
  readonly option?: Option;
}

export interface Product {
  /** Beyond those of every trade. Any other is refused. */
  readonly fields: readonly (keyof Trade)[];
  contract(trade: Trade, today: Today): Contract;
}

export function required<Field extends keyof Trade>(trade: Trade, field: Field): NonNullable<Trade[Field]> {
  const value = trade[field];
  if (value === undefined) throw refusal(field, `is required for type ${trade.type}`);
  return value as NonNullable<Trade[Field]>;
}

export function refuseFields(trade: Trade, fields: readonly (keyof Trade)[], reason: string): void {
  const given = fields.find((field) => trade[field] !== undefined);
  if (given) throw refusal(given, reason);
}

/** 1 for the first side, and -1 for the second. Only "buy" goes without saying. */
export function directionOf(trade: Trade, long: Trade['side'] = 'buy', short: Trade['side'] = 'sell'): number {
  const side = long === 'buy' ? (trade.side ?? long) : required(trade, 'side');
  if (side !== long && side !== short)
    throw refusal('side', `must be ${long} or ${short} for type ${trade.type}, got ${side}`);
  return side === long ? 1 : -1;
}

export function maturityOf(trade: Trade, { clock }: Today): number {
  const maturity = clock.requiredTimeIn(trade, 'maturity', 'maturityDate');
  if (maturity < 0) throw refusal('maturityDate', 'is before market.asOf');
  return maturity;
}

export function startOf(trade: Trade, today: Today): number {
  const start = today.clock.timeIn(trade, 'start', 'startDate');
  if (start !== undefined && start >= maturityOf(trade, today))
    throw refusal(startFieldOf(trade), 'must be before the maturity');
  return start ?? 0;
}

export const startFieldOf = (trade: Trade): string => (trade.startDate === undefined ? 'start' : 'startDate');

export function underlyingOf(
  trade: Trade,
  today: Today,
  field: 'underlying' | 'secondUnderlying' = 'underlying',
): Asset {
  const asset = today.asset(field, required(trade, field));
  if (asset === today.base) throw refusal(field, "must be an equity or a foreign currency, not the market's own");
  return asset;
}
