import { mean, sum } from '@tailgrid/numerics';
import { expect, test } from 'vitest';
import { densityErrors, gaussianPairs, gumbel } from '../testing/copulas.ts';
import { mice, mine } from './index.ts';

const options = { stream: { seed: 1, purpose: 0, owner: 0 } };

test.each([0, 0.5, 0.9])('both estimators find the information of 2,000 Gaussian pairs of correlation %f', (rho) => {
  const pairs = gaussianPairs(rho, 2000, 1);
  const information = -Math.log(1 - rho * rho) / 2;
  expect(Math.abs(mine(...pairs, options).information - information)).toBeLessThan(0.08);
  expect(Math.abs(mice(...pairs, options).density.information - information)).toBeLessThan(0.1);
});

test('MINE does not learn a small independent sample by heart', () => {
  expect(mine(...gaussianPairs(0, 100, 1), options).information).toBeLessThan(0.05);
});

test("MICE learns Gumbel's density, with uniform margins and more information in the upper tail", () => {
  const { density, simulated } = mice(...gumbel(2).sample(2000, 1), options);
  // The errors that Cortes (2023) reports at this size.
  const { whole, centre } = densityErrors(density, gumbel(2).density);
  expect(whole).toBeLessThan(0.204);
  expect(centre).toBeLessThan(0.125);

  for (const ranks of simulated) expect(mean(ranks.map((rank) => Number(rank < 0.3)))).toBeCloseTo(0.3, 3);
  const grid = density.grid(100);
  for (const row of [10, 50, 90]) expect(mean(grid.subarray(100 * row, 100 * row + 100))).toBeCloseTo(1, 1);

  const bands = density.localInformation([0, 0.1, 0.9, 1]);
  expect(sum(bands)).toBeCloseTo(density.information, 12);
  expect(bands[2]).toBeGreaterThan(bands[0]);
});

test('a variable and its copy, or a constant, give finite information', () => {
  const [x] = gaussianPairs(0, 200, 1);
  expect(mice(x, x, options).density.information).toSatisfy((nats) => nats > 1.5 && nats < 10);
  expect(
    mine(
      x,
      x.map(() => 1),
      options,
    ).information,
  ).toBeLessThan(0.05);
});
