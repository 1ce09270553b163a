import type { Stream } from '@tailgrid/numerics';
import { PURPOSE, type Run } from '../scenarios/model.ts';

const USES = ['shocks', 'correlations', 'pools', 'poolCorrelations', 'sobol', 'defaults'] as const;
const OWNERS_PER_USE = 1 << 16;

/** `index` is the place of the model in its list of the request. */
export function streamFor({ request }: Pick<Run, 'request'>, use: (typeof USES)[number], index = 0): Stream {
  return { seed: request.seed, purpose: PURPOSE.models, owner: USES.indexOf(use) * OWNERS_PER_USE + index };
}

export function isNonGaussian({ models: { shocks, correlations, pools } }: Run['request']): boolean {
  return shocks.length + correlations.length > 0 || pools.some(({ vol }) => vol !== undefined);
}

/** Shocks and moving correlations belong to the measure that the run asks for. A real-world run's CVA is without them. */
export function leavesGaussian({ request, pass }: Run): boolean {
  return !pass.gaussian && pass.riskNeutral === (request.measure === 'riskNeutral');
}
