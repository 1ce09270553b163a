import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { standardError } from '@tailgrid/numerics';
import { expect, test } from 'vitest';
import { MeteredExecutor } from '../methods/budget.ts';
import { modelOf } from '../models/index.ts';
import { capital } from '../study.ts';
import { FreshValuer } from './fresh.ts';

/** Hands `use` a valuer of own funds 10 x1, seen through noise of 3. */
async function withValuer(budget, use) {
  const model = { polynomial: { noise: 3, terms: [{ coefficient: 10, powers: [1] }] } };
  const run = async (request, unmetered) => {
    const executor = new MeteredExecutor(unmetered, budget);
    await use(new FreshValuer(modelOf({ request }), executor), executor);
    return {};
  };
  const submission = { study: 'capital', request: capital.request.encode({ model, method: { full: {} } }) };
  await runLocally({ ...capital, run }, submission, { evaluator: new InlineEvaluator([capital]) });
}

test('each point gets its own count of secondaries, never used before, and all are counted', () =>
  withValuer(1e6, async (valuer, executor) => {
    const round = { label: 'valuing', points: [[1], [-2], [1]], secondaries: [1, 90_000, 1] };
    const [first, second] = [await valuer.value(round), await valuer.value(round)];
    expect(first.map(({ count }) => count)).toEqual([1, 90_000, 1]);
    expect(standardError(first[1], 0)).toBeCloseTo(3 / 300, 3.5);
    expect(Math.abs(first[1].means[0] + 20)).toBeLessThan(0.04);
    expect(new Set([...first, ...second].map(({ means }) => means[0])).size).toBe(6);
    expect(executor.spent).toBe(180_004);
  }));

test('an antithetic pair is one draw', () =>
  withValuer(10, async (valuer) => {
    const [{ count, means }] = await valuer.value({
      label: 'valuing',
      points: [[0.5]],
      secondaries: 10,
      antithetic: true,
    });
    expect([count, means[0]]).toEqual([5, expect.closeTo(5, 12)]);
  }));

test('a round that would pass the budget is refused before it starts', async () => {
  const overspend = (valuer) => valuer.value({ label: 'valuing', points: [[0]], secondaries: 11 });
  await expect(withValuer(10, overspend)).rejects.toThrow('valuing would take the projections to 11, past 10');
});
