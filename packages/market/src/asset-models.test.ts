import { fillNormals, mean } from '@tailgrid/numerics';
import { gaussHermite, gaussLegendre, integrate } from '@tailgrid/numerics/quadrature';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { referenceCurve } from '../../../test/support/rate-references.ts';
import { expectCase } from '../../../test/support/reference.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { INTENSITY_MODES, logSpread, survivalOver, transitionModes } from './credit-spreads/survival.ts';
import { RatingTransitions } from './credit-spreads/transitions.ts';
import { blackPrice, blackVolatility } from './equity/black.ts';
import { calibrateVolatility, volatilityPricer } from './equity/calibration.ts';
import { hestonPricer } from './equity/heston.ts';
import { forwardOf } from './equity/smile.ts';
import { decayingVariance, steppedVariance } from './equity/term-structure.ts';
import { calibrateRealRates } from './real-rates/calibration.ts';
import { RealBonds } from './real-rates/real-rate-model.ts';
import { TwoFactorVasicek } from './real-rates/vasicek.ts';
import { meanDiscount, SquareRootPath, SquareRootStep } from './square-root-process.ts';

/**
 * Heston's parameters, the days to expiry, and QuantLib 1.29's prices at strikes of 0.9, 1 and 1.05. At 30 years
 * QuantLib is 2e-6 out, so those prices come from integrating the Riccati equations by Runge-Kutta.
 */
const HARD_CASES = [
  [[0.04, 0.5, 0.04, 1, -0.9], 3650, [0.1007080527, 0.1308467014, 0.0994626508]],
  [[0.01, 2, 0.05, 2, -0.5], 7, [9.0057e-6, 0.0045140783, 1.15898e-5]],
  [[0.09, 0.1, 0.09, 1.5, 0.7], 10950, [0.2144751203, 0.2953473545, 0.2893067736]],
  [[0.002, 0.3, 0.02, 0.8, -0.95], 365, [0.004271343, 0.0092244953, 0.0001130014]],
];

const HESTON = { v0: 0.04, kappa: 1.5, theta: 0.05, epsilon: 0.6, rho: -0.7 };
const DYNAMICS = { alpha1: 0.4, alpha2: 0.08, sigma1: 0.01, sigma2: 0.008 };
const flat = (rate) => ({ maturities: [1], rates: [Math.expm1(rate)] });
const between = (least, most) => fc.integer({ min: 0, max: 1000 }).map((n) => least + ((most - least) * n) / 1000);
const optionsAt = (expiries, strikes) =>
  expiries.flatMap((expiry) => strikes.map((strike) => ({ expiry, logMoneyness: Math.log(strike) })));

function callOn(index, rate, expiry, strike, priceOf) {
  const forward = forwardOf(index, flat(rate), expiry);
  const outOfTheMoney = priceOf({ expiry, logMoneyness: Math.log(strike / forward) });
  return Math.exp(-rate * expiry) * (forward * outOfTheMoney + Math.max(forward - strike, 0));
}

describe.skipIf(withoutShared)('the reference case', () => {
  const heston = ({ spot, rate, dividend, params, T, strikes }) => ({
    calls: strikes.map((strike) =>
      callOn({ spot, dividend: { yield: dividend } }, rate, T, strike, (option) => hestonPricer([option])(params)[0]),
    ),
  });
  test.each(
    Object.entries({
      'vasicek2-bond': ({ params, maturities }) => ({
        prices: maturities.map((term) => new RealBonds(params, params).today(term)),
      }),
      'vasicek2-targets': ({ params, maturities }) => {
        const { vol, correl, sd } = new TwoFactorVasicek(params).statistics(maturities);
        return { vol, correlWithFirst: correl, sd };
      },
      'glmm-bond': ({ params, realCurve, t, T, r, m }) => ({
        price: Math.exp(new RealBonds(params, params, referenceCurve(realCurve)).logPrice(t, T - t)(r, m)),
      }),
      bsdv: ({ spot, strike, rate, dividend, maturities, impliedVols }) => {
        const variance = steppedVariance(maturities.map((expiry, i) => ({ expiry, volatility: impliedVols[i] })));
        const priceOf = (option) => blackPrice(option, Math.sqrt(variance(option.expiry) / option.expiry));
        return {
          localVols: maturities.map((year) => Math.sqrt(variance(year) - variance(year - 1))),
          calls: maturities.map((expiry) =>
            callOn({ spot, dividend: { yield: dividend } }, rate, expiry, strike, priceOf),
          ),
        };
      },
      'garman-kohlhagen': ({ spot, strike, domesticRate, foreignRate, vol, T }) => ({
        call: callOn({ spot, curve: flat(foreignRate) }, domesticRate, T, strike, (option) => blackPrice(option, vol)),
      }),
      'heston-1y': heston,
      'heston-20y': heston,
      'svjd-1y': heston,
      'svjd-20y': heston,
      'cir-dividend': ({ q0, T, ...process }) => {
        const step = new SquareRootStep(process, T);
        return { mean: step.mean(q0), variance: step.variance(q0) };
      },
      lmn: ({ lambda0, recovery, maturities, ...process }) => {
        const survival = maturities.map((term) => survivalOver(INTENSITY_MODES, process, term)(lambda0));
        return { survival, logSpread: survival.map((chance, i) => logSpread(chance, recovery, maturities[i])) };
      },
      jlt: ({ pi0, generator, recovery, T, ...process }) => {
        const transitions = new RatingTransitions(generator);
        return {
          transition: transitions.matrix(transitions.speeds.map((speed) => meanDiscount(process, speed, T)(pi0))),
          logSpread: [0, 1, 2].map((rating) =>
            logSpread(survivalOver(transitionModes(transitions, rating), process, T)(pi0), recovery, T),
          ),
        };
      },
    }),
  )('%s', (id, compute) => expectCase('esg', id, compute));
});

