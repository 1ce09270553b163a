import { expect, test } from 'vitest';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { normals, oneRate, read, run } from './testing/run.ts';

const WEEKS = 1000;
const SEEDS = 20;

const SHOCKS = {
  normal: (seed) => normals(seed, WEEKS),
  student(seed) {
    const [z, ...others] = [0, 1, 2, 3, 4, 5].map((owner) => normals(seed, WEEKS, owner));
    return z.map((value, i) => value * Math.sqrt(3 / others.reduce((total, draws) => total + draws[i] ** 2, 0)));
  },
  garch(seed) {
    let variance = 1;
    return normals(seed, WEEKS).map((z) => {
      const shock = z * Math.sqrt(variance);
      variance = 0.05 + 0.25 * shock ** 2 + 0.7 * variance;
      return shock;
    });
  },
};

async function flagsOn(shocks) {
  const counts = { fatTails: 0, notNormal: 0, changingVolatility: 0, autocorrelated: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const { figures } = await run({ seed, history: oneRate(shocks(seed)), model: { stepsPerYear: 52, factors: 1 } });
    for (const flag of Object.keys(counts)) counts[flag] += Number(figures.factors[0].residuals[flag]);
  }
  return counts;
}

// A flag joins at most two tests at 1%, so four false ones in twenty have a chance of 0.0006.
test('normal shocks are rarely flagged', async () => {
  for (const count of Object.values(await flagsOn(SHOCKS.normal))) expect(count).toBeLessThan(4);
});

test('Student shocks are flagged for fat tails, and GARCH shocks for changing volatility', async () => {
  expect((await flagsOn(SHOCKS.student)).fatTails).toBeGreaterThanOrEqual(SEEDS - 1);
  expect((await flagsOn(SHOCKS.garch)).changingVolatility).toBeGreaterThanOrEqual(SEEDS - 1);
});

test.skipIf(withoutShared)('the ECB’s AAA curves calibrate and back-test as exported, given a shift', async () => {
  const history = { folder: shared('data/history/ecb-aaa') };
  await expect(read({ history })).rejects.toThrow(/the 5Y rate is -0.00996219 on .*such as 0.02/);

  const { model, figures, inputWarnings, table } = await run({
    history,
    model: { shift: 0.02 },
    anchored: true,
    horizonSteps: 10,
  });
  expect(inputWarnings).toEqual([]);
  expect([model.tenors, figures.calibration]).toEqual([
    [0.25, 1, 5, 10, 30],
    { from: '2004-09-06', to: '2025-10-02', dates: 5388 },
  ]);
  // From NumPy's eigh and polyfit.
  expect(model.factors.map(({ meanReversion }) => meanReversion)).toEqual(
    [0.0598, 0.35, 1.6995].map((a) => expect.closeTo(a, 4)),
  );
  expect(figures.factors.every(({ residuals }) => residuals.fatTails && residuals.changingVolatility)).toBe(true);
  const rates = table('bands').filter(({ date, series }) => date === '2008-10-10' && !series.startsWith('factor'));
  expect(rates.map(({ observed }) => observed)).toEqual([0.0363707, 0.03115003, 0.03829075, 0.04243184, 0.04520489]);
});
