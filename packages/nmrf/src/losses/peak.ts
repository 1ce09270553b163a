import { exp } from '@tailgrid/numerics';
import type { Position } from './position.ts';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const REFINEMENTS = 40;

export interface Peak {
  readonly at: number;
  readonly loss: number;
}

/** The worst of some rising points, refined by golden sections between its neighbours. */
export function peakAmong(points: readonly number[], lossAt: (point: number) => number): Peak {
  const losses = points.map((point) => lossAt(point));
  const worst = losses.indexOf(Math.max(...losses));
  let [low, high] = [points[worst - 1] ?? points[worst], points[worst + 1] ?? points[worst]];
  for (let i = 0; i < REFINEMENTS; i++) {
    const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
    if (lossAt(left) >= lossAt(right)) high = right;
    else low = left;
  }
  const refined = { at: (low + high) / 2, loss: lossAt((low + high) / 2) };
  return refined.loss > losses[worst] ? refined : { at: points[worst], loss: losses[worst] };
}

/** From about 1e-13 to 1e13, each 3% above the last. */
const MOVES = Array.from({ length: 2001 }, (_, i) => exp(0.03 * (i - 1000)));

/** The most that a bounded position can lose. */
export function largestLoss(position: Position): number {
  const { leastMove } = position;
  const falls = MOVES.map((move) => -move).filter((move) => move > leastMove);
  const floor = Number.isFinite(leastMove) && leastMove < 0 ? [leastMove] : [];
  return peakAmong([...floor, ...falls.reverse(), 0, ...MOVES], (move) => position.lossAt(move, 'absolute')).loss;
}
