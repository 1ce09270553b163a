import { describe, expect, test } from 'vitest';
import { rateCases, referenceCurve, referenceRates } from '../../../test/support/rate-references.ts';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { swaptionMarket } from '../../../test/support/swaption-market.ts';
import { yearlyDiscountFactors } from '../../market/src/curve.ts';
import { payerPrice, swapOf } from '../../market/src/rates/swaption.ts';
import { runScenarios } from './testing/run.ts';
import { martingaleTests } from './verdicts.ts';

describe.skipIf(withoutShared)('on public quotes', () => {
  const run = (model, quotes, settings) => {
    const { curve, swaptions } = swaptionMarket(shared('data/market'));
    return runScenarios({ curve, rates: { model }, swaptions: swaptions[quotes], ...settings });
  };

  // QuantLib fits Hull-White within 4.80 and 1.66 bp. The other models have more freedom, and must use it.
  test.each([
    ['hull-white', 4.81],
    ['g2', 2],
    ['ddlmm', 2],
    ['ddsvlmm', 2],
  ])('%s fits the surface within %d bp; 3,000 paths of 50 years pass, and fail with a drift', async (model, bp) => {
    const { calibration, checks, swaptions, result, warnings } = await run(model, 'surface');
    expect(calibration.quotes).toBe(900);
    expect(calibration.rmseBp).toBeLessThan(bp);
    expect(warnings[0]).toMatch(/hold an arbitrage/);
    expect(checks).toEqual({ martingales: 'passed', swaptions: 'passed' });
    expect(swaptions.rmseToModelBp).toBeLessThan(2);

    // Even where chance allows most, in the last year, the drift shows in every asset.
    const drifting = result.martingales.map((check) => ({
      ...check,
      mean: check.mean * Math.exp(0.01 * check.year),
      standardError: check.standardError * Math.exp(0.01 * check.year),
    }));
    const { martingales } = martingaleTests({ ...result, martingales: drifting });
    expect(martingales.filter(({ year }) => year === 50).map(({ verdict }) => verdict)).toEqual([
      'failed',
      'failed',
      'failed',
    ]);
  });

  test.each(['hull-white', 'g2', 'ddlmm', 'ddsvlmm'])(
    '%s fits a day’s quotes at the money as well as QuantLib’s Hull-White',
    async (model) => {
      const { calibration } = await run(model, 'atTheMoney', { paths: 2, horizon: 1 });
      expect(calibration.quotes).toBe(196);
      expect(calibration.rmseBp).toBeLessThan(1.67);
    },
  );
});

test.skipIf(withoutShared).each(rateCases(/^ddlmm|^ddsvlmm$|-swaption-5x/))(
  'the paths give the prices of the reference case $id',
  async (reference) => {
    const { inputs, expected, monteCarlo } = reference;
    const { expiry, tenor, strikeOffset, strikeOffsets = [strikeOffset] } = inputs;
    const curve = referenceCurve(inputs.curve);
    const { result } = await runScenarios({
      paths: 30_000,
      horizon: expiry,
      curve,
      terms: [1],
      tests: { bondTerms: [1] },
      rates: referenceRates(reference),
      swaptions: strikeOffsets.map((offset) => ({ expiry, tenor, strikeOffset: offset, volatility: 0.006 })),
    });
    const allowance = Number(/([\d.]+)% of the price/.exec(monteCarlo)?.[1] ?? 0) / 100;
    const swap = swapOf(yearlyDiscountFactors(curve, expiry + tenor), expiry, tenor);
    for (const [i, price] of (expected.payerPrices ?? [expected.payerPrice]).entries()) {
      const { mean, standardError } = result.swaptions[i].simulated;
      expect(standardError).toBeLessThan(0.02 * price);
      const gap = payerPrice({ swap, strikeOffset: strikeOffsets[i] }, mean) - price;
      expect(Math.abs(gap)).toBeLessThan(3 * standardError + allowance * price);
    }
  },
);
