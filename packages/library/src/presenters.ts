import { backtestPresenters } from '@tailgrid/backtest/report';
import { presentCapital } from '@tailgrid/capital/report';
import { type Archive, digestOf, studyNamed } from '@tailgrid/engine';
import { exposurePresenters } from '@tailgrid/exposure/report';
import { irbPresenters } from '@tailgrid/irb/report';
import { presentNmrf } from '@tailgrid/nmrf/report';
import { regimePresenters } from '@tailgrid/regimes/report';
import type { Presentation, Presenter } from '@tailgrid/report';
import { scenarioPresenters } from '@tailgrid/scenarios/report';
import { sensitivityPresenters } from '@tailgrid/sensitivity/report';
import { surrogatePresenters } from '@tailgrid/surrogates/report';
import { presentValuation } from '@tailgrid/valuation/report';
import { studies } from './studies.ts';

/** One for each study. */
const presenters: readonly Presenter[] = [
  { name: 'capital', present: presentCapital },
  { name: 'valuation', present: presentValuation },
  { name: 'nmrf', present: presentNmrf },
  ...exposurePresenters,
  ...backtestPresenters,
  ...scenarioPresenters,
  ...sensitivityPresenters,
  ...regimePresenters,
  ...irbPresenters,
  ...surrogatePresenters,
];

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
