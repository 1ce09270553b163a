import { InvalidInput } from '@tailgrid/contracts';
import { log, mean, normalDensity, normalQuantile } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { referenceBook } from '../../../../../test/support/reference.ts';
import { withoutShared } from '../../../../../test/support/shared.ts';
import { fund } from '../../../../alm/src/testing/funds.ts';
import { presentCapital } from '../../report/index.ts';
import { capital } from '../../study.ts';
import { exactPrimaries } from '../../testing/exact-primaries.ts';
import { runCapital } from '../../testing/run.ts';
import { enrichmentTargets, nearestUnused } from '../forest/enrichment.ts';
import { featuresOf } from '../forest/trees.ts';
import { SignedDistribution } from '../multilevel/distribution.ts';
import { stepSizeOf } from '../splitting/step-size.ts';
import { lowest } from './lowest.ts';

const NAMES = ['accelerator', 'sequential', 'forest', 'splitting', 'multilevel'];
const GUARANTEE = { model: { guarantee: {} }, scr: 22.263578 };
const Z = normalQuantile(0.995);

const requestOf = (fields) => capital.request.decode(capital.request.encode(fields));
const polynomial = (terms, noise = 0) => ({
  polynomial: { terms: terms.map(([coefficient, ...powers]) => ({ coefficient, powers })), noise },
});
/** Own funds are normal, with a standard deviation of 10. */
const plane = (noise) =>
  polynomial(
    [
      [100, 0, 0],
      [6, 1, 0],
      [8, 0, 1],
    ],
    noise,
  );
const quick = (name, settings) => ({
  [name]: { ...(name === 'forest' && { trees: 10, addedPoints: 2 }), ...settings },
});
const meanAndError = (values) => {
  const centre = mean(values);
  return { centre, error: Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / (values.length - 1)) };
};

describe.each(NAMES)('%s', (name) => {
  test('finds the SCR and the expected shortfall of a normal law through noise', async () => {
    const method = quick(name, { budget: 200_000, antithetic: false });
    const { scr, expectedShortfall, errors, interval } = await runCapital({ model: plane(15), method });
    const error = Math.hypot(errors.outer, errors.inner);
    expect(interval.high - interval.low).toBeLessThan(0.3 * scr);
    expect(Math.abs(scr - 10 * Z)).toBeLessThan(4 * error);
    expect(Math.abs(expectedShortfall - (10 * normalDensity(Z)) / 0.005)).toBeLessThan(5 * error);
  });

  test('keeps to its budget on the savings fund, with the same bits on both back ends', async () => {
    const fields = { model: { savings: fund({ horizon: 9 }) }, level: 0.95, method: quick(name, { budget: 6000 }) };
    const result = await runCapital(fields);
    expect(result.projections).toBeLessThanOrEqual(6000);
    expect(result.errors.inner).toBeGreaterThan(0);
    expect(await runCapital(fields, 'js')).toEqual(result);
    expect(presentCapital(requestOf(fields), result).figures).toHaveProperty(
      { splitting: 'splitting.steps', multilevel: 'multilevel.levels.1' }[name] ?? 'screening.rank',
    );
  });

  test.each(['guarantee', 'participating'])('names the least budget on %s, and that one runs', async (kind) => {
    const fieldsWith = (budget) => ({ model: { [kind]: {} }, method: quick(name, { budget }) });
    const plan = (budget) => capital.plannedWork(requestOf(fieldsWith(budget)));
    const refusal = await (async () => plan(10))().catch((error) => error);
    expect(refusal).toBeInstanceOf(InvalidInput);
    const least = Number(/at least (\d+)/.exec(refusal.message)[1]);
    expect(() => plan(least - 1)).toThrow(InvalidInput);
    expect((await runCapital(fieldsWith(least))).projections).toBeLessThanOrEqual(least);
  });

  test('gives own funds that never move exactly', async () => {
    const result = await runCapital({ model: polynomial([[96, 0]]), method: quick(name, { budget: 20_000 }) });
    expect([result.scr, result.interval.low, result.interval.high, result.expectedShortfall]).toEqual([4, 4, 4, 4]);
  });

  test('never overspends, whatever the budget and the level', async () => {
    const check = async (budget, level, antithetic) => {
      const fields = { model: plane(20), level, method: quick(name, { budget, antithetic }) };
      const { projections, scr, interval } = await runCapital(fields);
      expect(projections).toBeLessThanOrEqual(budget);
      expect(interval.low <= scr && scr <= interval.high).toBe(true);
    };
    const anyRun = [fc.integer({ min: 12_000, max: 30_000 }), fc.constantFrom(0.5, 0.9, 0.99), fc.boolean()];
    await fc.assert(fc.asyncProperty(...anyRun, check), { seed: 1, numRuns: 5 });
  });
});

