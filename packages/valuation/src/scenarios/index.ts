import type { HullWhiteScenarios, ValuationRequest } from '../request.ts';
import { hullWhiteSource } from './hull-white.ts';
import type { ScenarioSource } from './source.ts';
import { tableSource } from './tables.ts';

export function sourceOf({ scenarios: { hullWhite, tables }, seed }: ValuationRequest): ScenarioSource {
  return tables ? tableSource(tables) : hullWhiteSource(hullWhite as HullWhiteScenarios, seed);
}
