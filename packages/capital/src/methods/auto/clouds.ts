// Importance sampling of the primaries: equally many come from each of a few normal clouds, most of them in the tail.

import type { Cloud, WeightedPrimary } from '@tailgrid/contracts';
import type { Predictor } from '@tailgrid/learning';
import { exp, log, normalQuantile, type Sobol, sum, weightedSum } from '@tailgrid/numerics';

/** With the two broad clouds they make a power of two, so that each cloud has a balanced block of Sobol points. */
const TAIL_CLOUDS = 6;
const CLUSTERING_PASSES = 4;

/** Primaries by their proxy's value, worst first. A weight is the probability that a primary stands for. */
export interface Ranking {
  readonly proxies: Float64Array;
  readonly weights: Float64Array;
  at(rank: number): WeightedPrimary;
}

/** A spread that reaches the quantile in every direction. With many factors, less of it is needed, and less is safe. */
export function broadSpread(dimensions: number, level: number): number {
  const distance = normalQuantile(level);
  return Math.sqrt(1 + (distance * distance) / Math.max(5, dimensions / 2));
}

/** The factors' own distribution, which bounds every weight, and a wider one, which finds a tail wherever it is. */
export function broadClouds(dimensions: number, level: number): Cloud[] {
  return [1, broadSpread(dimensions, level)].map((spread) => ({ centre: new Array(dimensions).fill(0), spread }));
}

/** Weights are those of the balance heuristic (Veach and Guibas 1995). */
export function rankPrimaries(proxy: Predictor, clouds: readonly Cloud[], sobol: Sobol, count: number): Ranking {
  const each = count / clouds.length;
  const drawsOf = (index: number): number[] => {
    const { centre, spread } = clouds[Math.floor(index / each)];
    const draws = sobol.normalsAt(index);
    for (let i = 0; i < draws.length; i++) draws[i] = centre[i] + spread * draws[i];
    return draws;
  };
  const oversampling = oversamplingBy(clouds);
  const [proxies, weights, order] = [new Float64Array(count), new Float64Array(count), new Array<number>(count)];
  for (let index = 0; index < count; index++) {
    const draws = drawsOf(index);
    proxies[index] = proxy.predict(draws);
    weights[index] = 1 / (each * oversampling(draws));
    order[index] = index;
  }
  order.sort((a, b) => (proxies[a] < proxies[b] ? -1 : proxies[a] > proxies[b] ? 1 : 0));
  const ranking = { proxies: new Float64Array(count), weights: new Float64Array(count) };
  for (let rank = 0; rank < count; rank++) {
    ranking.proxies[rank] = proxies[order[rank]];
    ranking.weights[rank] = weights[order[rank]];
  }
  return {
    ...ranking,
    at: (rank) => ({ draws: drawsOf(order[rank]), proxy: ranking.proxies[rank], weight: ranking.weights[rank] }),
  };
}

/** The sum of the clouds' densities, over that of the factors. */
function oversamplingBy(clouds: readonly Cloud[]): (draws: readonly number[]) => number {
  const logHeights = clouds.map(({ centre, spread }) => -centre.length * log(spread));
  return (draws) => {
    const fromOrigin = weightedSum(draws, draws);
    let total = 0;
    for (let i = 0; i < clouds.length; i++) {
      const { centre, spread } = clouds[i];
      total += exp(logHeights[i] + (fromOrigin - squaredDistance(draws, centre) / (spread * spread)) / 2);
    }
    return total;
  };
}

/** Clouds that cover a tail, however many parts it has: its weighted k-means, started from its furthest points. */
export function cloudsOver(tail: readonly WeightedPrimary[]): Cloud[] {
  let clouds = scatteredOver(tail).map((centre) => ({ centre, spread: 1 }));
  for (let pass = 0; pass < CLUSTERING_PASSES; pass++) {
    const members = clouds.map((): WeightedPrimary[] => []);
    for (const primary of tail) {
      const distances = clouds.map(({ centre }) => squaredDistance(primary.draws, centre));
      members[distances.indexOf(Math.min(...distances))].push(primary);
    }
    clouds = clouds.map((cloud, i) => (members[i].length > 0 ? cloudOf(members[i]) : cloud));
  }
  return clouds;
}

/** Each next point is the one that adds most to the weighted squared distance from those already taken. */
function scatteredOver(tail: readonly WeightedPrimary[]): number[][] {
  const centres: number[][] = [];
  let pulls = tail.map(({ weight }) => weight);
  while (centres.length < TAIL_CLOUDS) {
    centres.push(tail[pulls.indexOf(Math.max(...pulls))].draws);
    pulls = tail.map(({ draws, weight }) => weight * Math.min(...centres.map((one) => squaredDistance(draws, one))));
  }
  return centres;
}

/** Never narrower than the factors' own distribution, or the weights would grow without bound away from its centre. */
function cloudOf(members: readonly WeightedPrimary[]): Cloud {
  const mass = sum(members.map(({ weight }) => weight));
  const meanOf = (of: (draws: number[]) => number): number =>
    sum(members.map(({ draws, weight }) => weight * of(draws))) / mass;
  const centre = members[0].draws.map((_, i) => meanOf((draws) => draws[i]));
  return { centre, spread: Math.sqrt(Math.max(1, meanOf((draws) => squaredDistance(draws, centre)) / centre.length)) };
}

function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) * (a[i] - b[i]);
  return total;
}
