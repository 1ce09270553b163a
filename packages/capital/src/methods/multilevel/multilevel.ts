import type { LevelContribution } from '@tailgrid/contracts';
import { quantileRankInterval, sum } from '@tailgrid/numerics';
import { CONFIDENCE, CRITICAL_VALUE } from '../../confidence.ts';
import { primaryDraws } from '../../nested/scenarios.ts';
import type { Method, MethodContext } from '../method.ts';
import { type Allowance, type Sampled, samplingMethod } from '../sampling/method.ts';
import { LEAST_SECONDARIES } from '../sampling/settings.ts';
import { contributionAt, type LevelValues, SignedDistribution } from './distribution.ts';
import { type Level, type LevelBudget, levelsFrom, levelsNear, reachTheTail } from './levels.ts';
import { PILOT, secondariesAtTailScale } from './pilot.ts';
import type { MultilevelMethod } from './settings.ts';

interface Plan extends LevelBudget, Pick<MultilevelMethod, 'secondaries' | 'antithetic'> {
  /** Its projections; none if the secondaries are given. */
  readonly pilot: number;
}

/**
 * Antithetic multilevel Monte Carlo over the number of secondaries (Giles and Haji-Ali 2019), with the last level
 * extrapolated (Lemaire and Pagès 2017).
 */
export const multilevel: Method<MultilevelMethod> = samplingMethod({ tasks: [], plan, sample });

function plan({ levels, secondaries, antithetic }: MultilevelMethod, allowance: Allowance): Plan | undefined {
  const { probability } = allowance;
  const pilot = secondaries ? 0 : Math.max(Math.floor(PILOT.share * allowance.projections), PILOT.leastProjections);
  const budget = { levels, probability, projections: allowance.projections - pilot };
  const enough =
    budget.projections > 0 && reachTheTail(levelsFrom(secondaries ?? LEAST_SECONDARIES, budget), probability);
  return enough ? { ...budget, secondaries, antithetic, pilot } : undefined;
}

async function sample(plan: Plan, context: MethodContext): Promise<Sampled> {
  const levels = plan.secondaries
    ? levelsFrom(plan.secondaries, plan)
    : levelsNear(await secondariesAtTailScale(plan.pilot, plan.antithetic, context), plan);
  const values = await valueLevels(levels, plan.antithetic, context);
  return estimate(levels, values, plan.probability);
}

/** Each level has primaries of its own, which come after the pilot's. */
async function valueLevels(
  levels: readonly Level[],
  antithetic: boolean,
  { model, request, valuer }: MethodContext,
): Promise<LevelValues[]> {
  const drawsOf = primaryDraws(model, request.seed, false);
  const valued: LevelValues[] = [];
  let first = PILOT.mostPrimaries;
  for (const [level, { primaries, secondaries, weight }] of levels.entries()) {
    const parts = level === 0 ? 1 : 2;
    const points = Array.from({ length: parts * primaries }, (_, i) => drawsOf(first + Math.floor(i / parts)));
    const label = `valuing level ${level + 1} of ${levels.length}`;
    const values = await valuer.value({ label, points, secondaries: secondaries / parts, antithetic });
    const means = values.map((moments) => moments.means[0]);
    valued.push({
      weight,
      primaries: Array.from({ length: primaries }, (_, i) => means.slice(i * parts, (i + 1) * parts)),
    });
    first += primaries;
  }
  return valued;
}

function estimate(levels: readonly Level[], values: readonly LevelValues[], probability: number): Sampled {
  const distribution = new SignedDistribution(values);
  const quantile = distribution.quantile(probability);
  const contributions: LevelContribution[] = levels.map(({ secondaries, primaries }, level) => ({
    secondaries,
    primaries,
    ...contributionAt(quantile, values[level]),
  }));

  // The bounds are those of a plain sample as precise as the levels together, and never more so than the first alone.
  const bernoulli = probability * (1 - probability);
  const [first, ...corrections] = contributions.map(({ standardError }) => standardError * standardError);
  const outerVariance = Math.max(first, bernoulli / levels[0].primaries);
  const variance = outerVariance + sum(corrections);
  const sampleSize = bernoulli / variance;
  const ranks = quantileRankInterval(probability, sampleSize, CONFIDENCE);
  const [low, high] = [ranks.low, ranks.high].map((rank) => distribution.quantile(rank / sampleSize));
  const error = (high - low) / (2 * CRITICAL_VALUE);
  const bias =
    quantile - new SignedDistribution(values.map((level) => ({ ...level, weight: 1 }))).quantile(probability);

  return {
    estimate: {
      quantile,
      tailMean: distribution.tailMean(probability),
      low,
      high,
      errors: {
        outer: error * Math.sqrt(outerVariance / variance),
        inner: error * Math.sqrt(1 - outerVariance / variance),
        bias,
      },
    },
    multilevel: { levels: contributions },
    warnings: [
      ranks.low < 1 && 'The primaries are too few to bound the quantile at this level: the interval is too narrow.',
      bias > CRITICAL_VALUE * error &&
        bias > 1e-9 * Math.abs(quantile) &&
        'The extrapolation exceeds the margin of error, and may have left a bias: use more secondaries or more levels.',
    ].filter((warning) => warning !== false),
  };
}
