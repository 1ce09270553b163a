import {
  codecOf,
  type ExposureAnswers,
  type ExposureBatch,
  type ExposureConvergenceResult,
  type ExposurePoint,
  type ExposureSpread,
  type ExposureTail,
} from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import { mean } from '@tailgrid/numerics';
import { peakOf } from '../measures/profile.ts';
import { tailReaderFor } from '../measures/quantiles.ts';
import { ESTIMATORS, type ExposureRequest } from '../settings.ts';
import { joining, pathsOf, runAll } from './gather.ts';
import { measureCells, questionOf } from './profiles.ts';
import type { Session } from './workspace.ts';

/** A batch is one whole run, of one cell. */
export const convergenceTask: Task<ExposureRequest, ExposureBatch, ExposureAnswers, ExposureAnswers> = {
  name: 'convergence',
  batch: codecOf('ExposureBatch'),
  partial: codecOf('ExposureAnswers'),
  total: codecOf('ExposureAnswers'),
  evaluate(batch, workspace) {
    const reader = tailReaderFor({ ...questionOf(workspace.request), paths: pathsOf(batch) });
    return {
      answers: measureCells({ ...batch, depth: reader.depth }, workspace).tails.map((tail) => reader.read(tail)),
    };
  },
  fold: joining('answers'),
};

/** Estimates the highest PFE of any group again and again, each time on paths that nothing else has used. */
export async function studyConvergence(
  { request, executor, pass, plan }: Session,
  holdings: readonly ExposurePoint[][],
): Promise<ExposureConvergenceResult | undefined> {
  if (!request.convergence) return undefined;
  const { paths: sizes, repeats } = request.convergence;
  const groups = plan.scopes.filter(({ scope }) => scope === 'group');
  const peaks = groups.map((group) => ({ ...group, ...peakOf(holdings[group.holding]) }));
  const { id, holding, time } = peaks.reduce((highest, next) => (next.pfe > highest.pfe ? next : highest));
  const cell = holding * plan.times.length + plan.times.indexOf(time);
  let end = request.paths;
  const batches = sizes
    .flatMap((size) => new Array<number>(repeats).fill(size))
    .map((size) => {
      end += size;
      return { pass, paths: { first: end - size, end }, cells: { first: cell, end: cell + 1 }, depth: 0 };
    });
  const round = { label: 'repeating the run', batches, initial: { answers: [] }, workOf: pathsOf };
  const { answers } = await runAll(executor, convergenceTask, round);
  const spreads = sizes.flatMap((size, i) => spreadsOf(size, answers.slice(i * repeats, (i + 1) * repeats)));
  return { group: id, time, spreads };
}

function spreadsOf(paths: number, runs: readonly ExposureTail[]): ExposureSpread[] {
  const widths = runs.flatMap(({ low, high }) => (low === undefined || high === undefined ? [] : high - low));
  return ESTIMATORS.map((estimator) => {
    const centre = mean(runs.map((run) => run[estimator]));
    const variance = mean(runs.map((run) => (run[estimator] - centre) * (run[estimator] - centre)));
    return {
      paths,
      estimator,
      mean: centre,
      standardDeviation: Math.sqrt((variance * runs.length) / (runs.length - 1)),
      meanIntervalWidth: widths.length > 0 ? mean(widths) : undefined,
    };
  });
}
