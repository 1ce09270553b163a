import { checked } from '@tailgrid/contracts';
import { normalCdf, normalDensity } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stressOf } from '../../../../alm/src/risk-factors.ts';
import { accountsOf, fund } from '../../../../alm/src/testing/funds.ts';
import { guarantee } from '../../models/guarantee.ts';
import { savings } from '../../models/savings.ts';
import { portfolioPredictor, pricerOf } from '../../proxy/portfolio.ts';
import { holdingsOf } from '../../report/sections/holdings.ts';
import { guaranteeSchema } from '../../request.ts';
import { runCapital } from '../../testing/run.ts';
import { candidatesFor } from './candidates.ts';

const run = (model, settings = {}, backend = 'wasm') =>
  runCapital({ model, method: { replicatingPortfolio: settings } }, backend);

const move = fc.integer({ min: -40, max: 40 }).map((tenths) => tenths / 10);
const soldPut = guarantee(checked(guaranteeSchema, {}));

describe('instruments', () => {
  test('cash, the index and one put are the guarantee, whatever the factors', () => {
    const holdings = [
      { instrument: 'cash', quantity: 30 * Math.exp(0.02) },
      { instrument: 'index', underlying: 'equity', quantity: 10 },
      { instrument: 'put', underlying: 'equity', term: 9, strike: 1, quantity: -100 },
    ];
    const { predict } = portfolioPredictor({ holdings, market: soldPut.market });
    fc.assert(
      fc.property(move, move, (equity, rate) => {
        const [stock, strike] = [100 * Math.exp(0.03 + 0.2 * equity), 100 * Math.exp(-9 * (0.02 + 0.008 * rate))];
        const d = Math.log(strike / stock) / 0.6;
        const put = strike * normalCdf(d + 0.3) - stock * normalCdf(d - 0.3);
        expect(predict([equity, rate])).toBeCloseTo(30 * Math.exp(0.02) + 0.1 * stock - put, 9);
      }),
      { seed: 1 },
    );
  });

  test('a caplet is worth its discounted payoff, over a normal rate', () => {
    const forward = Math.expm1(0.028);
    let payoff = 0;
    for (let z = -8; z < 8; z += 0.001) payoff += 0.001 * normalDensity(z) * Math.max(0, forward + 0.016 * z - 0.03);
    const caplet = pricerOf({ instrument: 'caplet', term: 5, strike: 0.03 }, soldPut.market);
    expect(caplet([0, 1])).toBeCloseTo(Math.exp(-5 * 0.028) * payoff, 8);
  });

  test('a call less a put, and a caplet less a floorlet, are forwards', () => {
    fc.assert(
      fc.property(move, move, (...factors) => {
        const price = (instrument, term, strike) =>
          pricerOf({ instrument, underlying: 'equity', term, strike }, soldPut.market)(factors);
        expect(price('call', 5, 1.2) - price('put', 5, 1.2)).toBeCloseTo(
          price('index') - 1.2 * price('zeroCoupon', 5),
          12,
        );
        expect(price('caplet', 5, 0.01) - price('floorlet', 5, 0.01)).toBeCloseTo(
          price('zeroCoupon', 4) - 1.01 * price('zeroCoupon', 5),
          12,
        );
      }),
      { seed: 1 },
    );
  });
});

const RISK_FACTORS = [
  { name: 'lapse', volatility: 0.3 },
  { name: 'rateLevel', drift: 0.002, volatility: 0.007 },
  { name: 'equity', drift: 0.05, volatility: 0.2 },
  { name: 'rateSlope', volatility: 0.003 },
];

test('the savings fund’s market is the one that its projections see after a year', () => {
  const model = fund({ riskFactors: RISK_FACTORS });
  const factors = [1, -2, 0.5, 1.5];
  const price = (instrument) => pricerOf(instrument, savings(model).market)(factors);
  const [[{ marketRate, dividends }]] = accountsOf(model, { stress: stressOf(model.riskFactors, factors) });
  const bonds = Array.from({ length: 10 }, (_, i) => price({ instrument: 'zeroCoupon', term: i + 1 }));
  expect((1 - bonds[9]) / bonds.reduce((annuity, bond) => annuity + bond)).toBeCloseTo(marketRate, 12);
  expect(250 * 0.025 * price({ instrument: 'index', underlying: 'equity' })).toBeCloseTo(dividends, 10);
});

test.each([
  [[[1, 0]], ['cash', 'index']],
  [[[2, 0]], ['cash', 'index', 'put', 'call']],
  [[[0, 1]], ['cash', 'zeroCoupon']],
  [[[0, 3]], ['cash', 'zeroCoupon', 'floorlet', 'caplet']],
])('the terms %j call for %j', (monomials, instruments) => {
  const terms = monomials.map((powers) => ({ coefficient: 1, powers }));
  expect([...new Set(candidatesFor(terms, soldPut).map(({ instrument }) => instrument))]).toEqual(instruments);
});

test('the guarantee is replicated by market instruments, within 2% of its SCR', async () => {
  const result = await run({ guarantee: {} });
  expect(Math.abs(result.scr / 22.263578 - 1)).toBeLessThan(0.02);
  expect(result).toMatchObject({ validation: { verdict: 'passed' }, warnings: [] });
  expect(result.projections).toBeLessThanOrEqual(100_000);
  const tailValue = holdingsOf(result).reduce((total, holding) => total + holding.tailValue, 0);
  expect(result.ownFunds0 - result.discountFactor * tailValue).toBeCloseTo(result.expectedShortfall, 8);
});

test('a cross term takes baskets, which are named as untraded; without them, validation fails', async () => {
  const terms = [
    { coefficient: 3, powers: [1, 0] },
    { coefficient: 5, powers: [1, 1] },
  ];
  const [withBaskets, without] = [
    await run({ polynomial: { terms } }, { budget: 2000 }),
    await run({ polynomial: { terms } }, { budget: 2000, baskets: false }),
  ];
  expect(withBaskets.validation.verdict).toBe('passed');
  expect(withBaskets.warnings.join()).toMatch(/no market trades them: .*x1 plus x2/);
  expect(without.validation.verdict).toBe('failed');
});

test.each([
  ['participating', { participating: {} }],
  ['savings', { savings: fund({ horizon: 8, riskFactors: RISK_FACTORS }) }],
  ['a constant', { polynomial: { terms: [{ coefficient: 7, powers: [0] }] } }],
])('%s keeps to the budget and the most holdings, with the same bits on both back ends', async (_name, model) => {
  const settings = { budget: 2000, mostHoldings: 4 };
  const result = await run(model, settings);
  expect(await run(model, settings, 'js')).toEqual(result);
  expect(result.projections).toBeLessThanOrEqual(2000);
  expect(result.proxy.portfolio.holdings.length).toBeLessThanOrEqual(4);
});

test('too small a budget is refused, with the least that would do', async () => {
  await expect(run({ guarantee: {} }, { budget: 100 })).rejects.toThrow(/method.budget: must be at least \d+/);
});
