import { exp } from '@tailgrid/numerics';
import type { Bond } from './savings-model.ts';

/** A bond book's future, by year from the first. A year's income is its cash flow less its book value released. */
export interface BondSchedule {
  readonly cashFlows: Float64Array;
  /** The fall in book value: redemptions, amortisation and defaults. */
  readonly bookReleases: Float64Array;
}

export function redemptionYear({ maturity }: Bond): number {
  return Math.max(1, Math.round(maturity));
}

/** On the basic curve's discount factors, by year from today, and the bond's spread. */
export function bondPrice(bond: Bond, discountFactors: Float64Array): number {
  const last = redemptionYear(bond);
  const yearlySurvival = exp(-bond.spread);
  let price = discountFactors[last];
  for (let year = last; year >= 1; year--) price = (price + bond.coupon * discountFactors[year]) * yearlySurvival;
  return bond.nominal * price;
}

/**
 * A spread is treated as a rate of default, so that the expected cash flows, discounted at the risk-free rate, are worth
 * the bond's price. `spreadScale` applies from the end of the first year. Book value moves in a line to the nominal.
 * `uplifts`, by year from today, give back the part of that loss that a volatility adjustment counts as earned.
 */
export function bondSchedule(bonds: readonly Bond[], uplifts: Float64Array, spreadScale = 1): BondSchedule {
  const years = uplifts.length - 1;
  const schedule = { cashFlows: new Float64Array(years), bookReleases: new Float64Array(years) };
  for (const bond of bonds) {
    const { nominal, coupon, bookValue, spread } = bond;
    const last = redemptionYear(bond);
    const yearlySurvival = exp(-spread * spreadScale);
    let survival = exp(-spread);
    let book = bookValue;
    for (let year = 1; year <= last; year++) {
      const held = survival * uplifts[year];
      const nextBook = year === last ? 0 : held * (bookValue + ((nominal - bookValue) * year) / last);
      schedule.cashFlows[year - 1] += held * nominal * (year === last ? 1 + coupon : coupon);
      schedule.bookReleases[year - 1] += book - nextBook;
      book = nextBook;
      survival *= yearlySurvival;
    }
  }
  return schedule;
}
