import type { ScenarioTables } from '@tailgrid/market';
import { hashOfValues, writtenEconomy, writtenRates } from '@tailgrid/market/report';
import { fundOf, type ValuationRequest } from '../request.ts';

export function settingsOf({ seed, scenarios: { hullWhite, tables, generated } }: ValuationRequest): {
  scenarios: object;
  seed?: number;
  model: object;
} {
  const model = { name: 'savings' };
  if (generated) {
    const { paths, antithetic, economy } = generated;
    return { seed, model, scenarios: { name: 'generated', paths, antithetic, rates: writtenRates(economy.rates) } };
  }
  if (!tables) return { seed, model, scenarios: { name: 'hull-white', ...hullWhite } };
  return { model, scenarios: { name: 'tables', paths: tables.paths, antithetic: tables.antithetic } };
}

export function wholeRequestOf(request: ValuationRequest): object {
  const settings = settingsOf(request);
  const { tables, generated } = request.scenarios;
  return {
    ...settings,
    model: { ...settings.model, ...fundOf(request) },
    scenarios: {
      ...settings.scenarios,
      ...(tables && contentOf(tables)),
      ...(generated && writtenEconomy(generated.economy)),
    },
  };
}

function contentOf({ deflators, equity, property, terms, zeroRates }: ScenarioTables): object {
  const given = Object.entries({ deflators, equity, property, zeroRates }).filter(([, values]) => values.length > 0);
  return { terms, ...Object.fromEntries(given.map(([name, values]) => [name, hashOfValues(values)])) };
}
