import { InvalidInput, type SecondaryPlan } from '@tailgrid/contracts';
import { log } from '@tailgrid/numerics';
import { CRITICAL_VALUE } from '../../confidence.ts';
import type { Allowance } from '../sampling/method.ts';
import { LEAST_SECONDARIES, secondariesFor } from '../sampling/settings.ts';
import { MOST_PARTICLES, SPLITTING_BUDGET, type SplittingMethod } from './settings.ts';

/** At the usual budget or less. They grow in proportion to a larger one. */
const USUAL_PARTICLES = 60;
/** The particles over those replaced in a round. The rounds are about six times as many. */
const TURNOVER = { usual: 10, least: 2, most: 500 };
const SHARE_FOR_CORRECTION = 0.15;
/** The correction may have to revalue this many points for each particle. */
const MOST_CORRECTED = 3;

export interface SplittingPlan {
  readonly method: SplittingMethod;
  readonly particles: number;
  readonly replaced: number;
  readonly secondaries: SecondaryPlan;
  /** Where the descent ends: past the quantile, at the far end of its interval. */
  readonly lastDepth: number;
}

export function planSplitting(method: SplittingMethod, allowance: Allowance): SplittingPlan | undefined {
  const { projections, probability } = allowance;
  const scaled = Math.round(USUAL_PARTICLES * Math.max(1, projections / SPLITTING_BUDGET));
  const { particles = Math.min(scaled, MOST_PARTICLES), replaced = Math.floor(particles / TURNOVER.usual) } = method;
  const [least, most] = [Math.ceil(particles / TURNOVER.most), Math.floor(particles / TURNOVER.least)];
  if (replaced < least || replaced > most) {
    const message = `must be from ${least} to ${most} with ${particles} particles, got ${replaced}`;
    throw new InvalidInput({ path: ['method', 'replaced'], message });
  }

  const depth = -log(probability);
  const lastDepth = depth + CRITICAL_VALUE * Math.sqrt(depth / particles);
  // Each particle replaced adds more than 1 / particles to the depth.
  const mostCopies = Math.ceil(particles * lastDepth);
  const valuations = particles + mostCopies * (method.localForm ? 1 : method.moves);
  const perValuation = ((1 - SHARE_FOR_CORRECTION) * projections) / valuations;
  const perCorrection = (SHARE_FOR_CORRECTION * projections) / (MOST_CORRECTED * particles);
  if (Math.min(perValuation, perCorrection) < LEAST_SECONDARIES) return undefined;
  const secondaries = { count: secondariesFor(perValuation), antithetic: method.antithetic, shared: true };
  return { method, particles, replaced, secondaries, lastDepth };
}
