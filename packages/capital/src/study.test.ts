import { ComputationFailed, digestOf, workspaceFor } from '@tailgrid/engine';
import { noMoments, observe, standardError } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withoutShared } from '../../../test/support/shared.ts';
import { fund } from '../../alm/src/testing/funds.ts';
import { explainScenario } from './explain.ts';
import { nestedTask } from './nested/rounds.ts';
import { capital } from './study.ts';
import { BENCHMARK_NAMES, benchmarks, runCapital } from './testing/run.ts';

const Z = 2.5758293035489;
const term = (coefficient, ...powers) => ({ coefficient, powers });
const linear = (noise = 0) => ({ polynomial: { noise, terms: [term(100, 0, 0), term(12, 1, 0), term(-5, 0, 1)] } });
const savings = {
  savings: fund({
    riskFactors: ['rateLevel', 'equity', 'volatility'].map((name, i) => ({ name, volatility: [0.005, 0.2, 0.1][i] })),
  }),
};
const requestOf = (model, full) => capital.request.decode(capital.request.encode({ model, method: { full } }));

test('the quantile is the ceil(0.005 N)-th smallest, and the shortfall is the mean up to it', async () => {
  const result = await runCapital({ model: { guarantee: {} }, full: { primaries: 10_000, secondaries: 8 } });
  const worst = result.ownFunds1.toSorted((a, b) => a - b).slice(0, 50);
  expect(result.quantile).toBe(worst[49]);
  expect(result.tail.map(({ ownFunds }) => ownFunds)).toEqual(worst);
  expect(result.scr).toBeCloseTo(result.ownFunds0 - Math.exp(-0.02) * worst[49], 12);
  expect(result.expectedShortfall).toBeCloseTo(
    result.ownFunds0 - (Math.exp(-0.02) * worst.reduce((a, b) => a + b)) / 50,
    12,
  );
  expect(result.projections).toBe(80_000);
});

describe.skipIf(withoutShared).each(BENCHMARK_NAMES)('the benchmark %s', (name) => {
  test('has the reference own funds, and its SCR lies in a narrow interval', async () => {
    const { model, expected, tolerance } = benchmarks(0)[name];
    const full = model.polynomial
      ? { primaries: 2 ** 17, secondaries: 1 }
      : { primaries: 2 ** 13, secondaries: 4096, antithetic: true };
    const { ownFunds0, interval, expectedShortfall } = await runCapital({ model, full: { ...full, sobol: true } });
    expect(Math.abs(ownFunds0 - expected.ownFunds0)).toBeLessThan(tolerance);
    expect(interval.low).toBeLessThan(expected.scr);
    expect(interval.high).toBeGreaterThan(expected.scr);
    expect(interval.high - interval.low).toBeLessThan(0.15 * expected.scr);
    if (expected.tailMean) expect(expectedShortfall / (100 - expected.tailMean)).toBeCloseTo(1, 1.7);
  });
});

test('Sobol primaries have less than half the error of random ones', async () => {
  const errorOf = async (sobol) => {
    let squares = 0;
    for (let seed = 0; seed < 40; seed++) {
      squares +=
        ((await runCapital({ seed, model: linear(), level: 0.95, full: { primaries: 4096, secondaries: 1, sobol } }))
          .scr -
          13 * 1.6448536) **
        2;
    }
    return Math.sqrt(squares / 40);
  };
  expect(await errorOf(true)).toBeLessThan((await errorOf(false)) / 2);
});

test('antithetic pairs cancel noise that is linear in the shocks', async () => {
  const full = { primaries: 1000, secondaries: 10, antithetic: true, sharedSecondaries: false };
  const [noisy, exact] = await Promise.all([30, 0].map((noise) => runCapital({ model: linear(noise), full })));
  expect(noisy.scr).toBeCloseTo(exact.scr, 10);
  expect(noisy.errors.inner).toBeCloseTo(0, 10);
});

