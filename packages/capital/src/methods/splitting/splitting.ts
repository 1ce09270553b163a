import type { Particle } from '@tailgrid/contracts';
import { log, mean, noMoments, observe, standardError } from '@tailgrid/numerics';
import { correlated } from '../../nested/scenarios.ts';
import type { Method, MethodContext } from '../method.ts';
import { CRITICAL_VALUE, inQuadrature, type Sampled, samplingMethod } from '../sampling/method.ts';
import { secondariesFor } from '../sampling/settings.ts';
import { descend } from './descent.ts';
import { moveTask } from './moves.ts';
import { planSplitting, type SplittingPlan } from './plan.ts';
import type { SplittingMethod } from './settings.ts';

/** Below this share of copies that leave their parent, the particles are far from independent. */
const LEAST_MOVED = 0.5;

/**
 * Multilevel splitting (Guyader, Hengartner and Matzner-Løber 2011). On fresh secondaries it would select lucky noise
 * as much as bad years. So the descent is made on shared ones, where own funds are one fixed function, and fresh ones
 * then measure how far that function is off at the quantile.
 */
export const splitting: Method<SplittingMethod> = samplingMethod({ tasks: [moveTask], plan: planSplitting, sample });

async function sample(plan: SplittingPlan, context: MethodContext): Promise<Sampled> {
  const { particles, secondaries } = plan;
  const { ladder, tail, rounds } = await descend(plan, context);
  const depth = -log(1 - context.request.level);
  const steps = ladder.stepsTo(depth);
  const reach = CRITICAL_VALUE * Math.sqrt(ladder.varianceAfter(steps));
  const [low, found, high] = [depth + reach, depth, depth - reach].map((one) => ladder.ownFundsAt(one));

  const half = Math.min(Math.floor(particles / 2), steps - 1, ladder.rungs.length - steps);
  const band = ladder.rungs.slice(steps - 1 - half, steps + half);
  const beyond = tail.length > 1 ? tail.slice(1) : tail;
  const { correction, error, tailMean } = await revalue(band, beyond, secondaries.antithetic, context);
  const quantile = found + correction;

  const poorlyMixed = rounds.length > 0 && mean(rounds.map(({ moved }) => moved)) < LEAST_MOVED;
  return {
    estimate: {
      quantile,
      tailMean,
      low: quantile - inQuadrature(found - low, CRITICAL_VALUE * error),
      high: quantile + inQuadrature(high - found, CRITICAL_VALUE * error),
      errors: { outer: (high - low) / (2 * CRITICAL_VALUE), inner: error, bias: correction },
    },
    splitting: {
      particles,
      secondaries: secondaries.count,
      steps,
      correction,
      rounds,
      tail: beyond.toReversed().map(({ draws, ownFunds }) => ({ ownFunds, factors: correlated(context.model, draws) })),
    },
    warnings: poorlyMixed
      ? [
          'Most copies never left their parent, so the SCR may be further off than its interval says: use more particles, the acceptance step, or no local form.',
        ]
      : [],
  };
}

/** Spends the rest of the budget on fresh secondaries, for the rungs around the quantile and the particles beyond it. */
async function revalue(
  band: readonly Particle[],
  beyond: readonly Particle[],
  antithetic: boolean,
  { valuer, executor }: MethodContext,
): Promise<{ correction: number; error: number; tailMean: number }> {
  const points = [...band, ...beyond].map(({ draws }) => draws);
  const secondaries = secondariesFor(executor.remaining / points.length);
  const values = await valuer.value({ label: 'revaluing the last particles', points, secondaries, antithetic });
  const fresh = values.map(({ means }) => means[0]);
  const residuals = noMoments(1);
  for (const [i, { ownFunds }] of band.entries()) observe(residuals, [fresh[i] - ownFunds]);
  return {
    correction: residuals.means[0],
    error: standardError(residuals, 0) ?? standardError(values[0], 0) ?? 0,
    tailMean: mean(fresh.slice(band.length)),
  };
}
