import type { AssetFit, Problem } from '@tailgrid/contracts';
import { correlationRoot, exp, isPositiveSemiDefinite, weightedSum } from '@tailgrid/numerics';
import { z } from 'zod';
import type { AssetContext, AssetSimulator, FittedContext } from './asset-simulator.ts';

const indexSchema = z.strictObject({ volatility: z.number().min(0).max(1) });
const INDICES = ['equity', 'property'] as const;
const DRIVERS = ['rate1', 'rate2', ...INDICES] as const;
const STREAM = 1;

export const assetFields = z.strictObject({
  equity: indexSchema.optional(),
  property: indexSchema.optional(),
  correlation: z
    .array(z.strictObject({ first: z.enum(DRIVERS), second: z.enum(DRIVERS), value: z.number().min(-1).max(1) }))
    .max(100)
    .default([]),
});

export type AssetSettings = z.output<typeof assetFields>;

function matrixOf({ correlation }: AssetSettings): number[][] {
  const between = (a: string, b: string): number =>
    correlation.find(({ first, second }) => (first === a && second === b) || (first === b && second === a))?.value ?? 0;
  return DRIVERS.map((a) => DRIVERS.map((b) => (a === b ? 1 : between(a, b))));
}

export function* assetProblems(settings: AssetSettings, { rateDrivers }: AssetContext): Iterable<Problem> {
  const drivers = [...DRIVERS.slice(0, rateDrivers), ...INDICES.filter((name) => settings[name])];
  for (const [row, { first, second }] of settings.correlation.entries()) {
    const joinsAnIndex = INDICES.some((name) => name === first || name === second);
    if (first === second || !joinsAnIndex || !drivers.includes(first) || !drivers.includes(second))
      yield { path: ['correlation', row], message: `must join an index to another of ${drivers.join(', ')}` };
  }
  if (!isPositiveSemiDefinite(matrixOf(settings)))
    yield { path: ['correlation'], message: 'these correlations cannot hold together' };
}

export function fitAssets(_settings: AssetSettings, _context: FittedContext): AssetFit {
  return { warnings: [] };
}

export function assetSimulator(settings: AssetSettings, _fit: AssetFit, { horizon }: FittedContext): AssetSimulator {
  const root = correlationRoot(matrixOf(settings));
  const names = INDICES.filter((name) => settings[name]);
  const series = new Map(names.map((name) => [name, new Float64Array(horizon + 1).fill(1)]));
  const own = new Float64Array(horizon * INDICES.length);
  return {
    series,
    claims: [],
    martingales: [...series].map(([asset, index]) => ({
      asset,
      valueAt: (year, rates) => index[year] * rates.deflators[year],
    })),
    simulate(rates, fillNormals) {
      fillNormals(STREAM, own);
      for (const [name, index] of series) {
        const [volatility, loadings] = [settings[name]?.volatility ?? 0, root[DRIVERS.indexOf(name)]];
        for (let year = 1, logGrowth = 0; year <= horizon; year++) {
          const shocks = [...rates.driversIn(year), own[2 * year - 2], own[2 * year - 1]];
          logGrowth += volatility * (weightedSum(loadings, shocks) - volatility / 2);
          index[year] = exp(logGrowth) / rates.deflators[year];
        }
      }
    },
  };
}
