import type { RunPriority, StoredRun, Submission } from '@tailgrid/contracts';
import { type Study, studyNamed } from '@tailgrid/engine';
import { z } from 'zod';

export const submissionSchema: z.ZodType = z.looseObject({
  inputs: z.array(z.unknown()).max(10_000),
  warnings: z.array(z.unknown()).max(10_000),
});

/** Throws `InvalidInput` unless the submission's study accepts it. */
export function workOf(
  submission: Submission,
  studies: readonly Study[],
): Pick<StoredRun, 'workPlanned' | 'workUnit' | 'model'> {
  const study = studyNamed(studies, submission.study);
  const request = study.request.decode(submission.request);
  return { workPlanned: study.plannedWork(request), workUnit: study.workUnit, model: study.modelNeeded?.(request) };
}

export function priorityOr(usual: RunPriority, asked: RunPriority): RunPriority {
  return asked === 'RUN_PRIORITY_UNSPECIFIED' ? usual : asked;
}
