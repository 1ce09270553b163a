import type { Calibration } from './calibration.ts';
import type { Flag } from './flags.ts';
import { peakAmong } from './losses/peak.ts';
import { RULES } from './rules.ts';
import { calibrated, medianOfSorted } from './shocks.ts';
import { shortfallOfLosses } from './shortfall.ts';

const { inner, outer, curvature, least, most, phi: USUAL_PHI } = RULES.nonLinearity;
/** Multiples of the calibrated shocks; the negative ones are of the shock down. */
const GRID = [-1, -inner, inner, 1];
/** The places in the grid, in the order in which they win a tie. */
const PRECEDENCE = [0, 3, 1, 2];
const SCAN_STEPS = 200;

/** The extreme scenario of future shock. */
export interface Extreme {
  /** One for each factor, signed. */
  readonly shocks: number[];
  readonly gridLosses: number[];
  readonly loss: number;
  readonly kappa: number;
  readonly phi?: number;
}

/** The worst of four shocks, in which a bucket's factors all fall or all rise (Articles 3, 6, 17 and 18). */
export function worstOfFourPoints(calibrations: readonly Calibration[], flags: Set<Flag>): Extreme {
  const shockOf = ({ shocks }: Calibration, multiple: number): number =>
    multiple * calibrated(multiple < 0 ? shocks.down : shocks.up);
  const lossAt = (multiple: number): number =>
    calibrations.reduce((total, one) => total + one.factor.position.lossAt(shockOf(one, multiple), one.type, flags), 0);

  const gridLosses = GRID.map(lossAt);
  const worst = PRECEDENCE.reduce((best, place) => (gridLosses[place] > gridLosses[best] ? place : best));
  const [multiple, loss] = [GRID[worst], gridLosses[worst]];
  const shocks = calibrations.map((one) => shockOf(one, multiple));
  if (loss <= 0 || Math.abs(multiple) < 1) {
    flags.add(loss > 0 ? 'innerPoint' : loss < 0 ? 'allGains' : 'noLoss');
    return { shocks, gridLosses, loss, kappa: 1 };
  }
  const phis = calibrations.map(({ shocks: { down, up } }) => (multiple < 0 ? down : up).phi ?? USUAL_PHI);
  const phi = medianOfSorted(phis.sort((a, b) => a - b));
  const kappa = kappaOf([gridLosses[worst - multiple], loss, lossAt(outer * multiple)], phi);
  return { shocks, gridLosses, loss, kappa, phi };
}

/** The mean loss in the tail over the loss at the tail's mean, to second order, from 80%, 100% and 120% of the shock. */
export function kappaOf([within, at, beyond]: readonly number[], phi: number): number {
  const kappa = 1 + (curvature * (phi - 1) * (within - 2 * at + beyond)) / at;
  return Math.min(Math.max(kappa, least), most);
}

/** The draft's method: the worst shock anywhere in the range, and the observed tail for its non-linearity. */
export function worstOfRange({ factor, shocks, type, method, returns }: Calibration, flags: Set<Flag>): Extreme {
  const ends = [-calibrated(shocks.down), calibrated(shocks.up)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const points = Array.from({ length: SCAN_STEPS }, (_, i) => low + ((high - low) * i) / SCAN_STEPS);
  const { at, loss } = peakAmong([...points, high], (shock) => factor.position.lossAt(shock, type, flags));
  if (loss <= 0) flags.add('noLoss');
  const hasTail = loss > 0 && method !== 'fallback';
  const kappa = hasTail ? Math.max(1, shortfallOfLosses(factor.lossesAt(returns, flags).values) / loss) : 1;
  return { shocks: [at], gridLosses: [], loss, kappa };
}
