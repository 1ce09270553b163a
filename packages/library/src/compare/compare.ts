import { type CapitalRequest, capital } from '@tailgrid/capital';
import { type InputFile, type Interval, InvalidInput } from '@tailgrid/contracts';
import { type Evaluator, type Progress, runLocally } from '@tailgrid/engine';
import { sum } from '@tailgrid/numerics';
import { modelsFor } from '../models/local.ts';
import { type LoadOptions, loadRunFile } from '../run-files.ts';
import { type ComputeOptions, withThreads } from '../threads.ts';
import { type Accuracy, accuracyOf, type Trial } from './accuracy.ts';
import { type Entrant, entrantOf } from './entrants.ts';

const FORMAT_VERSION = 1;
/** The reference run's budget, over the largest that is compared. */
const REFERENCE_BUDGETS = 25;

export interface CompareOptions extends LoadOptions, ComputeOptions {
  readonly methods: readonly string[];
  readonly budgets: readonly number[];
  /** How many, counted on from the file's. */
  readonly seeds: number;
  /** The true SCR. Absent: that of `auto` at a far larger budget, on a seed of its own. */
  readonly reference?: number;
  onProgress?(progress: Progress): void;
}

type Entry = Pick<Entrant, 'method' | 'budget'>;

export interface Comparison {
  readonly formatVersion: number;
  /** With an interval and its projections where it was computed. */
  readonly reference: { readonly scr: number; readonly interval?: Interval; readonly projections?: number };
  readonly methods: (Entry & Accuracy)[];
  readonly runs: (Entry & Trial & { readonly seed: number })[];
  readonly warnings: string[];
  readonly inputs: InputFile[];
}

/** Runs each method at each budget over several seeds, on the model of a capital run file. All is checked first. */
export async function compare(file: string, options: CompareOptions): Promise<Comparison> {
  const { methods, budgets, seeds, set = [], onProgress } = options;
  const submission = await loadRunFile(file, { set });
  const { study, inputs, warnings } = submission;
  if (study !== capital.name) throw new InvalidInput({ file, message: `must be a capital study, got ${study}` });
  const entrants: Entrant[] = [];
  for (const method of new Set(methods)) {
    for (const budget of [...new Set(budgets)].sort((a, b) => a - b)) {
      entrants.push(await entrantOf({ file, set }, method, budget));
    }
  }
  const [{ request: first }] = entrants;
  const referee = {
    ...first,
    seed: first.seed + seeds,
    method: { auto: { budget: REFERENCE_BUDGETS * Math.max(...budgets) } },
  };
  const given = options.reference;
  const workPlanned =
    seeds * sum(entrants.map(({ budget }) => budget)) + (given === undefined ? referee.method.auto.budget : 0);

  const runAll = async (evaluator: Evaluator): Promise<Comparison> => {
    let workBefore = 0;
    const attempt = async (label: string, request: CapitalRequest): Promise<Trial> => {
      const trial = await trialOf(request, evaluator, ({ workDone, workUnit }) =>
        onProgress?.({ label, workDone: workBefore + workDone, workPlanned, workUnit }),
      );
      workBefore += trial.projections;
      return trial;
    };
    const computed = given === undefined ? await attempt('the reference', referee) : undefined;
    const scr = given ?? (computed as Trial).scr;
    if (scr === 0) throw new InvalidInput({ file, message: 'has an SCR of 0, so no error can be measured against it' });

    const runs: Comparison['runs'] = [];
    const accuracies: Comparison['methods'] = [];
    for (const { method, budget, request } of entrants) {
      for (let seed = request.seed; seed < request.seed + seeds; seed++) {
        runs.push({ method, budget, seed, ...(await attempt(`${method}, seed ${seed}`, { ...request, seed })) });
      }
      accuracies.push({ method, budget, ...accuracyOf(runs.slice(-seeds), scr) });
    }
    return {
      formatVersion: FORMAT_VERSION,
      reference: { scr, interval: computed?.interval, projections: computed?.projections },
      methods: accuracies,
      runs,
      warnings: [...warnings, ...(computed?.warnings ?? []).map((warning) => `In the reference run: ${warning}`)],
      inputs,
    };
  };
  return withThreads(options, runAll, await modelsFor(submission, {}));
}

async function trialOf(
  request: CapitalRequest,
  evaluator: Evaluator,
  onProgress: (progress: Progress) => void,
): Promise<Trial> {
  const submission = { study: capital.name, request: capital.request.encode(request), inputs: [], warnings: [] };
  const began = performance.now();
  const archive = await runLocally(capital, submission, { evaluator, onProgress });
  const { scr, interval, projections, warnings } = capital.result.decode(archive.result);
  return { scr, interval, projections, warnings, seconds: (performance.now() - began) / 1000 };
}