test('the jackknife finds the bias that normal noise is known to add, and takes it off', async () => {
  const full = { primaries: 8192, secondaries: 8, sobol: true, sharedSecondaries: false };
  const run = (seed, jackknife) => runCapital({ seed, level: 0.95, model: linear(15), full: { ...full, jackknife } });
  const scrWith = (secondaries) => 1.6448536 * Math.sqrt(13 ** 2 + 15 ** 2 / secondaries);
  const moments = noMoments(2);
  for (let seed = 0; seed < 30; seed++) {
    const { errors, scr } = await run(seed, true);
    observe(moments, [errors.bias, scr]);
  }
  for (const [i, expected] of [scrWith(4) - scrWith(8), 2 * scrWith(8) - scrWith(4)].entries()) {
    expect(standardError(moments, i)).toBeLessThan(0.06);
    expect(Math.abs(moments.means[i] - expected)).toBeLessThan(3 * standardError(moments, i));
  }
  const [plain, corrected] = [await run(0, false), await run(0, true)];
  expect(corrected.scr).toBeCloseTo(plain.scr - plain.errors.bias, 10);
  expect(corrected.expectedShortfall).toBeLessThan(plain.expectedShortfall);
});

test('the shift that shared secondaries give every primary is in the inner error', async () => {
  const { errors } = await runCapital({ model: linear(30), full: { primaries: 1000, secondaries: 900 } });
  // 32 groups estimate a standard error to about an eighth.
  expect(Math.abs(errors.inner / (30 / Math.sqrt(900)) - 1)).toBeLessThan(3 / 8);
  expect(errors.bias).toBeCloseTo(0, 9);
});

test('an interval that cannot be trusted comes with a warning', async () => {
  const { warnings } = await runCapital({ model: linear(1), full: { primaries: 300, secondaries: 1 } });
  expect(warnings).toEqual([
    expect.stringContaining('primaries are too few'),
    expect.stringContaining('cannot measure the inner error'),
  ]);
  const biased = await runCapital({
    model: linear(100),
    full: { primaries: 5000, secondaries: 8, sharedSecondaries: false },
  });
  expect(biased.warnings).toEqual([expect.stringContaining('use more secondaries')]);
});

