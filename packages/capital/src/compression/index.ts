import type { CapitalResult } from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import type { CapitalRequest } from '../request.ts';
import {
  compressibleModelOf,
  compressionStep,
  executorOn,
  needsCompression,
  onCompressedBook,
  requestOn,
} from './compressed-book.ts';
import { compressionWarnings, TRIAL_PROJECTIONS, trialTask, tryCompression } from './trial.ts';

export { requestOn };

type CapitalStudy = Study<CapitalRequest, CapitalResult>;

const LIFE_SHOCKS_UNTRIED =
  'The policies that a life shock hurts were sought among the representatives, which the error of compression does not cover: check the life module against a run without model.compression.';

/** The study, able also to choose representative model points, to run on them, and to measure the error of that. */
export function withCompression(study: CapitalStudy): CapitalStudy {
  return {
    ...study,
    tasks: [...study.tasks, ...study.tasks.map(onCompressedBook), compressionStep, trialTask],
    plannedWork: (request) => study.plannedWork(request) + (needsCompression(request) ? TRIAL_PROJECTIONS : 0),

    async run(request, executor) {
      if (!needsCompression(request)) return study.run(request, executor);
      const book = await compressionStep.runOn(executor, { label: 'choosing representative model points' }, {});
      const result = await study.run(requestOn(book, request), executorOn(book, executor));
      const compression = await tryCompression(book, request, executor);
      const { tolerance } = compressibleModelOf(request).compression;
      return {
        ...result,
        compression,
        warnings: [
          ...compressionWarnings(compression, result.scr, tolerance),
          ...(result.standardFormula ? [LIFE_SHOCKS_UNTRIED] : []),
          ...result.warnings,
        ],
      };
    },
  };
}
