import { CorrelationPaths } from '@tailgrid/market/moving-correlation';
import { Draws, fillNormals } from '@tailgrid/numerics';
import type { Scenarios } from '../scenarios/scenarios.ts';
import type { Pool } from './settings.ts';
import { leavesGaussian, streamFor } from './streams.ts';

/** A pool on the path at hand, at each of the scenarios' times. Only cells that are derived later may read it. */
export interface PoolPath {
  readonly pool: Pool;
  /** A Brownian motion, whose value at a tranche's maturity decides the pool's loss. Low values are bad. */
  readonly factor: Float64Array;
  readonly correlations: Float64Array;
}

const pathsOn = new WeakMap<Scenarios, Map<string, PoolPath>>();

/** All the tranches of a pool share one. */
export function poolPathOf(scenarios: Scenarios, name: string): PoolPath {
  const known = pathsOn.get(scenarios) ?? new Map<string, PoolPath>();
  const path = known.get(name) ?? newPoolPath(scenarios, name);
  pathsOn.set(scenarios, known.set(name, path));
  return path;
}

function newPoolPath(scenarios: Scenarios, name: string): PoolPath {
  const { request, times } = scenarios;
  const index = request.models.pools.findIndex((pool) => pool.name === name);
  const pool = request.models.pools[index];
  const { correlation, longRunMean = correlation, meanReversion = 0, vol } = pool;
  const [factor, correlations] = [new Float64Array(times.length), new Float64Array(times.length).fill(correlation)];
  const moving =
    vol !== undefined &&
    leavesGaussian(scenarios) &&
    new CorrelationPaths({ longRunMean, meanReversion, vol }, times.slice(1));
  const [stream, draws] = [
    streamFor(scenarios, 'pools', index),
    new Draws(streamFor(scenarios, 'poolCorrelations', index)),
  ];
  scenarios.derive((_, path) => {
    fillNormals(stream, path, times.length - 1, factor, 1);
    for (let point = 1; point < times.length; point++)
      factor[point] = factor[point - 1] + factor[point] * Math.sqrt(times[point] - times[point - 1]);
    if (moving) {
      draws.startPath(path);
      moving.draw(correlation, draws);
      correlations.set(moving.levels, 1);
    }
    return 0;
  });
  return { pool, factor, correlations };
}
