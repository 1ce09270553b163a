import type { Submission } from '@tailgrid/contracts';
import { type Archive, type Progress, runLocally, studyNamed } from '@tailgrid/engine';
import { Checkpoint } from './checkpoint.ts';
import { type ModelOptions, modelsFor } from './models/local.ts';
import { prepareOutputFolder, type RunResult, resultOf, writeOutputFolder } from './outputs.ts';
import { studies } from './studies.ts';
import { type ComputeOptions, withThreads } from './threads.ts';

export interface RunOptions extends ComputeOptions, ModelOptions {
  /** The output folder. If a run of the same request was interrupted there, this one goes on from where it stopped. */
  readonly out?: string;
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onResume?(): void;
}

/** Runs a study on this machine, and returns what result.json holds. */
export function run(submission: Submission, options: RunOptions = {}): Promise<RunResult> {
  return runThen(submission, options, async (archive) => {
    if (options.out !== undefined) await writeOutputFolder(archive, options.out);
    return resultOf(archive);
  });
}

/** The checkpoint stays until `deliver` has succeeded, so that a full disk does not cost a long run. */
export async function runThen<Value>(
  submission: Submission,
  options: RunOptions,
  deliver: (archive: Archive) => Promise<Value>,
): Promise<Value> {
  const { out, signal, onProgress, onResume } = options;
  const study = studyNamed(studies, submission.study);
  const models = await modelsFor(submission, options);
  if (out !== undefined) await prepareOutputFolder(out);
  const checkpoint = out === undefined ? undefined : new Checkpoint(out);
  const resumeFrom = await checkpoint?.roundsOf(submission);
  if (resumeFrom) onResume?.();
  try {
    const archive = await withThreads(
      options,
      (evaluator) =>
        runLocally(study, submission, {
          evaluator,
          signal,
          resumeFrom,
          onProgress(progress, state) {
            checkpoint?.offer(state);
            onProgress?.(progress);
          },
        }),
      models,
    );
    const delivered = await deliver(archive);
    await checkpoint?.remove();
    return delivered;
  } catch (error) {
    await checkpoint?.save();
    throw error;
  }
}
