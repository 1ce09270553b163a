// How a budget is shared out. After a change here, measure the intervals again: npm run bench:methods.

import type { Guide } from '@tailgrid/contracts';
import { clamp, exp, inQuadrature, log } from '@tailgrid/numerics';

/** Independent, so that their spread measures the error. */
export const SCREENINGS = 32;
const MOST_PILOT_POINTS = 2048;
const PICKS_EACH = { least: 4, most: 512 };
const PRIMARIES_EACH = { least: 1024, most: 131_072 };
/** Two give a variance; four fill a kernel's block of paths. */
const FEWEST_PAIRS = { pilot: 2, pick: 4 };

/** With more noise than both of these in one pick, the blur would hide a kink near the quantile. */
const MOST_PICK_NOISE = { overTailScale: 0.1, overMisfit: 0.4 };
/** The misfit is a rough figure, so the picks are at least this times the root of the pairs. */
const PICKS_OVER_ROOT_OF_PAIRS = 1.3;
/** In tail scales: the noise of a pair that would cost as much precision as the screening's own error does. */
const NOISE_OF_SCREENING = 0.5;
const BANDWIDTH_OVER_NOISE = 1.3;
const LEAST_BANDWIDTH = 0.05;
/** Past so many pairs the blur shrinks as their fifth root, or its bias would outlast any budget. */
const PAIRS_AT_FULL_BLUR = 50_000;

export interface Spending {
  readonly points: number;
  readonly pairsEach: number;
}

/** The shares of the antithetic pairs that fit the first proxy and the second. The rest corrects the second. */
export function pilotsOf(pairs: number, dimensions: number): Record<'broad' | 'near', Spending> {
  const spending = (share: number): Spending => {
    const wanted = Math.min(MOST_PILOT_POINTS, 64 * (dimensions + 4));
    const pairsEach = Math.max(FEWEST_PAIRS.pilot, Math.ceil((share * pairs) / wanted));
    return { points: Math.floor((share * pairs) / pairsEach), pairsEach };
  };
  return { broad: spending(0.08), near: spending(0.1) };
}

export interface CorrectionPlan extends Spending {
  /** Of one screening. */
  readonly primaries: number;
  readonly width: number;
  readonly bandwidth: number;
  /** The bandwidth and a pick's noise together. */
  readonly blur: number;
}

/** A good proxy needs few picks, valued precisely. A poor one needs many, over a wider band. */
export function correctionPlanOf(pairs: number, { tailScale, misfit, noise }: Guide): CorrectionPlan {
  const pairNoise = inQuadrature(noise / tailScale, NOISE_OF_SCREENING);
  const pointsFor = (pickNoise: number): number => (pairs * pickNoise * pickNoise) / (pairNoise * pairNoise);
  const relativeMisfit = misfit / tailScale;
  const sharpening = Math.min(1, exp(log(PAIRS_AT_FULL_BLUR / pairs) / 5));
  const most = pointsFor(
    sharpening * Math.max(MOST_PICK_NOISE.overTailScale, MOST_PICK_NOISE.overMisfit * relativeMisfit),
  );
  const wanted = Math.max(PICKS_OVER_ROOT_OF_PAIRS * Math.sqrt(pairs), Math.min(most, pointsFor(2 * relativeMisfit)));
  const each = Math.min(wanted, pairs / FEWEST_PAIRS.pick) / SCREENINGS;
  const points = SCREENINGS * Math.floor(clamp(each, PICKS_EACH.least, PICKS_EACH.most));
  const pairsEach = Math.floor(pairs / points);

  const pickNoise = noise / Math.sqrt(pairsEach);
  const bandwidth = Math.max(BANDWIDTH_OVER_NOISE * pickNoise, sharpening * LEAST_BANDWIDTH * tailScale);
  const blur = inQuadrature(bandwidth, pickNoise);
  let primaries = PRIMARIES_EACH.least;
  while (primaries < PRIMARIES_EACH.most && SCREENINGS * primaries < pairs) primaries *= 2;
  return {
    points,
    pairsEach,
    primaries,
    width: inQuadrature(blur, Math.SQRT2 * misfit),
    bandwidth,
    blur,
  };
}
