import type { CreditQuality } from '../savings-model.ts';

/** An instantaneous change to today's market or assumptions. Falls and rises are fractions of the value. */
export type Shock = MarketShock | ExpenseShock | PolicyShock;

export type MarketShock =
  /** `move` gives what is added to a zero rate with annual compounding. */
  | { readonly kind: 'rates'; move(maturity: number, rate: number): number }
  | { readonly kind: 'equity'; readonly type: 1 | 2; readonly fall: number }
  | { readonly kind: 'property'; readonly fall: number }
  | SpreadShock;

export interface SpreadShock {
  readonly kind: 'spread';
  fall(quality: CreditQuality, modifiedDuration: number): number;
}

export interface ExpenseShock {
  readonly kind: 'expenses';
  readonly rise: number;
  readonly extraInflation: number;
}

/** One that can be confined to some of the policies. */
export type PolicyShock =
  | { readonly kind: 'mortality'; readonly scale: number; readonly addedInFirstYear: number }
  /** Of structural and dynamic lapses together. No rate falls by more than `mostFall`. */
  | { readonly kind: 'lapses'; readonly scale: number; readonly mostFall: number }
  | { readonly kind: 'massLapse'; readonly share: number };