test.each([true, false])('however a round is cut into batches, its total is the same (shared: %s)', (shared) => {
  const workspace = workspaceFor(requestOf(savings, {}), 'wasm');
  const secondaries = { count: 70, antithetic: true, shared };
  const totalOf = (primariesEach, groupsEach) => {
    let total = { secondaries, ownFunds: [], pending: [], worst: [], keep: 12 };
    for (let first = 0; first < 12; first += primariesEach) {
      for (let group = 0; group < 32; group += groupsEach) {
        const spans = {
          primaries: { first, end: Math.min(12, first + primariesEach) },
          groups: { first: group, end: Math.min(32, group + groupsEach) },
        };
        total = nestedTask.fold(
          total,
          nestedTask.evaluate({ secondaries, ...spans, factors: [], sobol: false }, workspace),
        );
      }
    }
    return total;
  };
  const whole = totalOf(12, 32);
  expect(new Set(whole.ownFunds).size).toBe(12);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 32 }), (primaries, groups) => {
      expect(totalOf(primaries, groups)).toEqual(whole);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test.each([linear(30), { guarantee: {} }, { participating: {} }, savings])(
  'back ends give one digest, and seeds do not: model %#',
  async (model) => {
    const digest = async (seed, backend) =>
      digestOf(
        capital,
        capital.result.encode(
          await runCapital({ seed, model, attribution: true, full: { primaries: 50, secondaries: 37 } }, backend),
        ),
      );
    expect(await digest(0, 'js')).toBe(await digest(0, 'wasm'));
    expect(await digest(1, 'wasm')).not.toBe(await digest(0, 'wasm'));
  },
);

test.each([true, false])(
  "every projection is counted, today's and the attribution's too (shared: %s)",
  async (sharedSecondaries) => {
    const full = { primaries: 200, secondaries: 32, sharedSecondaries };
    const { projections, valuation } = await runCapital({ model: savings, attribution: true, full });
    expect(valuation.draws).toBe(sharedSecondaries ? 32 : 64);
    expect(projections).toBe(200 * 32 + (sharedSecondaries ? 32 : 64) + 1 + (1 + 3 * 20) * 32);
    expect(capital.plannedWork({ ...requestOf(savings, full), attribution: true })).toBe(projections);
  },
);

test('with no risk and no volatility, a year changes nothing: the SCR is zero, and options cost nothing', async () => {
  const model = fund({
    riskFactors: [{ name: 'mortality', volatility: 0 }],
    riskNeutral: { rateVolatility: 0, equityVolatility: 0, propertyVolatility: 0 },
  });
  const { scr, valuation, ownFunds0 } = await runCapital({
    model: { savings: model },
    full: { primaries: 10, secondaries: 4 },
  });
  expect(scr).toBeCloseTo(0, 9);
  expect(valuation.costOfOptions).toBeCloseTo(0, 9);
  expect(valuation.netAssets).toBe(610 + 680 + 200 + 140 + 120 - 1600 - 39);
  expect(valuation.netAssets + valuation.valueInForce).toBeCloseTo(ownFunds0, 9);
});

test('primaries have the correlation that was asked for', async () => {
  const riskFactors = [
    { name: 'equity', volatility: 0.2 },
    { name: 'property', volatility: 0.1 },
  ];
  const model = fund({ horizon: 1, riskFactors, correlation: [{ values: [1, -0.6] }, { values: [-0.6, 1] }] });
  const { sample } = await runCapital({
    model: { savings: model },
    full: { primaries: 1000, secondaries: 1, sobol: true },
  });
  expect(sample.reduce((sum, { factors: [x, y] }) => sum + x * y, 0) / 1000).toBeCloseTo(-0.6, 1.5);
});

describe('attribution', () => {
  const full = { primaries: 2 ** 16, secondaries: 2, sobol: true, antithetic: true };

  test("of a linear model is Euler's: each factor's share of the variance", async () => {
    const { attribution, scr } = await runCapital({ model: linear(), attribution: true, full });
    expect(attribution.factors.map(({ standAlone }) => standAlone)).toEqual([
      expect.closeTo(12 * Z, 9),
      expect.closeTo(5 * Z, 9),
    ]);
    expect(attribution.factors.map(({ contribution }) => contribution / scr)).toEqual([
      expect.closeTo(144 / 169, 1.3),
      expect.closeTo(25 / 169, 1.3),
    ]);
    expect(attribution.interaction).toBeCloseTo(0, 9);
    expect(attribution.diversification).toBeCloseTo(17 * Z - scr, 9);
  });

  test('of a factor that hurts both ways takes both tails', async () => {
    const { attribution } = await runCapital({
      model: { polynomial: { terms: [term(103, 0), term(-1, 2)] } },
      attribution: true,
      full,
    });
    expect(attribution.expectedLoss).toBe(-3);
    // The 99.5% point of chi-squared with one degree of freedom; one tail alone would give 6.63.
    expect(attribution.factors[0].standAlone / 7.879439).toBeCloseTo(1, 1.7);
  });
});

test('a NaN in a projection fails the run and names its scenario', async () => {
  const model = { polynomial: { terms: [term(1e300, 30), term(-1e300, 30)] } };
  const full = { primaries: 1000, secondaries: 4 };
  const failure = await runCapital({ model, full }).catch((error) => error);
  expect(failure).toBeInstanceOf(ComputationFailed);
  const [, primary] = failure.message.match(
    /^primary (\d+), secondary 0: the projection gave NaN \(factors: x1 -?\d\.\d+\)$/,
  );
  expect(explainScenario(requestOf(model, full), { primary: Number(primary) }).ownFunds).toBeNaN();
});

test.each([true, false])(
  'a scenario replays to the figure that it had in the run (shared: %s)',
  async (sharedSecondaries) => {
    const full = { primaries: 20, secondaries: 6, antithetic: true, sharedSecondaries };
    const { ownFunds1, discountFactor } = await runCapital({ model: savings, full });
    const paths = [0, 1, 2, 3, 4, 5].map((secondary) =>
      explainScenario(requestOf(savings, full), { primary: 13, secondary }),
    );
    const presentValue = paths
      .flatMap(({ years }) => years)
      .reduce((sum, year) => sum + year.shareholders * year.deflator, 0);
    expect(presentValue / 6 / discountFactor).toBeCloseTo(ownFunds1[13], 9);
    expect(() => explainScenario(requestOf(savings, full), { primary: 20 })).toThrow('primary: must be from 0 to 19');
  },
);

test.each([
  [{ secondaries: 5, antithetic: true }, 'must be even'],
  [{ secondaries: 1, jackknife: true }, 'at least 2 for the jackknife'],
  [{ primaries: 1_000_001 }, 'must be at most 1000000'],
  [{ primaries: 1_000_000, secondaries: 1_000_000 }, 'the limit is 100000000000'],
])('the method %j is refused', (full, message) => {
  expect(() => requestOf(linear(), full)).toThrow(message);
});
