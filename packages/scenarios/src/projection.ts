import type { EconomyFit } from '@tailgrid/contracts';
import { type Projection, ScenarioGenerator } from '@tailgrid/market/economy';
import type { ScenariosRequest } from './request.ts';
import { UNQUOTED_YEARS } from './swaptions.ts';

/** Each year's curve goes as far as the tables, the tested bonds and the repriced swaptions need. */
export function projectionOf({ curve, horizon, terms, tests, economy }: ScenariosRequest): Projection {
  const swaptions =
    economy.swaptions?.quotes ?? UNQUOTED_YEARS.map((expiry) => ({ expiry, tenor: Math.max(...UNQUOTED_YEARS) }));
  const longestIn = (year: number): number =>
    Math.max(
      ...terms,
      ...tests.bondTerms,
      ...swaptions.flatMap(({ expiry, tenor }) => (expiry === year ? Math.floor(tenor) : [])),
    );
  return { curve, longestTerms: Array.from({ length: horizon }, (_, row) => longestIn(row + 1)) };
}

/** The paths of a run, which its result does not hold. */
export function generatorOf(request: ScenariosRequest, fit: EconomyFit): ScenarioGenerator {
  const { economy, seed, antithetic } = request;
  return new ScenarioGenerator({ ...projectionOf(request), economy, fit, seed, antithetic });
}
