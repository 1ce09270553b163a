import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { impliedVolatilityBp, swaptionPrice } from './losses/swaption.ts';
import {
  chargeOfOne,
  periodOfDays,
  range,
  runRequest,
  runSettings,
  scattered,
  seriesOf,
  textOfDay,
} from './testing/run.ts';

const ROOT_SIX = Math.sqrt(6);
const linear = { lossPolynomial: [1] };
const near = (value) => expect.closeTo(value, 9);
const observed = (days, at) => ({ status: 'nonModellable', observations: seriesOf({ days, values: days.map(at) }) });
const bought = { level: 55, swaptions: [{ notional: 100, annuity: 18.5, expiry: 20 }] };
const PRICE = 100 * 18.5 * 0.0055 * Math.sqrt(20 / (2 * Math.PI));
const withIds = (...factors) => factors.map((factor, i) => ({ id: `f${i}`, liquidityHorizon: 60, ...factor }));

describe('shocks', () => {
  test('with 200 returns, the shock down is the mean of the five smallest, times the uncertainty factor', async () => {
    const { method, csDown } = await chargeOfOne({ returns: range(200, (i) => i - 100), ...linear });
    expect([method, csDown]).toEqual(['historical', near(98 * (0.95 + 1 / Math.sqrt(198.5)))]);
  });

  test('doubling the returns doubles a linear charge, whose kappa is 1 and whose order does not count', async () => {
    const check = async (count, slope) => {
      const returns = scattered(count);
      const one = await chargeOfOne({ returns, lossPolynomial: [slope] });
      const two = await chargeOfOne({ returns: returns.map((x) => 2 * x).reverse(), delta: -slope });
      expect([two.csDown, two.csUp, two.ss, one.kappa]).toEqual([2 * one.csDown, 2 * one.csUp, 2 * one.ss, near(1)]);
    };
    await fc.assert(fc.asyncProperty(fc.integer({ min: 12, max: 300 }), fc.constantFrom(-3, 0.5), check), {
      seed: 1,
      numRuns: 10,
    });
  });

  test('relative and log shocks move the factor in proportion to its level', async () => {
    const [relative, log] = await Promise.all(
      ['relative', 'log'].map((returnType) =>
        chargeOfOne({ returns: scattered(50).map((x) => x / 10), returnType, level: 80, ...linear }),
      ),
    );
    expect([relative.loss, log.loss]).toEqual([near(80 * relative.csUp), near(80 * Math.expm1(log.csUp))]);
  });

  test('a volatility is stopped at 0, with a warning', async () => {
    const { loss, low, warnings } = await chargeOfOne({ returns: scattered(50).map((x) => 90 * x), ...bought });
    expect([loss, low]).toEqual([near(PRICE), 0]);
    expect(warnings).toEqual([expect.stringMatching(/below the factor's floor.*: a\.$/)]);
  });

  test('the fallback on a swaption at the money is 1.15 times its price', async () => {
    expect((await chargeOfOne({ riskWeight: 1, ...bought })).ss).toBeCloseTo(1.15 * PRICE, 9);
  });

  test('the nearest maturity lends its weight, and of two the greater', async () => {
    const riskWeights = [
      [1, 0.016],
      [3, 0.012],
      [10, 0.011],
    ].map(([maturity, riskWeight]) => ({ curve: 'c', maturity, riskWeight }));
    const weightAt = async (maturity) =>
      (await chargeOfOne({ curve: 'c', maturity, ...linear }, { riskWeights })).ss / 1.15;
    expect(await Promise.all([2, 2.1, 40].map(weightAt))).toEqual([0.016, 0.012, 0.011].map(near));
    await expect(
      chargeOfOne({ curve: 'c', maturity: 2, ...linear }, { riskWeights, ruleSet: 'draft' }),
    ).rejects.toThrow('fallback');
  });
});

describe('poor data never give a silent zero', () => {
  test('too few returns are refused without a fallback', async () => {
    await expect(chargeOfOne({ returns: scattered(11), ...linear })).rejects.toThrow(
      /factors\[0\]: a has 11 of the 12 returns needed.*riskWeight/,
    );
  });

  test('a gap that empties one candidate window is named', async () => {
    const days = range(900).filter((day) => day < 300 || day > 600);
    await expect(chargeOfOne({ ...observed(days, Math.sin), ...linear })).rejects.toThrow(
      `a has 9 of the 12 returns needed from ${textOfDay(290)}`,
    );
  });

  test.each([
    ['a half of one return', [...range(30, () => 0), 5]],
    ['a year of one quote', range(250, () => 0)],
  ])('%s takes the fallback and says why, or else fails', async (_, returns) => {
    const { method, ss, warnings } = await chargeOfOne({ returns, riskWeight: 2, ...linear });
    expect([method, ss, warnings]).toEqual(['fallback', near(2.3), [expect.stringContaining('too stale')]]);
    await expect(chargeOfOne({ returns, ...linear })).rejects.toThrow('the quotes of a are too stale');
  });

  test.each([
    ['Over half of the returns are 0', { returns: [...range(230, () => 0), ...scattered(20)], ...linear }],
    ['no move in one direction', { returns: range(200, (i) => i + 1), delta: 1 }],
    ['All four shocks gain', { returns: scattered(40), lossPolynomial: [0, -1] }],
    ['inner point', { returns: scattered(40), lossPolynomial: [1, -0.45] }],
    ['No shock loses money', { returns: scattered(40), delta: 0 }],
    ['since they have no position', { returns: scattered(40) }],
    ['taken for verifiable prices', { ...observed(range(300), Math.sin), status: undefined, ...linear }],
    ["below the factor's floor", { status: 'modellable', returns: scattered(40), level: 0.5, floor: 0, delta: 1 }],
    ['Declared modellable', { status: 'modellable', returns: scattered(40), ...linear }],
    ['too few for their expected shortfall', { status: 'modellable', returns: scattered(39), ...linear }],
  ])('a warning says "%s"', async (words, factor) => {
    expect((await runRequest({ factors: withIds(factor) })).warnings.join()).toContain(words);
  });

  test('an old level is warned of, and values after the reference date are not seen', async () => {
    const days = [...range(40, (i) => 5 * i), 260];
    const settings = { referenceDate: textOfDay(255), stressPeriod: periodOfDays(0, 250) };
    const withLast = (last) =>
      chargeOfOne(
        { ...observed(days, (day) => (day < 260 ? 50 + Math.sin(day) : last)), swaptions: bought.swaptions },
        settings,
      );
    const [one, other] = await Promise.all([50, 500].map(withLast));
    expect(one).toEqual(other);
    expect(one.warnings).toEqual([expect.stringContaining('over 10 business days old')]);
  });
});

describe('losses', () => {
  test('delta and gamma are those of the value', async () => {
    const { loss, extremeShock: x } = await chargeOfOne({ returns: scattered(40), delta: 3, gamma: -4 });
    expect([Math.sign(x), loss]).toEqual([-1, near(-3 * x + 2 * x * x)]);
  });

  test('a table is interpolated, and never extrapolated', async () => {
    const table = (most) => ({
      returns: scattered(40),
      losses: [
        { move: most, loss: 7 * most },
        { move: -9, loss: -1 },
      ],
    });
    const { loss, csUp } = await chargeOfOne(table(9));
    expect(loss).toBeCloseTo(7 * csUp, 9);
    await expect(chargeOfOne(table(1.1 * csUp))).rejects.toThrow(/table of losses goes from -9 to .*; extend it/);
  });

  test('a swaption away from the money loses its change in price', async () => {
    const swaptions = [{ notional: -100, annuity: 18.5, expiry: 20, forward: 0.02, strike: 0.01 }];
    const { loss, csUp } = await chargeOfOne({ returns: scattered(40), level: 55, swaptions });
    const payer = (volatility) => 100 * swaptionPrice({ annuity: 18.5, expiry: 20, moneyness: 0.01 }, volatility);
    expect(loss).toBeCloseTo(payer(55 + csUp) - payer(55), 9);
  });

  test.each([0, 0.01, -0.01])('a price gives its volatility back at a moneyness of %f', (moneyness) => {
    const terms = { annuity: 18.5, expiry: 20, moneyness };
    expect(impliedVolatilityBp(terms, swaptionPrice(terms, 55))).toBeCloseTo(55, 9);
  });
});

describe('other methods', () => {
  test('for a linear loss, the direct method gives the stepwise charge; 199 returns are refused', async () => {
    const { method, ss, stepwise } = await chargeOfOne({ returns: scattered(200), method: 'direct', ...linear });
    expect([method, ss]).toEqual(['direct', near(stepwise.ss)]);
    await expect(chargeOfOne({ returns: scattered(199), method: 'direct', ...linear })).rejects.toThrow(
      'direct needs 200 returns',
    );
  });

  test('a bucket of one is its factor', async () => {
    const factor = { returns: scattered(220), lossPolynomial: [1, 2] };
    expect((await chargeOfOne({ ...factor, bucket: 'b' })).stepwise).toEqual((await chargeOfOne(factor)).stepwise);
  });

  test('the direct method joins a bucket on the dates that its factors share', async () => {
    const member = (days, delta) => ({ ...observed(days, Math.sin), bucket: 'b', method: 'direct', delta });
    const run = (other) =>
      runRequest({ factors: withIds(member(range(300), 2), member(other, -1)), stressPeriod: periodOfDays(0, 259) });
    const [{ direct }] = (await run(range(280, (i) => i + 20))).capital.charges;
    const alone = await chargeOfOne(member(range(300), 1), { stressPeriod: periodOfDays(20, 259) });
    expect(direct).toEqual({ ...alone.direct, losses: 239, es: near(alone.direct.es), ss: near(alone.ss) });
  });

  test('a bucket is tested on the prices of all its factors', async () => {
    const member = (first) => ({
      ...observed(
        range(13, (i) => first + 20 * i),
        Math.sin,
      ),
      status: undefined,
      bucket: 'b',
    });
    const { factors } = await runRequest({ factors: withIds(member(0), member(10)) });
    expect(factors.map(({ eligibility, modellable }) => [eligibility.count, modellable])).toEqual([
      [26, true],
      [26, true],
    ]);
  });

  test('the supervisory scenario is the largest loss if there is one, and else the given loss, scaled', async () => {
    const charge = async (factor) => (await chargeOfOne({ method: 'supervisory', ...factor })).ss;
    expect(await charge(bought)).toBeCloseTo(PRICE, 9);
    expect(await charge({ lossPolynomial: [10, -0.8] })).toBeCloseTo(31.25, 9);
    expect(await charge({ ...linear, supervisoryLoss: 7 })).toBeCloseTo(7 * ROOT_SIX, 9);
    const sold = { ...bought, swaptions: [{ ...bought.swaptions[0], notional: -1 }] };
    await expect(charge(sold)).rejects.toThrow('supervisoryLoss: is required');
  });

  test('one modellable factor of 60 days has the root of 6 times its ten-day shortfall', async () => {
    const { capital } = await runRequest({
      factors: withIds({ status: 'modellable', returns: range(200), ...linear }),
    });
    expect(capital.modellableShortfall.es).toBeCloseTo(197 * ROOT_SIX, 9);
  });

  test('a comparison gives what each rule set gives alone', async () => {
    const factors = withIds({ returns: scattered(40), lossPolynomial: [1, 2] });
    const [both, draft] = await Promise.all([
      runRequest({ factors, compareRuleSets: true }),
      runRequest({ factors, ruleSet: 'draft' }),
    ]);
    expect(both.comparison).toEqual(draft.capital);
    expect(both.capital.total).toBeGreaterThan(draft.capital.total);
  });

  test('charges keep their order over several batches, and aggregate in closed form', async () => {
    const factors = range(2500, (i) => ({ id: `f${i}`, liquidityHorizon: 20, riskWeight: 1, ...linear }));
    const { charges, total } = (await runRequest({ factors })).capital;
    expect(charges.map(({ id }) => id)).toEqual(factors.map(({ id }) => id));
    expect(total).toBeCloseTo(1.15 * Math.sqrt(0.36 * 2500 ** 2 + 0.64 * 2500), 6);
  });
});

describe('the stress period', () => {
  const burstAt = (first, riskClass) => ({
    ...observed(
      range(400, (i) => 3 * i),
      (day) => Math.sin(day * day) * (day >= first && day < first + 60 ? 10 : 1),
    ),
    riskClass,
    ...linear,
  });

  test('holds a planted burst, class by class', async () => {
    const { capital, warnings } = await runRequest({ factors: withIds(burstAt(300, 'rates'), burstAt(900, 'equity')) });
    for (const [i, first] of [300, 900].entries()) {
      const { from, to, candidates } = capital.stressPeriods[i];
      expect(from <= textOfDay(first + 10) && to >= textOfDay(first + 50), `${from} to ${to}`).toBe(true);
      expect(Math.max(...candidates.map(({ sum }) => sum))).toBe(capital.charges[i].ss);
    }
    expect(warnings).toEqual([]);
  });

  test('is the earliest of equals, and a history that begins after 2007 is warned of', async () => {
    const factors = withIds({ ...observed([100, 700], Math.sin), riskWeight: 1, ...linear });
    const { capital, warnings } = await runRequest({ factors });
    expect(capital.stressPeriods[0]).toMatchObject(periodOfDays(100, 349));
    expect(warnings).toEqual([expect.stringContaining('must go back to 2007-01-01')]);
  });

  // From a separate search in NumPy. In proportion, February 2018 was a little worse than March 2020.
  test.skipIf(withoutShared).each([
    ['absolute', '2019-03-25', '2020-03-06', 55.23609808587677],
    ['log', '2017-12-25', '2018-12-07', 45.33210858314857],
  ])('of a short position in the VIX, with %s returns, is from %s to %s', async (returnType, from, to, total) => {
    const { capital } = await runSettings({
      factors: [
        {
          id: 'vix',
          riskClass: 'equity',
          subcategory: 'largeCapVolatility',
          status: 'nonModellable',
          returnType,
          delta: -1,
        },
      ],
      observations: {
        file: shared('data/history/vix-daily.csv'),
        columns: { value: 'CLOSE' },
        defaults: { factor: 'vix' },
      },
      stressSearch: { from: '2007-01-01' },
    });
    expect(capital).toMatchObject({ total: near(total), stressPeriods: [{ from, to }] });
  });
});

test.each([
  ['method: the rule set eu has no method sigma', [{ method: 'sigma' }], {}],
  ['bucket: the rule set draft has no buckets', [{ bucket: 'b' }], { compareRuleSets: true }],
  ['factors[1].id: f0 names an earlier factor too', [{}, { id: 'f0' }], {}],
  ['liquidityHorizon: must be the same as for f0', [{ bucket: 'b' }, { bucket: 'b', liquidityHorizon: 20 }], {}],
  ['liquidityHorizon: must be at least 120', [{ riskClass: 'creditSpread', subcategory: 'other' }], {}],
  ['liquidityHorizon: is required', [{ liquidityHorizon: undefined }], {}],
  ['subcategory: must be one of liquidPair', [{ riskClass: 'fx', subcategory: 'energyPrice' }], {}],
  ['level: is required', [{ returnType: 'log' }], {}],
  ['level: must be a swaption', [{ ...bought, level: 0.0055 }], {}],
  ['similarTo: f1 must have the same', [{ similarTo: 'f1' }, { riskClass: 'fx' }], {}],
  ['is for the class equity, not fx', [{ group: 'idiosyncraticEquity', riskClass: 'fx' }], {}],
  ['dates[1]: dates must rise', [{ returns: [], ...observed([5, 4], Math.sin) }], {}],
  ['values[0]: must be within', [{ returns: [], ...observed([5], () => Number.NaN) }], {}],
  [
    'stressPeriod.to: must not be after',
    [{ returns: [], ...observed([5], Math.sin) }],
    { stressPeriod: periodOfDays(0, 9) },
  ],
  ['referenceDate: must be a date', [{}], { referenceDate: '2025-02-30' }],
])('a request is refused with "%s"', async (message, factors, rest) => {
  const request = {
    factors: withIds(...factors.map((factor) => ({ returns: scattered(20), ...linear, ...factor }))),
    ...rest,
  };
  await expect(runRequest(request)).rejects.toMatchObject({
    name: 'InvalidInput',
    message: expect.stringContaining(message),
  });
});
