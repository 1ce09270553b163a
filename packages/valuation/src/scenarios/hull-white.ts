import { checksOf, failedChecks, outlookToday, shocksPerProjection } from '@tailgrid/alm';
import { loadInTurn } from '@tailgrid/market';
import type { HullWhiteScenarios } from '../request.ts';
import type { ScenarioSource } from './source.ts';

/** That of the capital study's shared secondaries, so that for one seed the two studies value a fund alike. */
const PURPOSE = 2;

export function hullWhiteSource(scenarios: HullWhiteScenarios, seed: number): ScenarioSource {
  return {
    ...scenarios,
    *project(fund, opening, paths) {
      const outlook = outlookToday(opening);
      const secondaries = {
        stream: { seed, purpose: PURPOSE, owner: 0 },
        antithetic: scenarios.antithetic,
        shocksEach: shocksPerProjection(opening),
      };
      for (const _ of loadInTurn(fund, secondaries, paths)) yield fund.project(outlook);
    },
    simulates: () => true,
    checksOf,
    warningsOn: (valuation) => failedChecks(valuation, 'paths'),
  };
}