describe('indices', () => {
  test.each(HARD_CASES)("Heston's prices hold at %j, %d days", ([v0, kappa, theta, epsilon, rho], days, prices) => {
    const ours = hestonPricer(optionsAt([days / 365], [0.9, 1, 1.05]))({ v0, kappa, theta, epsilon, rho });
    expect(ours).toEqual(prices.map((price) => expect.closeTo(price, 8)));
  });

  test('without jumps Bates is Heston, and with a certain variance Heston is Black-Scholes', () => {
    const options = optionsAt([0.5, 20], [0.7, 1, 1.3]);
    const pricesAt = hestonPricer(options);
    expect(pricesAt({ ...HESTON, lambda: 0, muJ: -0.3, sigmaJ: 0.2 })).toEqual(pricesAt(HESTON));
    const volatility = (years) => Math.sqrt(0.05 - (0.01 * (1 - Math.exp(-1.5 * years))) / (1.5 * years));
    for (const epsilon of [0, 1e-10])
      expect(pricesAt({ ...HESTON, epsilon })).toEqual(
        options.map((option) => expect.closeTo(blackPrice(option, volatility(option.expiry)), 10)),
      );
  });

  test('a price gives its volatility back from any guess, and one that holds an arbitrage is refused', () => {
    const property = fc.property(
      between(0.05, 30),
      between(-4, 4),
      between(0.02, 1),
      between(0.01, 3),
      (expiry, deviations, volatility, guess) => {
        const option = { expiry, logMoneyness: deviations * volatility * Math.sqrt(expiry) };
        expect(blackVolatility(option, blackPrice(option, volatility), guess)).toBeCloseTo(volatility, 9);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
    expect(() => blackVolatility({ expiry: 1, logMoneyness: -1 }, 0.4)).toThrow('no volatility');
  });

  test('a decaying volatility has the variance of its integral', () => {
    const expected = integrate(gaussLegendre(30, 0, 7), (t) => (0.2 + 0.1 * Math.exp(-0.6 * t)) ** 2);
    expect(decayingVariance({ sigma0: 0.3, sigmaInf: 0.2, decay: 0.6 })(7)).toBeCloseTo(expected, 13);
  });

  test.each([
    ['bsdv-parametric', { sigma0: 0.3, sigmaInf: 0.2, decay: 0.6 }],
    ['heston', HESTON],
    ['bates', { ...HESTON, lambda: 0.2, muJ: -0.12, sigmaJ: 0.15 }],
  ])('%s is fitted again to its own quotes within 0.1 bp', (model, values) => {
    const options = optionsAt([0.25, 1, 3, 10], [0.8, 0.9, 1, 1.1, 1.2]);
    const made = volatilityPricer(options)({ model, values });
    const fit = calibrateVolatility(
      model,
      {},
      options.map((option, i) => ({ ...option, volatility: made[i], weight: 1 })),
    );
    expect(volatilityPricer(options)({ model, values: fit.values })).toEqual(
      made.map((volatility) => expect.closeTo(volatility, 5)),
    );
  });
});

describe('real rates', () => {
  const targets = { maturities: [], ...new TwoFactorVasicek(DYNAMICS).statistics([1, 10, 30]) };

  test('the targets give the four parameters back, and the curve the three levels', () => {
    const levels = { r0: -0.01, m0: 0.002, mu: 0.01 };
    const maturities = [1, 2, 5, 10, 20, 30];
    const rates = maturities.map((term) => new RealBonds(DYNAMICS, levels).today(term) ** (-1 / term) - 1);
    const { parameters, doubts } = calibrateRealRates({ model: 'vasicek2', targets, curve: { maturities, rates } });
    expect(parameters).toEqual(
      Object.entries({ ...DYNAMICS, ...levels }).map(([name, value]) => ({
        name,
        value: expect.closeTo(value, 7),
        fitted: true,
      })),
    );
    expect(doubts).toEqual([]);
  });

  test('a shock to vol and sd alike scales both sigmas, and a correlation stays below 1', () => {
    const shocked = (shocks) => calibrateRealRates({ model: 'glmm', targets, shocks });
    expect(shocked({ vol: 0.2, sd: 0.2 }).parameters.map(({ value }) => value)).toEqual(
      [0.4, 0.08, 0.012, 0.0096].map((value) => expect.closeTo(value, 7)),
    );
    expect(shocked({ correl: 1 }).figures.find(({ kind }) => kind === 'correl').target).toBe(0.999);
  });

  test('where the two speeds meet, the duration has its limit', () => {
    const [, ofLevel] = new TwoFactorVasicek({ ...DYNAMICS, alpha2: 0.4 }).durations(5);
    expect(ofLevel).toBeCloseTo((1 - Math.exp(-2)) / 0.4 - 5 * Math.exp(-2), 14);
  });

  test('with a curve, the three levels do not matter', () => {
    const priceWith = ({ r0, m0, mu }) => {
      const model = new TwoFactorVasicek(DYNAMICS);
      const r = mu + (r0 - mu) * Math.exp(-0.4 * 3) + (m0 - mu) * model.passedOn(3);
      const m = mu + (m0 - mu) * Math.exp(-0.08 * 3);
      return new RealBonds(DYNAMICS, { r0, m0, mu }, flat(0.01)).logPrice(3, 10)(r + 0.004, m - 0.002);
    };
    expect(priceWith({ r0: 0.03, m0: -0.02, mu: 0.05 })).toBeCloseTo(priceWith({ r0: 0, m0: 0, mu: 0 }), 13);
  });
});

describe('square-root processes', () => {
  test.each([0.05, 0.001])(
    'a step from %d has the exact mean and variance, and the mean exponential that it claims',
    (x) => {
      const step = new SquareRootStep({ alpha: 0.01, beta: 0.5, sigma: 0.5 });
      const average = (f) => {
        const rule = gaussLegendre(160, -9, 9);
        return integrate(rule, (z) => f(step.next(x, z)) * Math.exp(-(z * z) / 2)) / Math.sqrt(2 * Math.PI);
      };
      expect(average((next) => next) / step.mean(x)).toBeCloseTo(1, 2);
      expect(average((next) => (next - step.mean(x)) ** 2) / step.variance(x)).toBeCloseTo(1, 2);
      expect(Math.log(average((next) => Math.exp(-3 * next))) / step.logMeanOfExp(x, -3)).toBeCloseTo(1, 2);
      expect(Math.min(...gaussHermite(40).nodes.map((z) => step.next(x, z)))).toBeGreaterThanOrEqual(0);
    },
  );

  test('one that often meets 0 still gives the bond price of the formula', () => {
    const process = { alpha: 0.01, beta: 0.1, sigma: 0.5 };
    const [path, normals] = [new SquareRootPath(process, 0.1, 5), new Float64Array(60)];
    const discounts = Array.from({ length: 10_000 }, (_, i) => {
      fillNormals({ seed: 1, purpose: 0, owner: 0 }, i, 60, normals);
      path.simulate(normals);
      return Math.exp(-path.integrals[5]);
    });
    const standardError = Math.sqrt(
      (mean(discounts.map((one) => one * one)) - mean(discounts) ** 2) / discounts.length,
    );
    expect(Math.abs(mean(discounts) - meanDiscount(process, 1, 5)(0.1))).toBeLessThan(3 * standardError);
  });

  test('under a constant premium, transitions are the exponential of the generator', () => {
    const transitions = new RatingTransitions([
      [-0.3, 0.2, 0.1],
      [0, -0.5, 0.5],
    ]);
    const matrix = transitions.matrix(
      transitions.speeds.map((speed) => meanDiscount({ alpha: 0.6, beta: 0.3, sigma: 0 }, speed, 4)(2)),
    );
    const [first, second] = [Math.exp(-2.4), Math.exp(-4)];
    const expected = [
      [first, first - second, 1 - 2 * first + second],
      [0, second, 1 - second],
      [0, 0, 1],
    ];
    expect(matrix).toEqual(expected.map((row) => row.map((chance) => expect.closeTo(chance, 13))));
  });
});
