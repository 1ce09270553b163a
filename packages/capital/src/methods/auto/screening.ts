import {
  codecOf,
  type Guide,
  type Screening,
  type ScreeningBatch,
  type Screenings,
  type WeightedPrimary,
} from '@tailgrid/contracts';
import type { Task, Workspace } from '@tailgrid/engine';
import { Polynomial } from '@tailgrid/learning';
import { normalDensity, randomWords, Sobol, sum } from '@tailgrid/numerics';
import { PURPOSE } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';
import { type Ranking, rankPrimaries } from './clouds.ts';

/** Ranks many primaries by the proxy, and picks a few for the model. Each batch is independent of the others. */
export const screeningTask: Task<CapitalRequest, ScreeningBatch, Screening, Screenings> = {
  name: 'screening',
  batch: codecOf('ScreeningBatch'),
  partial: codecOf('Screening'),
  total: codecOf('Screenings'),
  evaluate: screen,
  fold: ({ screenings }, screening) => ({ screenings: [...screenings, screening] }),
};

function screen(batch: ScreeningBatch, { request: { seed, level } }: Workspace<CapitalRequest>): Screening {
  const { terms, clouds, quantile } = batch.guide as Guide;
  const { owner } = batch;
  const sobol = new Sobol(clouds[0].centre.length, { seed, purpose: PURPOSE.autoScreening, owner });
  const ranked = rankPrimaries(new Polynomial(terms), clouds, sobol, batch.primaries);
  const tail = ranked.weights.subarray(0, ranked.proxies.findLastIndex((proxy) => proxy <= quantile) + 1);
  const start = (randomWords({ seed, purpose: PURPOSE.autoPicks, owner }, 0, 0)[0] >>> 0) / 0x1_0000_0000;
  return {
    tailChance: sum(tail),
    tailDepth: sum(tail.map((weight, rank) => weight * (quantile - ranked.proxies[rank]))),
    picks: pickEvenly(ranked, appealOf(ranked, batch, 1 - level), batch.picks, start),
  };
}

/** Each primary's share of the picks. None has a share of 0, so the model can contradict the proxy anywhere. */
function appealOf({ proxies, weights }: Ranking, { centre, width }: ScreeningBatch, chance: number): Float64Array {
  const zones: { share: number; density(proxy: number, chanceBelow: number): number }[] = [
    { share: 0.65, density: (proxy) => normalDensity((proxy - centre) / width) },
    // In case the proxy is worse than it seemed.
    { share: 0.15, density: (proxy) => normalDensity((proxy - centre) / (3 * width)) },
    // For the expected shortfall.
    { share: 0.1, density: (_, chanceBelow) => Number(chanceBelow < chance) },
    // Everywhere: as many between the worst 1% and 2% as between the worst 10% and 20%.
    { share: 0.1, density: (_, chanceBelow) => 1 / Math.max(chance, chanceBelow) },
  ];
  const appeal = new Float64Array(weights.length);
  const masses = new Float64Array(weights.length);
  for (const { share, density } of zones) {
    for (let i = 0, chanceBelow = 0; i < weights.length; chanceBelow += weights[i++]) {
      masses[i] = weights[i] * density(proxies[i], chanceBelow);
    }
    const total = sum(masses);
    if (total > 0) for (let i = 0; i < weights.length; i++) appeal[i] += share * (masses[i] / total);
  }
  return appeal;
}

/**
 * Systematic sampling in proportion to appeal (Madow 1949), from a `start` between 0 and 1. With the weights of
 * Horvitz and Thompson, a sum over the picks is on average the sum over all.
 */
function pickEvenly(ranked: Ranking, appeal: ArrayLike<number>, count: number, start: number): WeightedPrimary[] {
  const stride = sum(appeal) / count;
  let rank = 0;
  let reached = appeal[0];
  return Array.from({ length: count }, (_, pick) => {
    while (reached <= (start + pick) * stride && rank + 1 < appeal.length) reached += appeal[++rank];
    return { ...ranked.at(rank), weight: (ranked.weights[rank] * stride) / appeal[rank] };
  });
}
