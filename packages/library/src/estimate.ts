import { availableParallelism } from 'node:os';
import { checked, type Submission } from '@tailgrid/contracts';
import {
  type Evaluator,
  type RunSample,
  type SampledRound,
  sampleRun,
  studyNamed,
  type UsedBackend,
} from '@tailgrid/engine';
import { percent } from '@tailgrid/report';
import { z } from 'zod';
import { type ModelOptions, modelsFor } from './models/local.ts';
import { studies } from './studies.ts';
import { type ComputeOptions, withThreads } from './threads.ts';

export interface EstimateOptions extends Pick<ComputeOptions, 'backend'>, ModelOptions {
  /** The numbers of cores for which to give a duration. This machine's by default. */
  readonly cores?: readonly number[];
  /** About how much CPU time to spend on the sample; 5 by default. */
  readonly sampleSeconds?: number;
}

/** What a run would cost on cores like this machine's. */
export interface CostEstimate {
  readonly cpuSeconds: number;
  readonly durations: { readonly cores: number; readonly seconds: number }[];
  /** The rounds that the sample reached. */
  readonly rounds: Omit<SampledRound, 'warmUpSeconds'>[];
  /** The most work that later rounds may do, and the part of `cpuSeconds` that is allowed for it. */
  readonly unreached: { readonly work: number; readonly cpuSeconds: number };
  readonly workUnit: string;
  /** What the sample ran on. */
  readonly backend: UsedBackend;
  readonly warnings: string[];
}

const optionsSchema = z.object({
  cores: z.array(z.int().min(1)).default(() => [availableParallelism()]),
  sampleSeconds: z.number().positive().default(5),
});

/** Times a sample of a run on one thread, and predicts the whole. */
export async function estimate(submission: Submission, options: EstimateOptions = {}): Promise<CostEstimate> {
  const { cores, sampleSeconds: seconds } = checked(optionsSchema, options);
  const study = studyNamed(studies, submission.study);
  const cpuSeconds = (): number => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  };
  const timeOn = async (evaluator: Evaluator): Promise<CostEstimate> => {
    const sample = await sampleRun(study, submission, { evaluator, seconds, cpuSeconds });
    return { ...costEstimateOf(sample, study.workUnit, cores), backend: evaluator.backend };
  };
  // A long run spends nearly all its time in native code, so the sample must not wait for it.
  return withThreads({ threads: 1, backend: options.backend }, timeOn, await modelsFor(submission, options), 'eager');
}

export function costEstimateOf(
  sample: RunSample,
  workUnit: string,
  coreCounts: readonly number[],
): Omit<CostEstimate, 'backend'> {
  const { rounds, complete, workPlanned } = sample;
  const total = (of: (round: SampledRound) => number): number => rounds.reduce((sum, round) => sum + of(round), 0);
  const steadySeconds = (round: SampledRound): number => round.cpuSeconds - round.warmUpSeconds;

  const work = complete ? 0 : Math.max(0, workPlanned - total((round) => round.work));
  const largest = rounds.toSorted((a, b) => b.work - a.work).at(0);
  const unreached = { work, cpuSeconds: largest?.work ? (work * steadySeconds(largest)) / largest.work : 0 };

  // A round ends before the next begins, so cores beyond its batches are idle.
  const durationOn = (cores: number): number =>
    total((round) => round.warmUpSeconds + (steadySeconds(round) * Math.ceil(round.batches / cores)) / round.batches) +
    unreached.cpuSeconds / cores;

  const warnings = [];
  if (work > 0) {
    warnings.push(
      `Up to ${percent(0, 1)(work / workPlanned)} of the ${workUnit} are in later rounds, which the sample did not ` +
        'reach. They are counted in full, at the pace of the largest round that it did, and as using every core.',
    );
  }
  if (!complete) warnings.push(`Any later step that does no ${workUnit}, such as a fit, is left out.`);
  return {
    cpuSeconds: total((round) => round.cpuSeconds) + unreached.cpuSeconds,
    durations: coreCounts.map((cores) => ({ cores, seconds: durationOn(cores) })),
    rounds: rounds.map(({ warmUpSeconds: _, ...round }) => round),
    unreached,
    workUnit,
    warnings,
  };
}
