import { expect, test } from 'vitest';
import { costEstimateOf } from './estimate.ts';

const round = (batches, work, cpuSeconds, warmUpSeconds = 0) => ({ batches, work, cpuSeconds, warmUpSeconds });

test('more cores shorten a round only until each has one batch, and never a warm-up or a step', () => {
  const sample = { rounds: [round(10, 100, 22, 2), round(1, 0, 5)], complete: true, workPlanned: 150 };
  expect(costEstimateOf(sample, 'paths', [1, 4, 1000])).toMatchObject({
    cpuSeconds: 27,
    durations: [{ seconds: 27 }, { seconds: 2 + 3 * 2 + 5 }, { seconds: 2 + 2 + 5 }],
    unreached: { work: 0 },
    warnings: [],
  });
});

test('work that was not reached is counted at the pace of the largest round, and said to be', () => {
  const sample = { rounds: [round(1, 10, 9), round(10, 100, 20)], complete: false, workPlanned: 440 };
  expect(costEstimateOf(sample, 'paths', [2])).toMatchObject({
    cpuSeconds: 29 + 66,
    durations: [{ seconds: 9 + 10 + 33 }],
    unreached: { work: 330, cpuSeconds: 66 },
    warnings: [expect.stringContaining('75% of the paths'), expect.stringContaining('such as a fit')],
  });
});
