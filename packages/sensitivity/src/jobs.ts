import { codecOf, type SensitivityFindings, type SensitivityJob, type SensitivityPartial } from '@tailgrid/contracts';
import { type Executor, studyNamed, type Task } from '@tailgrid/engine';
import { type Analysis, type Found, observedIn, type Subject } from './analysis.ts';
import { centring } from './centring.ts';
import { ksg } from './information/ksg.ts';
import { miceAnalysis, mineAnalysis } from './information/networks.ts';
import { regression } from './regression.ts';
import type { SensitivityRequest } from './request.ts';
import { description } from './responses.ts';
import { designedVariance } from './variance/designed.ts';
import { tableVariance } from './variance/table.ts';

/** An output that moves, with its place in the request and a sweep's values of it. */
export interface Studied extends Subject {
  readonly place: number;
  readonly responses: number[];
}

const ANALYSES: readonly Analysis[] = [
  description,
  centring,
  designedVariance,
  tableVariance,
  ksg,
  mineAnalysis,
  miceAnalysis,
  regression,
];

function partialOf({ warnings = [], ...findings }: Found, measures: number[][] = []): SensitivityPartial {
  const none: SensitivityFindings = {
    outputs: [],
    indices: [],
    interactions: [],
    local: [],
    copulas: [],
    regressions: [],
    responses: [],
    centred: [],
  };
  return { findings: { ...none, ...findings }, warnings, measures: measures.map((values) => ({ values })) };
}

function fold(total: SensitivityPartial, partial: SensitivityPartial): SensitivityPartial {
  const [lists, more] = [total.findings, partial.findings] as unknown as Record<string, unknown[]>[];
  for (const [name, items] of Object.entries(more)) for (const item of items) lists[name].push(item);
  total.warnings.push(...partial.warnings);
  total.measures.push(...partial.measures);
  return total;
}

export const jobsTask: Task<SensitivityRequest, SensitivityJob, SensitivityPartial, SensitivityPartial> = {
  name: 'analysis',
  batch: codecOf('SensitivityJob'),
  partial: codecOf('SensitivityPartial'),
  total: codecOf('SensitivityPartial'),
  fold,
  evaluate(job, workspace) {
    const analysis = studyNamed(ANALYSES, job.method);
    const { measures = [], ...found } = analysis.evaluate(observedIn(job, workspace), job, workspace);
    return partialOf(found, [measures]);
  },
};

function planOf<One extends Subject>(subjects: readonly One[]) {
  return ANALYSES.map((analysis) => ({
    analysis,
    parts: subjects.map((subject, i) => ({ subject, trials: analysis.trials(subject, i === 0) })),
  }));
}

export function jobCount(subjects: readonly Subject[]): number {
  return planOf(subjects).flatMap(({ parts }) => parts.flatMap(({ trials }) => trials)).length;
}

/** Runs every job in one round. `work` is that of each, in the study's unit. */
export async function analyse(
  subjects: readonly Studied[],
  work: number,
  executor: Executor<SensitivityRequest>,
): Promise<SensitivityPartial> {
  const plan = planOf(subjects);
  const jobs = plan.flatMap(({ analysis, parts }) =>
    parts.flatMap(({ subject: { place, responses }, trials }) =>
      trials.map((trial) => ({ method: analysis.name, output: place, responses, ...trial })),
    ),
  );
  const total = await executor.run(jobsTask, {
    label: 'measuring sensitivities',
    batches: jobs.length,
    initial: partialOf({}),
    batchAt: (index) => jobs[index],
    workAt: () => work,
  });
  let job = 0;
  for (const { analysis, parts } of plan) {
    const evidence = parts
      .filter(({ trials }) => trials.length > 0)
      .map(({ subject, trials }) => ({
        subject,
        trials: trials.map((trial) => ({ ...trial, measures: total.measures[job++].values })),
      }));
    if (analysis.conclude && evidence.length > 0) fold(total, partialOf(analysis.conclude(evidence)));
  }
  return total;
}
