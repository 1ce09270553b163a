import type { IrbContributions, IrbLosses, IrbLossProfile } from '@tailgrid/contracts';
import {
  lossHistogram,
  shortfallShares,
  type Tail,
  tailErrors,
  tailOf,
  type WeightedLosses,
} from '@tailgrid/credit/loss';
import type { Executor } from '@tailgrid/engine';
import { bookOf } from '../book.ts';
import { bytesOf, doublesOf } from '../packed.ts';
import type { IrbRequest, Settings } from '../settings.ts';
import { ranges } from '../tally.ts';
import { contributionTask, profileStep, scenarioTask } from './tasks.ts';

const HISTOGRAM_BINS = 60;
/** The histogram reaches this far beyond the expected shortfall. */
const HISTOGRAM_REACH = 1.25;
/** Each partial result of the second round is as long as the portfolio. */
const MOST_CONTRIBUTION_BATCHES = 500;
const LEAST_TAIL_SCENARIOS = 100;

/** Rough costs in nanoseconds, to make a batch of about half a second. They fix the order of the contributions' sums. */
const COST = { batch: 5e8, scenario: 3000, name: 20, bucket: 1500, granularName: 300, randomLgd: 100, sectorPair: 5 };

function scenariosInBatch({ obligors, buckets, names, sectors }: IrbLossProfile, settings: Settings<'losses'>): number {
  const cost =
    COST.scenario +
    COST.sectorPair * sectors.length * sectors.length +
    (settings.infinitelyGranular ? COST.granularName * obligors : COST.name * obligors + COST.bucket * buckets) +
    (settings.lgdDispersion ? COST.randomLgd * names : 0);
  return Math.ceil(COST.batch / cost);
}

export async function lossesOf(
  request: IrbRequest,
  executor: Executor<IrbRequest>,
): Promise<{ losses: IrbLosses; warnings: string[] }> {
  const settings = request.losses as Settings<'losses'>;
  const { scenarios, confidence } = settings;
  const profile = await profileStep.runOn(executor, { label: 'evaluating the one-factor model' }, {});
  const batchSize = scenariosInBatch(profile, settings);
  const drawn = await executor.run(scenarioTask, {
    label: 'simulating defaults',
    initial: { losses: [], weights: [] },
    ...ranges(scenarios, batchSize),
  });
  const sample: WeightedLosses = { losses: joined(drawn.losses, scenarios), weights: joined(drawn.weights, scenarios) };
  const tail = tailOf(sample, confidence);
  const shares = shortfallShares(sample, confidence, tail);
  const numbers = [...shares.keys()].filter((number) => shares[number] > 0 && sample.losses[number] > 0);
  const contributions = await contributionsOf(profile, numbers, shares, batchSize, executor);
  const histogramTop = HISTOGRAM_REACH * tail.es;
  return {
    losses: {
      profile,
      tail,
      standardErrors: tailErrors(sample, confidence, tail),
      economicCapital: tail.var - profile.expectedLoss,
      histogram: histogramTop > 0 ? lossHistogram(sample, histogramTop, HISTOGRAM_BINS) : [],
      histogramTop,
      sectorContributions: [...doublesOf(contributions.sectors)],
      obligorContributions: contributions.obligors,
    },
    warnings: warningsOf(request, tail, profile, numbers.length),
  };
}

function joined(batches: readonly Uint8Array[], count: number): Float64Array {
  const all = new Float64Array(count);
  let filled = 0;
  for (const values of batches.map(doublesOf)) {
    all.set(values, filled);
    filled += values.length;
  }
  return all;
}

function contributionsOf(
  { obligors, sectors }: IrbLossProfile,
  numbers: readonly number[],
  shares: Float64Array,
  batchSize: number,
  executor: Executor<IrbRequest>,
): Promise<IrbContributions> {
  const round = ranges(numbers.length, Math.max(batchSize, Math.ceil(numbers.length / MOST_CONTRIBUTION_BATCHES)));
  return executor.run(contributionTask, {
    ...round,
    label: 'sharing out the shortfall',
    initial: { obligors: bytesOf(new Float64Array(obligors)), sectors: bytesOf(new Float64Array(sectors.length)) },
    batchAt(batch) {
      const { first, end } = round.batchAt(batch);
      const own = numbers.slice(first, end);
      return { numbers: own, shares: own.map((number) => shares[number]) };
    },
  });
}

function warningsOf(request: IrbRequest, tail: Tail, { expectedLoss }: IrbLossProfile, inTail: number): string[] {
  return [
    expectedLoss > 0 &&
      inTail < LEAST_TAIL_SCENARIOS &&
      `Only ${inTail} scenarios have a loss in the tail, too few for the figures or their standard errors to be trusted. Raise losses.scenarios.`,
    tail.var < expectedLoss &&
      'The VaR is below the expected loss: the losses are too rare for this confidence to see them.',
    bookOf(request).has('guaranteedShare') && 'The loss simulation gives no credit for guarantees.',
  ].filter((warning) => warning !== false);
}
