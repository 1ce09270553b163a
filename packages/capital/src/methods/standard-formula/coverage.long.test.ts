import { mean } from '@tailgrid/numerics';
import { expect, test } from 'vitest';
import { fund } from '../../../../alm/src/testing/funds.ts';
import { runCapital } from '../../testing/run.ts';

const run = (secondaries, seed) =>
  runCapital({ model: { savings: fund({ horizon: 12 }) }, method: { standardFormula: { secondaries } }, seed });

test('the interval holds the SCR of a far larger run about 95 times in 100', async () => {
  const { scr } = await run(200_000, 1000);
  const held = [];
  for (let seed = 0; seed < 100; seed++) {
    const { interval } = await run(1000, seed);
    held.push(Number(interval.low <= scr && scr <= interval.high));
  }
  console.info(`The interval held in ${mean(held)} of the runs.`);
  expect(mean(held)).toBeGreaterThanOrEqual(0.89);
  expect(mean(held)).toBeLessThan(1);
}, 600_000);
