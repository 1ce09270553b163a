import { type Archive, digestOf, studyNamed } from '@tailgrid/engine';
import type { Presentation, Presenter } from '@tailgrid/report';
import { presentSensitivity } from '@tailgrid/sensitivity/report';
import { studies } from './studies.ts';
import { sweepablePresenters } from './sweepable-presenters.ts';

const presenters: readonly Presenter[] = [...sweepablePresenters, { name: 'sensitivity', present: presentSensitivity }];

/** A finished run, decoded. */
export interface PresentedRun extends Pick<Archive, 'submission' | 'provenance'> {
  readonly presentation: Presentation;
  readonly digest: string;
  /** The submission's, then the result's. */
  readonly warnings: string[];
}

export function presented({ submission, provenance, result: encoded, digest: recorded }: Archive): PresentedRun {
  const study = studyNamed(studies, submission.study);
  const digest = digestOf(study, encoded);
  if (recorded !== undefined && recorded !== digest) {
    throw new Error(`the result has the digest ${digest}, and its cluster recorded ${recorded}`);
  }
  const result = study.result.decode(encoded);
  return {
    submission,
    provenance,
    presentation: studyNamed(presenters, study.name).present(study.request.decode(submission.request), result),
    digest,
    warnings: [...new Set([...submission.warnings, ...result.warnings])],
  };
}
