import { checksOf, failedChecks, scenarioShapeOf } from '@tailgrid/alm';
import { codecOf, type EconomyFit, type EconomyFitOrder } from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import type { MarketPath } from '@tailgrid/market';
import { fitEconomy, ScenarioGenerator } from '@tailgrid/market/economy';
import { fundOf, type GeneratedScenarios, type ValuationRequest } from '../request.ts';
import { projectOver, type ScenarioSource } from './source.ts';

export const fitStep: Step<ValuationRequest, EconomyFitOrder, EconomyFit> = step({
  name: 'fit',
  input: codecOf('EconomyFitOrder'),
  output: codecOf('EconomyFit'),
  compute(_order, { request }) {
    const [fund, { economy }] = [fundOf(request), request.scenarios.generated as GeneratedScenarios];
    return fitEconomy(economy, { curve: fund.curve, ...scenarioShapeOf(fund) });
  },
});

/** With one seed, these are the paths of the scenarios study. */
export function generatedSource({ paths, antithetic, economy }: GeneratedScenarios, seed: number): ScenarioSource {
  let capped = 0;
  return {
    paths,
    antithetic,
    project(fund, opening, span, fit) {
      const projection = { curve: opening.model.curve, ...opening.scenarioShape };
      const generator = new ScenarioGenerator({ ...projection, economy, fit: fit as EconomyFit, seed, antithetic });
      const pathAt = (path: number): MarketPath => {
        const market = generator.marketPath(path);
        if (generator.rates.capped) capped++;
        return market;
      };
      return projectOver(pathAt, fund, opening, span);
    },
    cappedPaths: () => capped,
    simulates: (asset) => (asset === 'equity' || asset === 'property' ? economy.assets[asset] !== undefined : true),
    checksOf,
    warningsOn: (valuation) => failedChecks(valuation, 'paths'),
  };
}
