import type { RoundRecord, Submission } from '@tailgrid/contracts';
import type { Archive } from './archive.ts';
import { taskNamed } from './catalogue.ts';
import { forEachAtOnce, indices } from './concurrency.ts';
import { type Evaluator, runInputOf } from './evaluator.ts';
import { Fold } from './fold.ts';
import type { Progress } from './progress.ts';
import { type RoundOrder, runStudy, workOf } from './run-study.ts';
import type { Study } from './study.ts';
import { ENGINE_VERSION } from './version.ts';

export interface LocalRunOptions {
  readonly evaluator: Evaluator;
  readonly signal?: AbortSignal;
  /** The rounds of a checkpoint of the same submission, made by the same engine version. */
  readonly resumeFrom?: readonly RoundRecord[];
  /** Called after each batch. `checkpoint` is costly: call it now and then. */
  onProgress?(progress: Progress, checkpoint: () => Archive): void;
}

/** Runs a study on this machine. */
export async function runLocally(study: Study, submission: Submission, options: LocalRunOptions): Promise<Archive> {
  const { evaluator, signal, resumeFrom = [], onProgress } = options;
  const input = runInputOf(submission);
  const workPlanned = study.plannedWork(study.request.decode(submission.request));
  const startedAt = new Date().toISOString();
  const archive = (rounds: RoundRecord[], result: Uint8Array): Archive => ({
    submission,
    rounds,
    result,
    provenance: {
      engineVersion: ENGINE_VERSION,
      executor: 'local',
      startedAt,
      finishedAt: new Date().toISOString(),
      backend: evaluator.backend,
      threads: evaluator.threads,
    },
  });
  const finished: RoundRecord[] = [];
  let workDone = 0;

  const runRound = async (order: RoundOrder): Promise<RoundRecord> => {
    const { task } = order.opening;
    const fold = new Fold(taskNamed(study, task), resumeFrom[order.index] ?? order.opening);
    const checkpoint = (): Archive => archive([...finished.slice(0, order.index), fold.record()], new Uint8Array());
    workDone += workOf(order, fold.folded);
    // One batch waits for each thread, so that none is idle while the main thread folds.
    const concurrency = { width: 2 * evaluator.threads, signal };
    await forEachAtOnce(indices(fold.folded, order.opening.batches), concurrency, async (index, stopped) => {
      fold.add(index, await evaluator.evaluate({ input, task, batch: order.batchAt(index) }, stopped));
      workDone += order.workAt(index);
      onProgress?.({ label: order.label, workDone, workPlanned, workUnit: study.workUnit }, checkpoint);
    });
    finished.push(fold.record());
    return finished[order.index];
  };
  const { rounds, result } = await runStudy(study, submission.request, runRound);
  return archive(rounds, result);
}
