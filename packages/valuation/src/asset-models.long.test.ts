import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { openRunFile } from '@tailgrid/tables';
import { expect, test } from 'vitest';
import { valuationReader } from './files/index.ts';
import { presentValuation } from './report/index.ts';
import { valuation } from './study.ts';

const HESTON = 'v0: 0.04, kappa: 1.5, theta: 0.05, epsilon: 0.6, rho: -0.7';
const DYNAMICS = 'alpha1: 0.4, alpha2: 0.08, r0: 0, m0: 0, mu: 0.005';

async function valueWith(...scenarios) {
  const set = ['rates={model: hull-white}', ...scenarios].map((setting) => `scenarios.${setting}`);
  const request = valuationReader.read(
    openRunFile('examples/valuation/generated.yaml', ['model.horizon=50', ...set]).without('study'),
  );
  const evaluator = new InlineEvaluator([valuation], 'wasm');
  const { result } = await runLocally(
    valuation,
    { study: valuation.name, request, inputs: [], warnings: [] },
    { evaluator },
  );
  return presentValuation(valuation.request.decode(request), valuation.result.decode(result)).figures;
}

test.each([
  [`equity={model: heston, spot: 5000, ${HESTON}}`, 'property={model: bsdv, options: [{expiry: 5, volatility: 0.1}]}'],
  [
    `equity={model: bates, ${HESTON}, lambda: 0.2, muJ: -0.12, sigmaJ: 0.15}`,
    `realRates={model: vasicek2, ${DYNAMICS}, sigma1: 0.01, sigma2: 0.008}`,
  ],
])('on 3,000 paths of 50 years the fund leaks nothing, with %s', async (...settings) => {
  const { checks, standardErrors, assets } = await valueWith(...settings);
  expect(checks).toEqual({ leakage: 'passed', martingales: 'passed' });
  expect(standardErrors.leakage).toBeLessThan(0.002 * assets.total);
});

test('expenses follow unexpected inflation, and the certainty equivalent does not', async () => {
  const still = ['paths=200', 'rates={model: hull-white, meanReversion: 0.05, sigma: 0}'];
  const realRates = (sigma) => `realRates={model: vasicek2, ${DYNAMICS}, sigma1: ${sigma}, sigma2: 0}`;
  const [without, certain, random] = await Promise.all(
    [[], [realRates(0)], [realRates(0.03)]].map((more) => valueWith(...still, ...more)),
  );
  expect(certain.bestEstimate / without.bestEstimate).toBeCloseTo(1, 12);
  expect(Math.abs(random.bestEstimate / without.bestEstimate - 1)).toBeGreaterThan(1e-8);
  expect(random.certaintyEquivalent).toEqual(without.certaintyEquivalent);
});
