import readExcelFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { refusalOf, saved, tableSetting, warningsOf } from '../../../../test/support/inputs.ts';
import { shared, withoutShared } from '../../../../test/support/shared.ts';
import { discountFactor } from '../curve.ts';
import { inspectCurve, readCurve } from './read-curve.ts';

const read = (source, options) => inspectCurve(tableSetting(source, options));
const refusal = (source, options) => refusalOf(() => read(source, options));
const widestGapInBp = (one, other) =>
  1e4 * Math.max(...other.rates.map((rate, i) => Math.abs(rate - one.rates[one.maturities.indexOf(i + 1)])));

describe('a table of rates', () => {
  test('may be in French, in percent, and in any order', () => {
    expect(read(saved('Maturité;Taux (%)\n10 ans;3,1\n6M;-0,25'))).toEqual({
      maturities: [0.5, 10],
      rates: [-0.0025, 0.031],
    });
  });

  test('may be two lists, or continuously compounded', () => {
    expect(read({ maturities: [1], rates: [0.02] })).toEqual({ maturities: [1], rates: [0.02] });
    const curve = read({ rows: [{ maturity: 2, rate: 0.03 }], compounding: 'continuous' });
    expect(discountFactor(curve, 2)).toBeCloseTo(Math.exp(-0.06), 14);
  });

  test('is refused when a rate may be a percentage, until its unit is stated', () => {
    const file = saved('maturity,rate\n1,0.1\n2,0.45');
    expect(refusal(file)).toMatch(/row 3, rate: 0.45 .*percentage; set table.units.rate/);
    expect(read(file, { units: { rate: 'percent' } }).rates).toEqual([0.001, 0.0045]);
    expect(read(file, { units: { rate: 'plain' } }).rates).toEqual([0.1, 0.45]);
  });

  test.each([
    ['a maturity twice', 'maturity,rate\n2,0.01\n1,0.01\n2,0.02', {}, /row 4, maturity: 2 is listed twice/],
    ['a country', 'maturity,rate\n1,0.01', { country: 'Japan' }, /table.country: applies only to the regulator's/],
    ['an adjustment', 'maturity,rate\n1,0.01', { volatilityAdjustment: true }, /applies only to the regulator's/],
    [
      'an ultimate rate in percent',
      'maturity,rate\n1,0.01',
      { smithWilson: { ultimateForwardRate: 3.3 } },
      /ultimateForwardRate: must be at most/,
    ],
    [
      'a negative price',
      'maturity,rate\n19,0.05\n20,0.08',
      { smithWilson: { ultimateForwardRate: 0.03, alpha: 0.05 } },
      /negative discount factor/,
    ],
  ])('is refused with %s', (_, content, options, message) => {
    expect(refusal(saved(content), options)).toMatch(message);
  });

  test('of par swaps gives a curve that reprices them, less the credit risk adjustment', () => {
    const smithWilson = {
      instruments: 'parSwaps',
      paymentsPerYear: 2,
      ultimateForwardRate: 0.033,
      creditRiskAdjustment: 0.001,
      lastLiquidPoint: 3,
    };
    const curve = read(saved('maturity,rate\n0.5,0.02\n3,0.025\n30,0.2'), { smithWilson });
    const annuity = [0.5, 1, 1.5, 2, 2.5, 3].reduce((sum, date) => sum + discountFactor(curve, date) / 2, 0);
    expect((1 - discountFactor(curve, 3)) / annuity).toBeCloseTo(0.024, 11);
    expect(curve.rates.at(-1)).toBeCloseTo(0.033, 2);
  });
});

describe.skipIf(withoutShared)("the regulator's files", () => {
  const workbook = (year) => shared(`data/eiopa/EIOPA_RFR_${year}1231_Term_Structures.xlsx`);
  const vectors = (year) => shared(`data/eiopa/EIOPA_RFR_${year}1231_Qb_SW.xlsx`);
  const exported = (name) => shared(`data/eiopa/csv-20230831/${name}.csv`);
  const EURO = [
    [2020, false, 0.0375, 0.136588, [-0.00623, -0.00367, -0.00093, 0.02131, 0.03099]],
    [2020, true, 0.0375, 0.136091, [-0.00553, -0.00297, -0.00023, 0.02161, 0.03111]],
    [2025, false, 0.033, 0.073632, [0.02076, 0.02863, 0.03209, 0.03311, 0.03305]],
    [2025, true, 0.033, 0.0873, [0.02216, 0.03003, 0.03349, 0.03378, 0.03332]],
  ];

  test.each(EURO)(
    'the euro curve of %i (adjusted: %s) is read, and rebuilt within 0.05 bp',
    (year, volatilityAdjustment, ultimateForwardRate, alpha, rates) => {
      const published = read(workbook(year), { volatilityAdjustment });
      expect(published.maturities).toEqual(Array.from({ length: 150 }, (_, i) => i + 1));
      for (const [i, maturity] of [1, 10, 20, 60, 150].entries())
        expect(published.rates[maturity - 1]).toBeCloseTo(rates[i], 14);

      const fromVector = read(vectors(year), { volatilityAdjustment, smithWilson: { ultimateForwardRate, alpha } });
      expect(widestGapInBp(fromVector, published)).toBeLessThan(0.05);

      // The published rates are rounded, so the first twenty are taken from the vector; the rest, and alpha, are our own.
      const rows = fromVector.rates.slice(0, 20).map((rate, i) => ({ maturity: i + 1, rate }));
      const fromZeroRates = read({ rows, smithWilson: { ultimateForwardRate } });
      expect(fromZeroRates.alpha).toBeCloseTo(alpha, 5);
      expect(widestGapInBp(fromZeroRates, published)).toBeLessThan(0.05);

      const prices = rows.map(({ maturity, rate }) => (1 + rate) ** -maturity);
      const swaps = prices.map((price, i) => ({
        maturity: i + 1,
        rate: (1 - price) / prices.slice(0, i + 1).reduce((a, b) => a + b),
      }));
      const fromSwaps = read({ rows: swaps, smithWilson: { ultimateForwardRate, instruments: 'parSwaps' } });
      expect(widestGapInBp(fromSwaps, published)).toBeLessThan(0.05);
    },
  );

  test.each([
    [2020, 53],
    [2025, 41],
  ])('every country of %i has the rates that another reader finds', async (year, count) => {
    const sheets = await readExcelFile(workbook(year));
    for (const [name, volatilityAdjustment] of [
      ['RFR_spot_no_VA', false],
      ['RFR_spot_with_VA', true],
    ]) {
      const { data } = sheets.find(({ sheet }) => sheet === name);
      const countries = data[1].filter(Boolean).slice(1);
      expect(countries).toHaveLength(count);
      for (const [i, country] of countries.entries()) {
        expect(read(workbook(year), { country, volatilityAdjustment }).rates).toEqual(
          data.slice(10).map((row) => row[i + 2]),
        );
      }
    }
  });

  test('the shocked curves are those that the workbook of 2020 stores', async () => {
    const sheets = await readExcelFile(workbook(2020));
    for (const { sheet, data } of sheets.filter(({ sheet }) => sheet.includes('_shock_'))) {
      for (const country of ['Euro', 'Hungary', 'Switzerland', 'United States', 'Turkey']) {
        const options = {
          country,
          volatilityAdjustment: sheet.includes('WITH'),
          shock: sheet.endsWith('UP') ? 'up' : 'down',
        };
        const stored = { rates: data.slice(10).map((row) => row[data[1].indexOf(country)]) };
        expect(widestGapInBp(read(workbook(2020), options), stored), `${sheet}, ${country}`).toBeLessThan(1e-9);
      }
    }
    expect.assertions(20);
  });

  test('the shocked curves of 2025 are computed, since those stored are wrong', () => {
    expect(read(workbook(2025), { shock: 'up' }).rates[9]).toBe(0.04065);
    expect(read(workbook(2025), { shock: 'down' }).rates[9]).toBe(0.01975);
    expect(refusal(workbook(2025), { sheet: 'Spot_NO_VA_shock_UP' })).toMatch(/set table.shock instead/);
  });

  test('a country goes by its name or its code, and one that is gone is refused', () => {
    expect(read(workbook(2025), { country: 'czech republic' })).toEqual(read(workbook(2025), { country: 'CZ' }));
    expect(refusal(workbook(2025), { country: 'Brazil' })).toMatch(/table.country: the file has no curve for "Brazil"/);
  });

  test('a file of vectors has its weights, by country, and needs its parameters', () => {
    const smithWilson = { ultimateForwardRate: 0.033, alpha: 0.1 };
    const weights = (year, country) =>
      readCurve(tableSetting(vectors(year), { smithWilson, country })).smithWilson.weights;
    expect(weights(2020, 'Euro')).toHaveLength(20);
    expect(weights(2020, 'Euro')[0]).toBe(-1.6567395195541403);
    expect(weights(2025, 'Austria')[0]).toBe(-0.08092804958528269);
    expect(refusal(vectors(2025))).toMatch(/table.smithWilson: is required/);
  });

  test('the CSV export is read, and its parameters rebuild it', () => {
    const { rates } = read(exported('Curves_no_VA'));
    expect([rates[0], rates[9]]).toEqual([0.03884, 0.0292]);
    const { smithWilson } = readCurve(tableSetting(exported('Param_no_VA')));
    expect([smithWilson.alpha, smithWilson.weights[0]]).toEqual([0.11312, -13.19924035]);
    const gap = (suffix) => widestGapInBp(read(exported(`Param_${suffix}`)), read(exported(`Curves_${suffix}`)));
    expect(gap('no_VA')).toBeLessThan(0.05);
    // This month's adjusted files disagree by a little more than their rounding: the figure is from the formula in Python.
    expect(gap('VA')).toBeCloseTo(0.0569094406, 9);
  });

  test('an export is not passed off as having, or lacking, the volatility adjustment', () => {
    expect(refusal(exported('Curves_no_VA'), { volatilityAdjustment: true })).toMatch(
      /only curves without the adjustment/,
    );
    const setting = tableSetting(exported('Curves_VA'));
    readCurve(setting);
    expect(warningsOf(setting)).toEqual([expect.stringMatching(/has the volatility adjustment/)]);
  });
});
