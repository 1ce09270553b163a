import { readFileSync } from 'node:fs';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { shared, withoutShared } from '../../../../test/support/shared.ts';
import { capital } from '../study.ts';

/** The result of a request, computed on this thread. */
export async function runCapital({ model, full, ...rest }, backend = 'wasm') {
  const request = capital.request.encode({ model, method: { full }, ...rest });
  const submission = { study: 'capital', request, inputs: [], warnings: [] };
  const archive = await runLocally(capital, submission, { evaluator: new InlineEvaluator([capital], backend) });
  return capital.result.decode(archive.result);
}

/** The benchmarks with known answers, each with its model as a request has it; the polynomials with this noise. */
export function benchmarks(noise) {
  const { cases } = withoutShared ? { cases: [] } : JSON.parse(readFileSync(shared('reference/capital.json'), 'utf8'));
  return Object.fromEntries(
    cases.map(({ name, model: { name: kind, ...settings }, expected, tolerance }) => [
      name,
      { model: { [kind]: kind === 'polynomial' ? { ...settings, noise } : settings }, expected, tolerance },
    ]),
  );
}

export const BENCHMARK_NAMES = ['two-factor', 'four-factor', 'guarantee', 'participating'];

/** How an interval does over many seeds. `width` is its mean width over that which the estimates' spread needs. */
export async function coverage(model, full, trueScr, seeds) {
  const results = [];
  for (let seed = 0; seed < seeds; seed++) results.push(await runCapital({ model, full, seed }));
  const meanOf = (of) => results.reduce((sum, result) => sum + of(result), 0) / seeds;
  const meanScr = meanOf(({ scr }) => scr);
  const spread = Math.sqrt(meanOf(({ scr }) => (scr - meanScr) ** 2));
  return {
    held: meanOf(({ interval }) => Number(interval.low <= trueScr && trueScr <= interval.high)),
    width: meanOf(({ interval }) => interval.high - interval.low) / (2 * 1.96 * spread),
    bias: meanScr / trueScr - 1,
    spread: spread / trueScr,
  };
}
