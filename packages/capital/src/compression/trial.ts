import {
  COMPRESSION_STRESSES,
  cohortsOf,
  compressedModel,
  FundProjector,
  openingOf,
  outlookAfter,
  ownFundsAtOneYear,
  type SavingsModel,
  shocksPerProjection,
} from '@tailgrid/alm';
import {
  type CompressedBook,
  type CompressionMoments,
  type CompressionResult,
  type CompressionTrial,
  codecOf,
  type Span,
} from '@tailgrid/contracts';
import type { Executor, Task, Workspace } from '@tailgrid/engine';
import { Draws, loadInTurn } from '@tailgrid/market';
import { noMoments, pooled, standardError, sum } from '@tailgrid/numerics';
import { PURPOSE } from '../nested/scenarios.ts';
import type { CapitalRequest } from '../request.ts';
import { compressibleModelOf } from './compressed-book.ts';

const STRESSES = Object.entries(COMPRESSION_STRESSES);
/** Few will do, since the two books see the same ones and most of the noise cancels. */
const [BATCHES, SECONDARIES_PER_BATCH] = [8, 32];
const PROJECTIONS_PER_BATCH = 2 * STRESSES.length * SECONDARIES_PER_BATCH;
export const TRIAL_PROJECTIONS = BATCHES * PROJECTIONS_PER_BATCH;
/** Of the reserves. A smaller move in own funds is rounding error, and no yardstick. */
const LEAST_MOVE = 1e-9;

/** Values the book and its representatives under each stress. */
export async function tryCompression(
  book: CompressedBook,
  request: CapitalRequest,
  executor: Executor<CapitalRequest>,
): Promise<CompressionResult> {
  const moments = await executor.run(trialTask, {
    label: 'measuring the error of compression',
    batches: BATCHES,
    initial: noMoments(0),
    batchAt: (i) => ({ book, secondaries: { first: i * SECONDARIES_PER_BATCH, end: (i + 1) * SECONDARIES_PER_BATCH } }),
    workAt: () => PROJECTIONS_PER_BATCH,
  });
  const stresses = STRESSES.map(([name], i) => ({
    name,
    ownFunds: moments.means[2 * i],
    error: moments.means[2 * i + 1],
    standardError: standardError(moments, 2 * i + 1) as number,
  }));
  const reserves = sum(book.representatives.map(({ reserve }) => reserve));
  const move = Math.max(
    LEAST_MOVE * reserves,
    ...stresses.map(({ ownFunds }) => Math.abs(ownFunds - stresses[0].ownFunds)),
  );
  const error = Math.max(...stresses.map((stress) => Math.abs(stress.error)));
  return {
    distinctPoints: cohortsOf(compressibleModelOf(request)).length,
    representatives: book.representatives,
    stresses,
    error,
    relativeError: error / move,
    projections: TRIAL_PROJECTIONS,
  };
}

/** The interval on the SCR covers simulation error alone, so this error is also held against the SCR itself. */
export function compressionWarnings(
  { error, relativeError }: CompressionResult,
  scr: number,
  tolerance: number,
): string[] {
  const ofScr = scr > 0 ? error / scr : 0;
  if (Math.max(relativeError, ofScr) <= tolerance) return [];
  const size =
    ofScr > relativeError
      ? `${(100 * ofScr).toFixed(1)}% of the SCR`
      : `${(100 * relativeError).toFixed(1)}% of the largest move under stress`;
  return [
    `Compression changes own funds under stress by up to ${size}, which the interval leaves out: raise model.compression.points.`,
  ];
}

export const trialTask: Task<CapitalRequest, CompressionTrial, CompressionMoments, CompressionMoments> = {
  name: 'compression-trial',
  batch: codecOf('CompressionTrial'),
  partial: codecOf('CompressionMoments'),
  total: codecOf('CompressionMoments'),
  evaluate,
  fold: pooled,
};

/** Own funds today, by secondary and then by stress. */
type StressedValues = (secondaries: Span) => number[][];

function stressedValuesOf(model: SavingsModel, { request, backend }: Workspace<CapitalRequest>): StressedValues {
  const opening = openingOf(model);
  const fund = new FundProjector(opening, ownFundsAtOneYear, backend);
  const outlooks = STRESSES.map(([, stress]) => ({ ...outlookAfter(opening, stress), settledYears: 0 }));
  const stream = { seed: request.seed, purpose: PURPOSE.compressionTrial, owner: 0 };
  return (span) => {
    const rows: number[][] = [];
    for (const _ of loadInTurn(fund, { stream, antithetic: true, shocksEach: shocksPerProjection(opening) }, span)) {
      const byStress = outlooks.map((outlook) => fund.project(outlook));
      for (const i of byStress[0].keys()) rows.push(byStress.map((values) => values[i] * opening.discountFactors[1]));
    }
    return rows;
  };
}

function wholeBookOf(workspace: Workspace<CapitalRequest>): StressedValues {
  return stressedValuesOf(compressibleModelOf(workspace.request), workspace);
}

function evaluate(batch: CompressionTrial, workspace: Workspace<CapitalRequest>): CompressionMoments {
  const { book, secondaries } = batch as Required<CompressionTrial>;
  const compressed = compressedModel(compressibleModelOf(workspace.request), book.representatives);
  const [exact, rough] = [workspace.once(wholeBookOf), stressedValuesOf(compressed, workspace)].map((valuesOn) =>
    valuesOn(secondaries),
  );
  const measures = exact.flatMap((row, i) =>
    row.flatMap((ownFunds, stress) => [ownFunds, rough[i][stress] - ownFunds]),
  );
  const draws = new Draws(2 * STRESSES.length, true);
  draws.add(secondaries.first, Float64Array.from(measures));
  return draws.moments;
}
