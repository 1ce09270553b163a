import type { Particle, SplittingRound } from '@tailgrid/contracts';
import { inQuadrature, log, mean, momentsOf, standardError } from '@tailgrid/numerics';
import { CRITICAL_VALUE } from '../../confidence.ts';
import { correlated } from '../../nested/scenarios.ts';
import type { Method, MethodContext } from '../method.ts';
import { type Sampled, samplingMethod } from '../sampling/method.ts';
import { secondariesFor } from '../sampling/settings.ts';
import { descend } from './descent.ts';
import { moveTask } from './moves.ts';
import { planSplitting, type SplittingPlan } from './plan.ts';
import type { SplittingMethod } from './settings.ts';

/** For copies to be nearly independent: the share that leave their parent, and the variance that their moves add up to. */
const LEAST = { moved: 0.5, travel: 0.5 };
/** Of the particles. A round replaces at most half, unless they are tied. */
const LEAST_SURVIVING = 0.25;

/**
 * Multilevel splitting (Guyader, Hengartner and Matzner-Løber 2011). On fresh secondaries it would select lucky noise
 * as much as bad years. So the descent is made on shared ones, where own funds are one fixed function, and fresh ones
 * then measure how far that function is off at the quantile.
 */
export const splitting: Method<SplittingMethod> = samplingMethod({ tasks: [moveTask], plan: planSplitting, sample });

async function sample(plan: SplittingPlan, context: MethodContext): Promise<Sampled> {
  const { particles, secondaries } = plan;
  const { ladder, tail, rounds, fewestSurvivors } = await descend(plan, context);
  const depth = -log(1 - context.request.level);
  const steps = ladder.stepsTo(depth);
  const variance = ladder.varianceAfter(steps);
  // The estimated chance is unbiased, so its logarithm is too low by half its variance, and the quantile lies that much deeper.
  const centre = depth + variance / 2;
  const reach = CRITICAL_VALUE * Math.sqrt(variance);
  const [low, found, high] = [centre + reach, centre, centre - reach].map((one) => ladder.ownFundsAt(one));

  const half = Math.min(Math.floor(particles / 2), steps - 1, ladder.rungs.length - steps);
  const band = ladder.rungs.slice(steps - 1 - half, steps + half);
  const beyond = tail.length > 1 ? tail.slice(1) : tail;
  const { correction, error, tailMean } = await revalue(band, beyond, secondaries.antithetic, context);
  const quantile = found + correction;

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
    warnings: [
      fewestSurvivors < LEAST_SURVIVING * particles &&
        'Most particles had equal own funds, and were lost in one round. Do not rely on the SCR or its interval: splitting cannot cross a plateau, so use the method auto.',
      poorlyMixed(plan.method, rounds) &&
        'The copies stayed too near their parents, so the SCR may be further off than its interval says: use the acceptance step, more moves or more particles.',
    ].filter((warning) => warning !== false),
  };
}

/** The step from the variance always is: it shrinks with the survivors' spread, which it then cannot restore. */
function poorlyMixed({ step, moves }: SplittingMethod, rounds: readonly SplittingRound[]): boolean {
  if (rounds.length === 0) return false;
  const travel = mean(rounds.map(({ sigma, acceptanceRate }) => moves * acceptanceRate * sigma * sigma));
  return step === 'variance' || travel < LEAST.travel || mean(rounds.map(({ moved }) => moved)) < LEAST.moved;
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
  const residuals = momentsOf(band.map(({ ownFunds }, i) => fresh[i] - ownFunds));
  return {
    correction: residuals.means[0],
    error: standardError(residuals, 0) ?? standardError(values[0], 0) ?? 0,
    tailMean: mean(fresh.slice(band.length)),
  };
}
