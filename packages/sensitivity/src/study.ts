import { checkedCodecOf, codecOf, InvalidInput, type ModelIdentity, type SensitivityResult } from '@tailgrid/contracts';
import { ComputationFailed, type Executor, type Study, step, studyNamed } from '@tailgrid/engine';
import { inputsFor, replicatesOf, type Subject } from './analysis.ts';
import { isConstant, meansAcross, range, standardErrorOf } from './columns.ts';
import { analyse, jobCount, jobsTask } from './jobs.ts';
import { type SensitivityRequest, sensitivityRules } from './request.ts';
import { columnNamesOf, type Sweep } from './sweep/request.ts';
import { designFor, type RunsTask, runSweep, runsTask, sweepOf } from './sweep/runs.ts';
import type { Sweepable } from './sweep/swept-study.ts';
import { warningTexts } from './sweep/warnings.ts';

export const sensitivityRequest = checkedCodecOf('SensitivityRequest', sensitivityRules);

const pointsStep = step({
  name: 'points',
  input: codecOf('SweepBatch'),
  output: codecOf('SensitivityTable'),
  compute: (_nothing, workspace: Parameters<typeof inputsFor>[0]) => ({
    inputs: workspace.once(inputsFor),
    outputs: [],
  }),
});

/** Which inputs move an output: in a table, or over runs of one of the `sweepable` studies. */
export function sensitivityStudy(sweepable: readonly Sweepable[]): Study<SensitivityRequest, SensitivityResult> {
  const runs = runsTask(sweepable);
  return {
    name: 'sensitivity',
    request: {
      encode: sensitivityRequest.encode,
      decode(bytes) {
        const request = sensitivityRequest.decode(bytes);
        if (request.sweep) firstVariantOf(request.sweep, sweepable);
        return request;
      },
    },
    result: codecOf('SensitivityResult'),
    tasks: [runs, pointsStep, jobsTask],
    workUnit: 'evaluations',
    plannedWork: (request) => (request.sweep ? runCount(request) : jobCount(subjectsOf(request))),
    modelNeeded({ sweep }): ModelIdentity | undefined {
      if (!sweep) return undefined;
      const { study, request } = firstVariantOf(sweep, sweepable);
      return study.modelNeeded?.(request);
    },
    run: (request, executor) => (request.sweep ? ofSweep(request, runs, executor) : ofTable(request, executor)),
  };
}

/** Throws `InvalidInput` if the swept study is unknown, or refuses it. */
function firstVariantOf(
  { study: name, variants }: Sweep,
  sweepable: readonly Sweepable[],
): { study: Study; request: unknown } {
  const { study } = studyNamed(sweepable, name);
  if (variants.length === 0) throw new InvalidInput({ path: ['sweep', 'variants'], message: 'needs at least one' });
  return { study, request: study.request.decode(variants[0].request) };
}

const runCount = (request: SensitivityRequest): number => designFor({ request }).runs * sweepOf(request).replicates;

function subjectsOf(request: SensitivityRequest): Subject[] {
  const inputs = request.data?.inputs.map(({ name }) => name) ?? sweepOf(request).inputs.flatMap(columnNamesOf);
  return (request.data ?? sweepOf(request)).outputs.map(({ name }) => ({ request, output: name, inputs }));
}

async function ofTable(
  request: SensitivityRequest,
  executor: Executor<SensitivityRequest>,
): Promise<SensitivityResult> {
  const subjects = subjectsOf(request).map((subject, place) => ({ ...subject, place, responses: [] }));
  const { findings, warnings } = await analyse(subjects, 1, executor);
  return { findings, standardErrors: [], warnings: [...new Set(warnings)] };
}

async function ofSweep(
  request: SensitivityRequest,
  task: RunsTask,
  executor: Executor<SensitivityRequest>,
): Promise<SensitivityResult> {
  const sweep = sweepOf(request);
  const design = designFor({ request });
  const { points } = design;
  const swept = await runSweep(task, runCount(request), executor);
  const outputs = subjectsOf(request).map((subject, place) => {
    const responses = range(runCount(request)).map((run) => swept.values[run * sweep.outputs.length + place]);
    const replicates = replicatesOf(responses, sweep.replicates).map((values) => values.slice(0, points));
    const means = meansAcross(replicates);
    return { ...subject, place, responses, replicates, means, moves: !isConstant(means) };
  });
  const still = outputs
    .filter(({ moves }) => !moves)
    .map(({ output, means }) => `${output} is ${means[0]} at every point, so it has no sensitivity to measure`);
  if (still.length === outputs.length) throw new ComputationFailed(still.join('; '));

  const { inputs } = await pointsStep.runOn(executor, { label: 'listing the points' }, { first: 0, end: points });
  const moving = outputs.filter(({ moves }) => moves);
  const { findings, warnings } = await analyse(moving, 0, executor);
  const ofRuns = [...warningTexts(swept.warnings, sweep, design), ...unseededWarnings(moving)];
  const errorsOf = (replicates: number[][]): number[] =>
    range(points).map((point) => standardErrorOf(replicates.map((values) => values[point])) as number);
  return {
    findings,
    points: { inputs, outputs: outputs.map(({ output, means }) => ({ name: output, values: means, labels: [] })) },
    standardErrors: (sweep.replicates > 1 ? outputs : []).map(({ output, replicates }) => ({
      name: output,
      values: errorsOf(replicates),
      labels: [],
    })),
    warnings: [...new Set([...still.map((text) => `${text}.`), ...warnings, ...ofRuns])],
  };
}

/** Replicates that agree would pass for a result without noise. */
function unseededWarnings(outputs: readonly { output: string; replicates: number[][] }[]): string[] {
  const agree = ([first, ...others]: number[][]): boolean =>
    others.length > 0 && others.every((values) => values.every((value, point) => value === first[point]));
  const names = outputs.filter(({ replicates }) => agree(replicates)).map(({ output }) => output);
  if (names.length === 0) return [];
  return [`The seed does not move ${names.join(', ')}, so the replicates measure no error: it is shown as 0.`];
}
