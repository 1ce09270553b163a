import { checksOf, failedChecks, scenarioShapeOf } from '@tailgrid/alm';
import { codecOf, type EconomyFit, type EconomyFitOrder } from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import type { MarketPath } from '@tailgrid/market';
import { type Economy, fitEconomy, ScenarioGenerator } from '@tailgrid/market/economy';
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
    warningsOn: (valuation) => [...failedChecks(valuation, 'paths'), ...unreadModels(economy)],
  };
}

function* unreadModels({ assets: { credit, indices, currencies, equity, property } }: Economy): Iterable<string> {
  const unread = Object.entries({ credit, indices: indices[0], currencies: currencies[0] }).flatMap(([key, model]) =>
    model ? key : [],
  );
  if (unread.length > 0)
    yield `The fund holds nothing that follows these scenarios, which leave its value as it is: ${unread.join(', ')}.`;
  for (const [name, index] of Object.entries({ equity, property })) {
    if (index?.dividend && !index.options)
      yield `The fund takes its income from model.${name}.incomeYield: scenarios.${name}.dividend only sets the forward of options.`;
  }
}
