import type { HullWhiteScenarios, ValuationRequest } from '../request.ts';
import { generatedSource } from './generated.ts';
import { hullWhiteSource } from './hull-white.ts';
import type { ScenarioSource } from './source.ts';
import { tableSource } from './tables.ts';

export function sourceOf({ scenarios: { hullWhite, tables, generated }, seed }: ValuationRequest): ScenarioSource {
  if (generated) return generatedSource(generated, seed);
  return tables ? tableSource(tables) : hullWhiteSource(hullWhite as HullWhiteScenarios, seed);
}