describe('screening', () => {
  test.each(NAMES.slice(0, 3))(
    '%s finds the exact quantile of its own primaries within 2% of the SCR',
    async (name) => {
      const fields = { model: GUARANTEE.model, method: quick(name) };
      const { quantile, screening, warnings } = await runCapital(fields);
      expect([screening.primaries, screening.rank, warnings]).toEqual([10_000, 50, []]);
      const exact = exactPrimaries(requestOf(fields), 10_000)[49].ownFunds;
      expect(Math.abs(quantile - exact)).toBeLessThan(0.02 * GUARANTEE.scr);
    },
  );

  test.each([
    ['accelerator', {}],
    ['forest', { semiOblique: false, enrichment: 'nearest', sequential: true }],
    ['forest', { degree: 3, nearestPrimaries: true }],
  ])('without noise, %s with %o finds the very worst primaries, and values few', async (name, settings) => {
    const fields = { model: plane(0), method: quick(name, { budget: 50_000, primaries: 2000, ...settings }) };
    const { tail, screening } = await runCapital(fields);
    const worst = exactPrimaries(requestOf(fields), 2000).slice(0, 10);
    expect(tail.map(({ primary }) => primary)).toEqual(worst.map(({ primary }) => primary));
    expect(screening.screened).toBeLessThan(500);
  });

  test('the sensitivities of a plane are its slopes', async () => {
    const { screening } = await runCapital({ model: plane(5), method: { accelerator: { budget: 20_000 } } });
    expect(screening.sensitivities).toEqual([expect.closeTo(6, 9), expect.closeTo(8, 9)]);
  });

  test('a poor forest widens its zone, and warns if the budget stops that', async () => {
    const run = (settings) =>
      runCapital({ model: plane(0), method: { forest: { points: 9, trees: 1, enrichment: 'none', ...settings } } });
    expect((await run({})).screening.screened).toBeGreaterThan(150);
    const { screening, warnings } = await run({ screeningSecondaries: 1400 });
    expect(screening.settled).toBe(false);
    expect(warnings.join()).toContain('still changing');
  });

  test('beyond three factors, the forest learns from as many points as it is given', async () => {
    const model = polynomial([[10, 1, 0, 0, 0, 0]]);
    const { screening } = await runCapital({ model, method: quick('forest', { budget: 30_000, points: 100 }) });
    expect(screening.calibrationPoints).toBe(102);
  });

  test('trees cut on monomials, sums and differences', () => {
    expect([...featuresOf(2, { semiOblique: true, degree: 2 })([2, 5])].sort((a, b) => a - b)).toEqual([
      -3, 2, 4, 5, 7, 10, 25,
    ]);
  });

  test('enrichment aims at the risky point that is worst ranked, or halfway to its neighbour', () => {
    const calibration = Array.from({ length: 100 }, (_, i) => ({ draws: [i * i], ownFunds: i }));
    const predicted = calibration.map((_, i) => (i === 7 ? 0.5 : i));
    expect(enrichmentTargets(calibration, predicted, { count: 1, midpoint: false })).toEqual([[49]]);
    expect(enrichmentTargets(calibration, predicted, { count: 1, midpoint: true })).toEqual([[42.5]]);
    expect(nearestUnused([[0], [1], [2], [9]], [[1], [1]], [0])).toEqual([1, 2]);
  });

  test('the lowest values come as a stable sort gives them', () => {
    const check = (values, count) =>
      expect(lowest(values, count)).toEqual([...values.keys()].sort((a, b) => values[a] - values[b]).slice(0, count));
    const property = fc.property(
      fc.array(fc.integer({ min: -5, max: 5 })),
      fc.nat(12),
      (...given) => void check(...given),
    );
    fc.assert(property, { seed: 1 });
  });
});

