import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InlineEvaluator } from './evaluator.ts';
import { sampleRun, spreadOver } from './sample-run.ts';
import { append, digits, submissionOf } from './testing/digits.ts';

/** Samples rounds whose batches say what they cost, on a clock that only they advance. The first costs 3 s more. */
function sample(rounds, seconds) {
  let clock = 0;
  const evaluate = ({ cost }) => {
    clock += cost + (clock === 0 ? 3 : 0);
    return '';
  };
  const task = { ...append, evaluate };
  const study = {
    ...digits,
    tasks: [task],
    plannedWork: () => rounds.reduce((sum, { batches, work = 1 }) => sum + batches * work, 0),
    async run(_request, executor) {
      for (const { batches, work = 1, costAt } of rounds) {
        const batchAt = (index) => ({ cost: costAt(index) });
        await executor.run(task, { label: 'a', batches, initial: '', batchAt, workAt: () => work });
      }
      return { warnings: [] };
    },
  };
  const options = { evaluator: new InlineEvaluator([study]), seconds, cpuSeconds: () => clock };
  return sampleRun(study, submissionOf({}), options).then((outcome) => ({ ...outcome, spent: clock }));
}

test('a long round is predicted from a few batches, with its warm-up counted once', async () => {
  const { rounds, complete, spent } = await sample([{ batches: 1000, costAt: () => 1 }], 10);
  expect(rounds).toMatchObject([{ batchesTimed: 7, cpuSeconds: 1003, warmUpSeconds: 3 }]);
  expect({ complete, spent }).toEqual({ complete: false, spent: 10 });
});

test('a cost that grows through a round is not taken from its beginning', async () => {
  const { rounds } = await sample([{ batches: 1000, costAt: (index) => index / 500 }], 20);
  expect(Math.abs(rounds[0].cpuSeconds / 1002 - 1)).toBeLessThan(0.1);
});

test('a small first round is finished, to reach the large one behind it', async () => {
  const { rounds } = await sample(
    [
      { batches: 16, costAt: () => 1 },
      { batches: 1000, costAt: () => 0.5 },
    ],
    5,
  );
  expect(rounds).toMatchObject([
    { batchesTimed: 16, cpuSeconds: 19 },
    { batchesTimed: 4, cpuSeconds: 500 },
  ]);
});

test('a run that fits in the time is measured whole, steps that do no work included', async () => {
  const { rounds, complete } = await sample(
    [
      { batches: 2, costAt: () => 1 },
      { batches: 1, work: 0, costAt: () => 7 },
    ],
    60,
  );
  expect([complete, ...rounds.map(({ cpuSeconds }) => cpuSeconds)]).toEqual([true, 5, 7]);
});

test('a study of very many small rounds is left after four times the time', async () => {
  expect(await sample(Array(1000).fill({ batches: 1, costAt: () => 1 }), 5)).toMatchObject({
    complete: false,
    spent: 20,
  });
});

test('a spread holds every index once', () => {
  const property = fc.property(fc.integer({ min: 1, max: 300 }), (count) => {
    expect([...spreadOver(count)].sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
  });
  fc.assert(property, { seed: 1, examples: [[1], [2]] });
});
