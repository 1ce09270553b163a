import { checked } from '@tailgrid/contracts';
import { fillNormals, normalCdf, normalQuantile } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rateCases, referenceCurve, referenceRates } from '../../../../test/support/rate-references.ts';
import { withoutShared } from '../../../../test/support/shared.ts';
import { discountFactor, yearlyDiscountFactors, zeroRate } from '../curve.ts';
import { arbitrageWarnings } from './arbitrage.ts';
import { calibrateRates, fitErrorsOf } from './calibration.ts';
import { nominalRatesOf } from './families.ts';
import { GaussianFactors } from './gaussian-factors.ts';
import { SwapVolatility } from './libor-swap-volatility.ts';
import { forwardRates } from './libor-volatility.ts';
import { RatePath } from './model.ts';
import { quoteBookOf, swaptionQuotesSchema } from './quotes.ts';
import { rateModelSchema } from './settings.ts';
import {
  bachelierPrice,
  impliedVolatility,
  normalVolatility,
  payerPrice,
  shiftedBlackPrice,
  swapOf,
} from './swaption.ts';

const CURVE = referenceCurve({ r0: 0.005, rInf: 0.025, tau: 5 });
const FACTORS = yearlyDiscountFactors(CURVE, 60);
const LIBOR = { a: 0.02, b: 0.015, c: 0.3, d: 0.06, theta: 0.8, kappa: 0.2 };
const MODELS = [
  { model: 'hull-white', meanReversion: 0.05, sigma: 0.008 },
  { model: 'g2', a: 0.5, sigma: 0.01, b: 0.05, eta: 0.008, rho: -0.7 },
  { model: 'ddlmm', ...LIBOR },
  { model: 'ddsvlmm', ...LIBOR, kappaV: 0.4, epsilon: 0.6, rho: 0.4 },
];

const settingsOf = ({ model, ...given }) =>
  checked(rateModelSchema, { [model === 'hull-white' ? 'hullWhite' : model]: given });
const modelOf = (rates) => nominalRatesOf(settingsOf(rates));
const bookOf = (quotes, more) => quoteBookOf(checked(swaptionQuotesSchema, { quotes, ...more }), CURVE);
const between = (min, max) => fc.noBias(fc.nat(1000)).map((i) => min + ((max - min) * i) / 1000);
const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 40 });

function payer(rates, expiry, tenor, strikeOffset = 0, factors = FACTORS) {
  const swap = swapOf(factors, expiry, tenor);
  return payerPrice({ swap, strikeOffset }, modelOf(rates).pricer(factors)(swap)(strikeOffset));
}

function expectNear(actual, expected, { abs = 0, rel = 0 }) {
  for (const [name, values] of Object.entries(expected)) {
    const found = [actual[name]].flat();
    for (const [i, value] of [values].flat().entries())
      expect(Math.abs(found[i] - value), `${name}: ${found[i]} against ${value}`).toBeLessThanOrEqual(
        abs + rel * Math.abs(value),
      );
  }
}

