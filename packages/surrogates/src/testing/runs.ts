import { readFileSync } from 'node:fs';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { openSettings } from '@tailgrid/tables';
import { expect } from 'vitest';
import { shared } from '../../../../test/support/shared.ts';
import { surrogatesReader } from '../files/index.ts';
import { presentSurrogates } from '../report/index.ts';
import { surrogates } from '../study.ts';

export const QUICK = {
  learningCurve: 0,
  explain: { rows: 30, pairRows: 8, gridPoints: 3, resamples: 0, limeDraws: 100 },
  curves: { lgds: [0.45], maturities: [2.5] },
};

export const encoded = (settings) => surrogatesReader.read(openSettings(settings));

/** From the settings of a run file. */
export async function run(settings) {
  const submission = { study: 'surrogates', request: encoded(settings), inputs: [], warnings: [] };
  const archive = await runLocally(surrogates, submission, { evaluator: new InlineEvaluator([surrogates], 'wasm') });
  const result = surrogates.result.decode(archive.result);
  const presentation = presentSurrogates(surrogates.request.decode(submission.request), result);
  return { ...result, presentation, model: (id) => result.models.find((model) => model.id === id) };
}

export function referenceCase(id) {
  return JSON.parse(readFileSync(shared('reference/irb.json'), 'utf8')).cases.find((one) => one.id === id);
}

/** Every number of a case's expected value, however deep, to the case's own tolerance. */
export function expectCase(actual, { expected, tolerance, id }) {
  if (typeof expected !== 'number') {
    for (const [key, part] of Object.entries(expected))
      expectCase(actual[key], { expected: part, tolerance, id: `${id}.${key}` });
    return;
  }
  const allowed = Math.max(tolerance.abs ?? 0, (tolerance.rel ?? 0) * Math.abs(expected));
  expect(Math.abs(actual - expected), id).toBeLessThanOrEqual(allowed);
}