describe('splitting', () => {
  test.skipIf(withoutShared)('one particle a round takes the published number of steps', async () => {
    const { splittingSteps } = referenceBook('capital');
    expect(splittingSteps).toHaveLength(2);
    for (const { particles, steps } of splittingSteps) {
      const method = { splitting: { budget: 20_000, particles, replaced: 1, moves: 20 } };
      expect((await runCapital({ model: plane(0), method })).splitting.steps).toBe(steps);
    }
  });

  test.each([
    { step: 'fixed', sigma: 0.9 },
    { step: 'acceptance' },
    { step: 'fixed', localForm: false, moves: 8, budget: 40_000 },
  ])('with %o, the mean over seeds is the true SCR, though the noise is large', async (settings) => {
    const splitting = { budget: 12_000, particles: 100, replaced: 40, moves: 20, antithetic: false, ...settings };
    const scrs = [];
    for (let seed = 0; seed < 16; seed++)
      scrs.push((await runCapital({ model: plane(15), method: { splitting }, seed })).scr);
    const { centre, error } = meanAndError(scrs);
    expect(error).toBeLessThan(0.015 * centre);
    expect(Math.abs(centre - 10 * Z)).toBeLessThan(4 * error);
  });

  test('tuning reaches its acceptance rate, and the descent runs past the quantile', async () => {
    const method = { splitting: { budget: 20_000, acceptanceRate: 0.6 } };
    const { rounds } = (await runCapital({ model: plane(0), method })).splitting;
    expect(mean(rounds.slice(20).map(({ acceptanceRate }) => acceptanceRate))).toBeCloseTo(0.6, 1);
    expect(log(rounds.at(-1).probability)).toBeLessThan(log(0.005) - 0.4);
  });

  test.each([{ step: 'fixed', sigma: 10, moves: 1 }, { step: 'fixed', sigma: 0.01 }, { step: 'variance' }])(
    'with %o, copies stay near their parents, and a warning says so',
    async (settings) => {
      const method = { splitting: { budget: 20_000, ...settings } };
      expect((await runCapital({ model: plane(0), method })).warnings.join()).toContain('too near their parents');
    },
  );

  test.each([0, 1, 2, 3])(
    'where own funds are flat in most years, a warning says not to rely on it: seed %i',
    async (seed) => {
      const model = { guarantee: { maturity: 1, strike: 68, share: 0 } };
      const { warnings } = await runCapital({ model, method: { splitting: { budget: 20_000 } }, seed });
      expect(warnings.join()).toContain('cannot cross a plateau');
    },
  );

  test('the step from the variance spreads a point as widely as the survivors, and is capped', () => {
    const survivors = [-1, 1].map((sign) => ({ draws: [0.6 * sign, 3 * sign], ownFunds: 0 }));
    const spreads = stepSizeOf({ step: 'variance', moves: 60 })(survivors).map((sigma) => 1 - (1 + sigma ** 2) ** -60);
    expect(spreads).toEqual([expect.closeTo(0.36, 10), expect.closeTo(0.99, 10)]);
  });
});

describe('multilevel', () => {
  test('it removes a bias that is a fifth of the SCR at the first level', async () => {
    const multilevel = { budget: 60_000, secondaries: 4, levels: 3, antithetic: false };
    const scrs = [];
    for (let seed = 0; seed < 12; seed++)
      scrs.push((await runCapital({ model: plane(14), level: 0.95, method: { multilevel }, seed })).scr);
    const { centre, error } = meanAndError(scrs);
    expect(error).toBeLessThan(0.015 * centre);
    expect(Math.abs(centre - 10 * normalQuantile(0.95))).toBeLessThan(4 * error);
  });

  test('one level alone gives the plain quantile and tail mean', () => {
    const distribution = new SignedDistribution([{ weight: 1, primaries: [7, 1, 4, 9, 2].map((value) => [value]) }]);
    expect(distribution.quantile(0.6)).toBe(4);
    expect(distribution.tailMean(0.6)).toBeCloseTo(7 / 3, 12);
  });
});

test.each([
  [{ splitting: { step: 'variance', sigma: 1 } }, 'sigma: has no use with the step variance'],
  [{ splitting: { replaced: 31 } }, 'replaced: must be from 1 to 30 with 60 particles'],
  [{ forest: { enrichment: 'none', addedPoints: 5 } }, 'addedPoints: has no use without enrichment'],
  [{ sequential: { screeningSecondaries: 7 } }, 'screeningSecondaries'],
])('%o is refused', (method, message) => {
  expect(() => capital.plannedWork(requestOf({ model: plane(0), method }))).toThrow(message);
});