describe.skipIf(withoutShared)('the reference case', () => {
  const factorsOf = ({ curve }) => yearlyDiscountFactors(referenceCurve(curve), 60);
  const blackVolatility = (swaption, price, shift) =>
    impliedVolatility((vol) => shiftedBlackPrice(swaption, vol * vol * swaption.swap.expiry, shift), price);

  test.each(rateCases(/^curve-swap$/))('$id', ({ inputs, expected, tolerance }) => {
    const { expiry, tenor, strike } = inputs;
    const [curve, factors] = [referenceCurve(inputs.curve), factorsOf(inputs)];
    const [discount, { annuity, rate }, first] = [
      discountFactor(curve, expiry),
      swapOf(factors, expiry, tenor),
      swapOf(factors, expiry, 1),
    ];
    const actual = {
      discount,
      continuousRate: Math.log1p(zeroRate(curve, expiry)),
      simpleRate: (1 / discount - 1) / expiry,
      annualRate: zeroRate(curve, expiry),
      forward: forwardRates(factors)[expiry],
      receiverFra: first.annuity * (strike - first.rate),
      annuity,
      swapRate: rate,
      payerSwap: annuity * (rate - strike),
    };
    expectNear(actual, expected, tolerance);
  });

  test.each(rateCases(/^swaption-quote/))('$id', ({ inputs, expected, tolerance }) => {
    const { expiry, tenor, strikeOffset, normalVol, blackVol, shift } = inputs;
    const swaption = { swap: swapOf(factorsOf(inputs), expiry, tenor), strikeOffset };
    const [black] = bookOf([{ expiry, tenor, strikeOffset, volatility: blackVol }], { lognormalShift: shift }).quotes;
    const actual = {
      bachelierPrice: bachelierPrice(swaption, normalVol),
      blackPrice: black.price,
      normalVolOfBlackPrice: black.volatility,
      blackVolOfBachelierPrice: blackVolatility(swaption, bachelierPrice(swaption, normalVol), shift),
    };
    expectNear(actual, expected, tolerance);
  });

  test.each(rateCases(/^ddlmm|^ddsvlmm|-swaption-\d/))('$id', (reference) => {
    const { expiry, tenor, strikeOffset, strikeOffsets = [strikeOffset] } = reference.inputs;
    const [rates, factors] = [referenceRates(reference), factorsOf(reference.inputs)];
    const swap = swapOf(factors, expiry, tenor);
    const prices = strikeOffsets.map((offset) => payer(rates, expiry, tenor, offset, factors));
    const { ddlmm } = settingsOf(rates);
    const actual = {
      payerPrice: prices,
      payerPrices: prices,
      totalVariance: ddlmm && new SwapVolatility(ddlmm, factors).exposure(swap).variance,
      atmNormalVol: normalVolatility({ swap, strikeOffset: 0 }, payer(rates, expiry, tenor, 0, factors)),
    };
    expectNear(actual, reference.expected, reference.tolerance);
  });

  test.each(rateCases(/^(g2|hull-white)-bond$/))('$id', ({ inputs, expected, tolerance }) => {
    const { t, T, x, y = 0, flatRate, params: { a, sigma, b = 1, eta = 0, rho = 0 } = inputs } = inputs;
    const factors = inputs.curve ? factorsOf(inputs) : FACTORS.map((_, year) => Math.exp(-flatRate * year));
    const model = new GaussianFactors(
      [
        { meanReversion: a, sigma },
        { meanReversion: b, sigma: eta },
      ],
      rho,
    );
    const fall = model.factors[0].duration(T - t) * x + model.factors[1].duration(T - t) * y;
    expectNear({ price: (factors[T] / factors[t]) * Math.exp(model.convexity(t, T - t) - fall) }, expected, tolerance);
  });

  test.each(rateCases(/^shift-marginal$/))('$id', ({ inputs, expected, tolerance }) => {
    const { forward, atmNormalVol, expiry, shifts, quantileLevel } = inputs;
    const swaption = { swap: { expiry, tenor: 1, annuity: 1, rate: forward }, strikeOffset: 0 };
    const blackVol = shifts.map((shift) => blackVolatility(swaption, bachelierPrice(swaption, atmNormalVol), shift));
    const laws = shifts.map((shift, i) => ({ shift, deviation: blackVol[i] * Math.sqrt(expiry) }));
    const actual = {
      blackVol,
      probNegative: laws.map(({ shift, deviation }) =>
        normalCdf(Math.log(shift / (forward + shift)) / deviation + deviation / 2),
      ),
      quantile0005: laws.map(
        ({ shift, deviation }) =>
          (forward + shift) * Math.exp(deviation * (normalQuantile(quantileLevel) - deviation / 2)) - shift,
      ),
    };
    expectNear(actual, expected, tolerance);
  });
});

describe('swaption prices', () => {
  const anySwaption = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 30 }), between(-0.01, 0.01));

  test('give back their volatility, and one that none gives is refused', () => {
    holds(anySwaption, between(0.003, 0.02), ([expiry, tenor, strikeOffset], volatility) => {
      const swaption = { swap: swapOf(FACTORS, expiry, tenor), strikeOffset };
      expect(normalVolatility(swaption, bachelierPrice(swaption, volatility))).toBeCloseTo(volatility, 13);
    });
    for (const price of [-1e-9, 1e9, Number.NaN])
      expect(() => normalVolatility({ swap: swapOf(FACTORS, 1, 1), strikeOffset: 0 }, price)).toThrow(
        /no volatility gives/,
      );
  });

  test.each(MODELS)('of the payer and the receiver meet at the money: $model', (rates) => {
    holds(anySwaption, ([expiry, tenor]) => {
      expect(payer(rates, expiry, tenor, -1e-13) / payer(rates, expiry, tenor)).toBeCloseTo(1, 7);
    });
  });

  test('without volatility of variance are the displaced model’s', () => {
    holds(anySwaption, between(0, 5), (swaption, kappaV) => {
      const still = payer({ ...MODELS[3], kappaV, epsilon: 0 }, ...swaption);
      expect(still / payer(MODELS[2], ...swaption)).toBeCloseTo(1, 9);
    });
  });

  test('of two factors that revert alike are Hull-White’s', () => {
    holds(anySwaption, between(0.001, 1), between(-1, 1), (swaption, a, rho) => {
      const sigma = Math.sqrt(0.01 ** 2 + 0.004 ** 2 + 2 * rho * 0.01 * 0.004);
      const two = payer({ model: 'g2', a, b: a, sigma: 0.01, eta: 0.004, rho }, ...swaption);
      expect(two).toBeCloseTo(payer({ model: 'hull-white', meanReversion: a, sigma }, ...swaption), 9);
    });
  });

  test('take a table of loadings as they take its formula', () => {
    const angles = Array.from({ length: 60 }, (_, i) => 1.3 * (1 - Math.exp(-0.2 * i)));
    const loadings = angles.map((angle) => ({ first: 1.005 * Math.cos(angle), second: 1.005 * Math.sin(angle) }));
    expect(payer({ ...MODELS[2], loadings }, 7, 12)).toBeCloseTo(
      payer({ ...MODELS[2], phiMax: 1.3, gamma: 0.2 }, 7, 12),
      13,
    );
  });
});

