import { codecOf, type SweepBatch, type SweepResponses } from '@tailgrid/contracts';
import {
  type AsyncTask,
  ComputationFailed,
  type Executor,
  ModelLost,
  type Study,
  studyNamed,
  type Workspace,
  workspaceFor,
} from '@tailgrid/engine';
import type { SensitivityRequest } from '../request.ts';
import { type Design, designOf } from './design.ts';
import { partAt, withNumber } from './fields.ts';
import { outputsOf } from './outputs.ts';
import type { Sweep } from './request.ts';
import { pointText, runWithin, type Sweepable, variantValuesAt, withPoint } from './swept-study.ts';
import { addWarnings, warningsOfRun } from './warnings.ts';

export type RunsTask = AsyncTask<SensitivityRequest, SweepBatch, SweepResponses, SweepResponses>;

/** Nothing is known of a run's cost, so batches hold one each until there are many. */
const BATCHES_WANTED = 512;
const MOST_RUNS_IN_BATCH = 16;

export const sweepOf = ({ sweep }: SensitivityRequest): Sweep => sweep as Sweep;

export function designFor({ request }: Pick<Workspace<SensitivityRequest>, 'request'>): Design {
  return designOf(sweepOf(request), request.methods, request.seed);
}

function variantsFor({ request }: Workspace<SensitivityRequest>): Map<string, Uint8Array> {
  return new Map(sweepOf(request).variants.map((variant) => [variant.values.join(), variant.request]));
}

const noResponses = (): SweepResponses => ({ values: [], warnings: [] });

function fold(total: SweepResponses, partial: SweepResponses): SweepResponses {
  total.values.push(...partial.values);
  addWarnings(total.warnings, partial.warnings);
  return total;
}

export function runsTask(sweepable: readonly Sweepable[]): RunsTask {
  return {
    name: 'runs',
    batch: codecOf('SweepBatch'),
    partial: codecOf('SweepResponses'),
    total: codecOf('SweepResponses'),
    fold,
    async evaluate({ first, end }, workspace) {
      const swept = studyNamed(sweepable, sweepOf(workspace.request).study);
      const total = noResponses();
      for (let run = first; run < end; run++) fold(total, await responsesAt(run, swept, workspace));
      return total;
    },
  };
}

async function responsesAt(
  run: number,
  { study, present }: Sweepable,
  workspace: Workspace<SensitivityRequest>,
): Promise<SweepResponses> {
  const [sweep, design] = [sweepOf(workspace.request), workspace.once(designFor)];
  const point = design.pointAt(run % design.runs);
  try {
    const variant = workspace.once(variantsFor).get(variantValuesAt(sweep, point).join());
    if (!variant) throw new Error('the sweep has no variant for it');
    const encoded = study.request.encode(
      replicated(withPoint(study.request.decode(variant), sweep, point), Math.floor(run / design.runs)),
    );
    const request = intact(study, encoded, sweep, point);
    const result = await runWithin(study, encoded, workspaceFor(request, workspace.backend, workspace.models));
    return {
      values: outputsOf(present(request, result), sweep.outputs),
      warnings: warningsOfRun(result.warnings, run),
    };
  } catch (error) {
    if (error instanceof ModelLost) throw error;
    throw new ComputationFailed(`the ${study.name} run with ${pointText(sweep, point)}: ${(error as Error).message}`);
  }
}

/** Every point of a replicate has the same seed, so that their differences hold little noise. */
function replicated(request: unknown, replicate: number): unknown {
  return replicate === 0 ? request : withNumber(request, 'seed', Number(partAt(request, ['seed'])) + replicate);
}

/** Protobuf would cut 2.5 down to 2 in a field of whole numbers, and say nothing. */
function intact(study: Study, encoded: Uint8Array, { inputs }: Sweep, point: readonly number[]): unknown {
  const request = study.request.decode(encoded);
  for (const [input, { fields }] of inputs.entries()) {
    const cut = fields.find((field) => partAt(request, field.split('.')) !== point[input]);
    if (cut) throw new Error(`${cut} cannot hold ${point[input]}`);
  }
  return request;
}

export function runSweep(
  task: RunsTask,
  runs: number,
  executor: Executor<SensitivityRequest>,
): Promise<SweepResponses> {
  const each = Math.min(MOST_RUNS_IN_BATCH, Math.ceil(runs / BATCHES_WANTED));
  const batchAt = (index: number): SweepBatch => ({ first: index * each, end: Math.min(runs, (index + 1) * each) });
  return executor.run<SweepBatch, unknown, SweepResponses>(task, {
    label: 'running the sweep',
    batches: Math.ceil(runs / each),
    initial: noResponses(),
    batchAt,
    workAt: (index) => batchAt(index).end - batchAt(index).first,
  });
}
