import { exp, log } from '@tailgrid/numerics';
import { meanDiscount, type SquareRootProcess } from '../square-root-process.ts';
import type { RatingTransitions } from './transitions.ts';

/**
 * Both credit models in one form. A square-root process runs a clock, and a rating survives with the chance
 * sum(weight exp(-speed clock)) over its modes. A default intensity is one mode of weight and speed 1 (Longstaff,
 * Mithal and Neis 2005); rating transitions have one for each eigenvalue (Jarrow, Lando and Turnbull 1997).
 */
export type Modes = readonly { readonly weight: number; readonly speed: number }[];

export const INTENSITY_MODES: Modes = [{ weight: 1, speed: 1 }];

export function transitionModes(transitions: RatingTransitions, rating: number): Modes {
  return transitions.survivalWeights(rating).map((weight, mode) => ({ weight, speed: transitions.speeds[mode] }));
}

/** The chance of surviving until `term` years from now, given the process now, and the clock since the rating was held. */
export function survivalOver(
  modes: Modes,
  process: SquareRootProcess,
  term: number,
): (level: number, clock?: number) => number {
  const ahead = modes.map(({ speed }) => meanDiscount(process, speed, term));
  return (level, clock = 0) => {
    let chance = 0;
    for (let i = 0; i < modes.length; i++) chance += modes[i].weight * exp(-modes[i].speed * clock) * ahead[i](level);
    return Math.min(Math.max(chance, Number.MIN_VALUE), 1);
  };
}

/** A risky zero-coupon bond over a safe one, when the recovery is paid at maturity. */
export function riskyShare(survival: number, recovery: number): number {
  return recovery + (1 - recovery) * survival;
}

export function logSpread(survival: number, recovery: number, term: number): number {
  return 0 - log(riskyShare(survival, recovery)) / term;
}