describe('calibration', () => {
  const grid = [1, 3, 10].flatMap((expiry) =>
    [1, 5, 10].flatMap((tenor) => [-0.005, 0, 0.005].map((strikeOffset) => ({ expiry, tenor, strikeOffset }))),
  );
  const quotesOf = (rates) =>
    grid.map(({ expiry, tenor, strikeOffset }) => {
      const swap = swapOf(FACTORS, expiry, tenor);
      const price = modelOf(rates).pricer(FACTORS)(swap)(strikeOffset);
      return { expiry, tenor, strikeOffset, volatility: normalVolatility({ swap, strikeOffset }, price) };
    });

  test.each(MODELS)('refits the quotes of its own model within 0.1 bp: $model', (rates) => {
    const { swaptions, warnings } = calibrateRates(settingsOf({ model: rates.model }), bookOf(quotesOf(rates)));
    expect(fitErrorsOf(swaptions).largest).toBeLessThan(1e-5);
    expect(warnings).toEqual([]);
  });

  test('holds a parameter that is given, and leans to a quote with more weight', () => {
    const quotes = [0.006, 0.008].map((volatility, i) => ({
      expiry: 1 + i,
      tenor: 1,
      volatility,
      weight: i ? 1e4 : 1,
    }));
    const { model, fitted, swaptions } = calibrateRates(
      settingsOf({ model: 'hull-white', meanReversion: 0.2 }),
      bookOf(quotes),
    );
    expect([model.hullWhite.meanReversion, fitted]).toEqual([0.2, ['sigma']]);
    expect(swaptions[1].modelVolatility).toBeCloseTo(0.008, 5);
  });

  test('finds no arbitrage in a model’s quotes, and finds one that is planted', () => {
    const raised = (strikeOffset, by) =>
      quotesOf(MODELS[2]).map((quote) =>
        quote.expiry === 3 && quote.tenor === 5 && quote.strikeOffset === strikeOffset
          ? { ...quote, volatility: by * quote.volatility }
          : quote,
      );
    expect(arbitrageWarnings(bookOf(raised(0, 1)).quotes)).toEqual([]);
    expect(arbitrageWarnings(bookOf(raised(0, 1.3)).quotes)).toEqual([
      expect.stringMatching(/across strikes.*: 1 \(3y x 5y\)/),
    ]);
    const triangle = (volatility) =>
      [
        [5, 1, 0.006],
        [6, 1, 0.006],
        [5, 2, volatility],
      ].map(([expiry, tenor, volatility]) => ({ expiry, tenor, volatility }));
    expect(arbitrageWarnings(bookOf(triangle(0.0062)).quotes)).toEqual([]);
    expect(arbitrageWarnings(bookOf(triangle(0.007)).quotes)).toEqual([
      expect.stringMatching(/across swaps.*: 1 \(5y x 2y\)/),
    ]);
  });
});

describe.each(MODELS)('a path of $model', (rates) => {
  function pathOf(shock, uncertainty, factors = FACTORS) {
    const simulation = {
      longestTerms: new Array(30).fill(30),
      discountFactors: factors,
      settledYears: 0,
      volatilityScale: 1,
      ...uncertainty,
    };
    const [model, path] = [modelOf(rates), new RatePath(simulation)];
    const shocks = new Float64Array(30 * model.shocksPerYear);
    fillNormals({ seed: 5, purpose: 0, owner: 0 }, 0, shocks.length, shocks);
    model.simulator(simulation)(shock ? shocks.fill(shock) : shocks, path);
    return path;
  }
  const gapIn = (path, year) =>
    Math.max(
      ...path.curveAt(year).map((price, term) => Math.abs((path.deflators[year] * price) / FACTORS[year + term] - 1)),
    );

  test('is the curve without volatility, and in a settled year', () => {
    expect(gapIn(pathOf(0, { volatilityScale: 0 }), 30)).toBeLessThan(1e-12);
    const settled = pathOf(0, { settledYears: 1 });
    expect(gapIn(settled, 1)).toBeLessThan(1e-12);
    expect(gapIn(settled, 2)).toBeGreaterThan(1e-4);
  });

  test.each([-6.34, 6.34])('has finite, positive prices when every shock is %d', (shock) => {
    const path = pathOf(shock);
    expect([...path.deflators, ...path.curveAt(30)].every((price) => price > 0 && price < Infinity)).toBe(true);
    if (!rates.model.endsWith('lmm')) return;
    expect(Math.min(...forwardRates(path.curveAt(30)))).toBeGreaterThan(-0.068 - 1e-12);
    expect(path.capped).toBe(shock > 0);
  });

  if (rates.model !== 'ddlmm') return;
  test('is refused on a curve below the shift', () => {
    expect(() =>
      pathOf(
        0,
        {},
        FACTORS.map((_, year) => 1.08 ** year),
      ),
    ).toThrow(/shift 0.068 is too small/);
  });
});
