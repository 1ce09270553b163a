import { exp, log1p, mean, sum } from '@tailgrid/numerics';

export interface Flow {
  /** In years. */
  readonly time: number;
  readonly amount: number;
}

/** A grade's obligors at the start of a year, and how many of them defaulted in it. */
export interface Cohort {
  readonly obligors: number;
  readonly defaults: number;
}

/** Each year counts the same, whatever its number of obligors (Regulation (EU) 575/2013, Article 180). */
export function gradePd(
  years: readonly Cohort[],
  { margin, floor }: { readonly margin: number; readonly floor: number },
): { longRunAverage: number; pd: number } {
  const longRunAverage = mean(years.map(({ obligors, defaults }) => defaults / obligors));
  return { longRunAverage, pd: Math.max(longRunAverage + margin, floor) };
}

/** The share of a defaulted exposure that its recoveries, discounted annually to the default, do not cover. */
export function workoutLgd(exposure: number, recoveries: readonly Flow[], discountRate: number): number {
  return 1 - sum(recoveries.map(({ time, amount }) => amount * exp(-time * log1p(discountRate)))) / exposure;
}

/** Before any floor or cap. The flows are contractual and not discounted, and their sum must be above 0. */
export function effectiveMaturity(flows: readonly Flow[]): number {
  return sum(flows.map(({ time, amount }) => time * amount)) / sum(flows.map(({ amount }) => amount));
}

/** The share of what was undrawn that had been drawn by the default. Undefined if nothing was undrawn. */
export function realisedCcf(facility: { drawn: number; limit: number; eadAtDefault: number }): number | undefined {
  const { drawn, limit, eadAtDefault } = facility;
  return limit > drawn ? (eadAtDefault - drawn) / (limit - drawn) : undefined;
}

/** The standard deviation of one name's loss. */
export function standaloneUnexpectedLoss({ ead, pd, lgd }: { ead: number; pd: number; lgd: number }): number {
  return ead * lgd * Math.sqrt(pd * (1 - pd));
}
