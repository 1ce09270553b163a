import { describe, expect, test } from 'vitest';
import { chargeOfOne, periodOfDays, range, runRequest, scattered, seriesOf } from './testing/run.ts';

const swaptions = [{ notional: 100, annuity: 18.5, expiry: 20 }];
const weekly = (at) => ({
  status: 'nonModellable',
  observations: seriesOf({ days: range(52, (i) => 5 * i), values: range(52, at) }),
});
const year = { stressPeriod: periodOfDays(0, 255) };
const run = (factors, rest) =>
  runRequest({
    factors: factors.map((one, i) => ({ id: `f${i}`, liquidityHorizon: 60, returns: scattered(20), delta: 1, ...one })),
    ...rest,
  });

describe('a risk weight', () => {
  test.each([
    ['equity', 'smallCapPrice', 'absolute', 0.5, 0.5 * 140],
    ['equity', undefined, 'absolute', 0.5, 0.5 * 140],
    ['fx', 'otherPair', 'absolute', 0.15, 0.15 * 140],
    ['commodity', 'otherPrice', 'absolute', 0.35, 0.35 * 140],
    ['rates', 'volatility', 'absolute', 1, 140],
    ['rates', 'otherCurrency', 'relative', 110, 110],
    ['creditSpread', 'corporateHighYield', 'log', 120, 120],
    ['equity', 'other', 'absolute', 50, 50],
  ])('of %s, %s, is as the standardised approach has it, with %s returns', async (...row) => {
    const [riskClass, subcategory, returnType, riskWeight, move] = row;
    const { ss, warnings } = await chargeOfOne({
      riskClass,
      subcategory,
      returnType,
      riskWeight,
      level: 140,
      delta: -1,
    });
    expect([ss, warnings]).toEqual([expect.closeTo(1.15 * move, 9), []]);
  });

  test('that is relative is refused above 100%, its own or a neighbour’s', async () => {
    const sold = { level: 55, riskWeightType: 'relative', delta: -1 };
    await expect(chargeOfOne({ ...sold, riskWeight: 30 })).rejects.toThrow(
      'riskWeight: a takes a relative weight of 30',
    );
    const riskWeights = [{ curve: 'c', maturity: 1, riskWeight: 100 }];
    await expect(chargeOfOne({ ...sold, curve: 'c', maturity: 2 }, { riskWeights })).rejects.toThrow('weight of 100');
  });

  test.each([
    [140, 1],
    [1.4, 1],
    [0.014, 0],
  ])('of 0.03 on a spread of %f gives %i warnings', async (level, count) => {
    const { warnings } = await chargeOfOne({ riskWeight: 0.03, level, delta: -1 });
    expect(warnings).toEqual(range(count, () => expect.stringContaining("in the factor's own unit")));
  });

  test('lent by a neighbour warns of the old level that it multiplies', async () => {
    const factor = { observations: seriesOf({ days: [0], values: [55] }), riskWeightType: 'relative', delta: 1 };
    const { warnings } = await chargeOfOne(
      { ...factor, curve: 'c', maturity: 2 },
      { ...year, referenceDate: year.stressPeriod.to, riskWeights: [{ curve: 'c', maturity: 1, riskWeight: 1 }] },
    );
    expect(warnings).toEqual([expect.stringContaining('over 10 business days old')]);
  });
});

describe('units', () => {
  const spread = (i) => 140 + 9 * Math.sin(i * i);

  test.each([
    ['a level as a fraction', { ...weekly(spread), returnType: 'log', level: 0.014 }, true],
    ['a level in basis points', { ...weekly((i) => spread(i) / 1e4), level: 140 }, true],
    ['one quote in percent', { ...weekly((i) => spread(i) / (i === 9 ? 100 : 1)), returnType: 'log' }, true],
    ['0 for a missing quote', weekly((i) => (i === 9 ? 0 : spread(i))), true],
    ['a rate that passes through 0', { ...weekly((i) => (i - 20 + Math.sin(i)) / 1e4), level: 0 }, false],
    ['a level twice the last quote', { ...weekly(spread), returnType: 'log', level: 280 }, false],
  ])('%s', async (_, factor, warned) => {
    const { warnings } = await chargeOfOne({ ...factor, delta: -1 }, year);
    expect(warnings.some((warning) => warning.includes('another unit'))).toBe(warned);
  });
});

describe('a misspelt name', () => {
  test('of a bucket leaves a factor alone in it, with a warning', async () => {
    const { warnings } = await run([{ bucket: 'Brise' }, { bucket: 'Brise' }, { bucket: 'Birse' }]);
    expect(warnings).toEqual([expect.stringMatching(/^Alone in their buckets.*: f2\.$/)]);
  });

  test('of a curve is warned of, in a factor and in a weight', async () => {
    const riskWeights = ['EUR', 'ERU'].map((curve) => ({ curve, maturity: 1, riskWeight: 1 }));
    const { warnings } = await run([{ curve: 'EUR' }, { curve: 'EUT' }], { riskWeights });
    expect(warnings).toEqual([expect.stringMatching(/curve.*: f1\.$/), expect.stringMatching(/curves.*: ERU\.$/)]);
  });

  test.each([
    ['factors[1].bucket: "brise" differs from "Brise"', [{ bucket: 'Brise' }, { bucket: 'brise' }], []],
    ['factors[1].curve: "EUR_vol" differs from "EUR vol"', [{ curve: 'EUR vol' }, { curve: 'EUR_vol' }], []],
    ['riskWeights[0].curve: "eur" differs', [{ curve: 'EUR' }], [{ curve: 'eur', maturity: 1, riskWeight: 1 }]],
  ])('is refused with %s', async (message, factors, riskWeights) => {
    await expect(run(factors, { riskWeights })).rejects.toThrow(message);
  });
});

test.each([
  ['subcategory: must be a volatility', { riskClass: 'rates', subcategory: 'liquidCurrency' }],
  ['liquidityHorizon: must be at least 60', { liquidityHorizon: 10 }],
])('a swaption on the wrong factor is refused with "%s"', async (message, factor) => {
  await expect(run([{ ...factor, level: 55, swaptions }])).rejects.toThrow(message);
});

test('a stress period of two years is warned of', async () => {
  const days = range(104, (i) => 5 * i);
  const factor = { status: 'nonModellable', observations: seriesOf({ days, values: scattered(104) }), delta: 1 };
  const { warnings } = await chargeOfOne(factor, { stressPeriod: periodOfDays(0, 515) });
  expect(warnings).toEqual(['The stress period has 516 business days, which is over twelve months.']);
});
