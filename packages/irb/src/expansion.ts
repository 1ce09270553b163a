import type { Derivatives, Drivers } from '@tailgrid/credit';
import type { Mode } from './settings.ts';

export const TERMS = ['pd', 'lgd', 'maturity', 'pd2', 'pdLgd', 'pdMaturity', 'lgdMaturity'] as const;

/** A point of the formula, or a move from one. */
export type Point = Omit<Drivers, 'ead'>;

export const onAllDrivers = (shock: number): Point => ({ pd: shock, lgd: shock, maturity: shock });

/** Taylor's terms for the change in a weight, and their totals to the first and the second order. */
export type Expansion = Readonly<Record<(typeof TERMS)[number] | 'order1' | 'order2', number>>;

export function expansionOf(slope: Derivatives, from: Point, to: Point): Expansion {
  const [dPd, dLgd, dMaturity] = [to.pd - from.pd, to.lgd - from.lgd, to.maturity - from.maturity];
  const pd = slope.pd * dPd;
  const lgd = slope.lgd * dLgd;
  const maturity = slope.maturity * dMaturity;
  const pd2 = (slope.pd2 * dPd * dPd) / 2;
  const pdLgd = slope.pdLgd * dPd * dLgd;
  const pdMaturity = slope.pdMaturity * dPd * dMaturity;
  const lgdMaturity = slope.lgdMaturity * dLgd * dMaturity;
  const order1 = pd + lgd + maturity;
  const order2 = order1 + pd2 + pdLgd + pdMaturity + lgdMaturity;
  return { pd, lgd, maturity, pd2, pdLgd, pdMaturity, lgdMaturity, order1, order2 };
}

/** The changes in RWA that an expansion gives to each driver, EAD first. A cross term goes half to each of its two. */
export function expandedRwa(slope: Derivatives, from: Drivers, to: Drivers, order: 1 | 2): number[] {
  const terms = expansionOf(slope, from, to);
  const dEad = to.ead - from.ead;
  const first = [slope.riskWeight * dEad, from.ead * terms.pd, from.ead * terms.lgd, from.ead * terms.maturity];
  if (order === 1) return first;
  const doubled = [
    dEad * terms.order1,
    dEad * terms.pd + from.ead * (2 * terms.pd2 + terms.pdLgd + terms.pdMaturity),
    dEad * terms.lgd + from.ead * (terms.pdLgd + terms.lgdMaturity),
    dEad * terms.maturity + from.ead * (terms.pdMaturity + terms.lgdMaturity),
  ];
  return first.map((term, driver) => term + doubled[driver] / 2);
}

/** No shock puts a performing loan in default. */
const MOST_SHOCKED_PD = 0.9999;

export function shocked(driver: keyof Drivers, value: number, size: number, mode: Mode): number {
  const moved = Math.max(0, mode === 'relative' ? value * (1 + size) : value + size);
  return driver === 'pd' ? Math.min(moved, Math.max(value, MOST_SHOCKED_PD)) : moved;
}
