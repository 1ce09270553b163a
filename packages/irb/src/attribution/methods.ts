import { LEAST_SOUND_PD } from '@tailgrid/credit';
import { shapleyValues } from '@tailgrid/numerics';
import { expandedRwa } from '../expansion.ts';
import { DRIVERS, type Driver, type MethodName } from '../settings.ts';
import { BIT, type Move } from './move.ts';
import { pathIntegrals } from './path.ts';

/** Splits a loan's change in RWA, in the order of `DRIVERS`. */
type Method = (move: Move, order: readonly Driver[]) => number[];

const NUMBERS = BIT.ead | BIT.pd | BIT.lgd | BIT.maturity;
/** The cheap drivers come first, so that those which change the costly part of the formula change least often. */
const BITS = Object.values(BIT);

function shapley(move: Move): number[] {
  const players = BITS.filter((bit) => move.changed & bit);
  const worths = [move.rwaWith(0)];
  // Counts through the subsets of the changed drivers, in rising order.
  for (let set = move.changed & -move.changed; set !== 0; set = (set - move.changed) & move.changed)
    worths.push(move.rwaWith(set));
  const values = shapleyValues(worths);
  return DRIVERS.map((driver) => (move.changed & BIT[driver] ? values[players.indexOf(BIT[driver])] : 0));
}

/** Moves drivers one after another, beginning where those of `moved` have closed already. */
function steps(move: Move, order: readonly Driver[], moved = 0): number[] {
  let [closed, before] = [moved, move.rwaWith(moved)];
  return order.map((driver) => {
    closed |= BIT[driver];
    const step = move.rwaWith(closed) - before;
    before = move.rwaWith(closed);
    return step;
  });
}

function sequential(move: Move, order: readonly Driver[]): number[] {
  const taken = steps(move, order);
  return DRIVERS.map((driver) => taken[order.indexOf(driver)]);
}

const thenRules = (move: Move, numbers: number[]): number[] => [
  ...numbers,
  ...steps(move, ['segment', 'regime'], NUMBERS),
];

const taylor =
  (order: 1 | 2): Method =>
  (move) =>
    thenRules(move, expandedRwa(move.weighting.derivatives(move.from), move.from, move.to, order));

export const METHODS: Readonly<Record<MethodName, Method>> = {
  shapley,
  aumannShapley: (move) => thenRules(move, pathIntegrals(move)),
  sequential,
  taylor1: taylor(1),
  taylor2: taylor(2),
};

/** Near a PD of 0 the derivative has no bound, and the maturity adjustment has a pole that no integral can cross. */
export function hasNoPath({ from, to, weighting }: Move): boolean {
  return from.pd !== to.pd && Math.max(Math.min(from.pd, to.pd), weighting.terms.pdFloor) < LEAST_SOUND_PD;
}
