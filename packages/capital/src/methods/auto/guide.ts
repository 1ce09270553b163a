import { type Cloud, codecOf, type Guide, type GuideOrder, type Sounding } from '@tailgrid/contracts';
import { type Step, step, type Workspace } from '@tailgrid/engine';
import { Polynomial, stepwisePolynomial } from '@tailgrid/learning';
import { log, Sobol, sum, weightedSum } from '@tailgrid/numerics';
import { PURPOSE } from '../../nested/scenarios.ts';
import type { CapitalRequest } from '../../request.ts';
import { broadClouds, cloudsOver, type Ranking, rankPrimaries } from './clouds.ts';

const MOST_TERMS = 100;
/** With many factors, terms of high degree are so numerous that some always seem to fit the noise. */
const mostDegreeFor = (dimensions: number): number => (dimensions <= 5 ? 6 : 4);
/** Each search moves the clouds to the tail that the one before it found (Rubinstein's cross-entropy method). */
const SEARCHES = [2048, 2048];
const LAST_SEARCH = 8192;
const FEWEST_IN_TAIL = 64;
/** In tail scales: a sounding this far from the quantile has half its weight in the fit. */
const HALF_WEIGHT_DISTANCE = 3;
/** Of the quantile: differences below this are rounding. */
const ROUNDING = 1e-10;

/** Fits a proxy to the soundings, and finds its tail. */
export const guideStep: Step<CapitalRequest, GuideOrder, Guide> = step({
  name: 'guide',
  input: codecOf('GuideOrder'),
  output: codecOf('Guide'),
  compute: guideOf,
});

function guideOf({ soundings, earlier, owner }: GuideOrder, { request }: Workspace<CapitalRequest>): Guide {
  const points = soundings.map(({ draws }) => draws);
  const dimensions = points[0].length;
  const nearness = earlier ? nearnessBy(earlier) : () => 1;
  const proxy = stepwisePolynomial(
    {
      points,
      values: soundings.map(({ ownFunds }) => ownFunds),
      weights: soundings.map(({ draws, pairs }) => pairs * nearness(draws)),
    },
    { mostDegree: mostDegreeFor(dimensions), mostTerms: MOST_TERMS },
  );
  const sobol = new Sobol(dimensions, { seed: request.seed, purpose: PURPOSE.autoSearch, owner });
  const located = {
    terms: proxy.terms.map(({ coefficient, powers }) => ({ coefficient, powers: [...powers] })),
    ...tailOf(proxy, broadClouds(dimensions, request.level), sobol, 1 - request.level),
  };
  return { ...located, ...scatterAbout(proxy, soundings, nearnessBy(located)) };
}

type Tail = Pick<Guide, 'clouds' | 'quantile' | 'tailScale'>;

function tailOf(proxy: Polynomial, broad: Cloud[], sobol: Sobol, chance: number): Tail {
  const [rarer, commoner] = [chance / 2, Math.min(2 * chance, (1 + chance) / 2)];
  let clouds = broad;
  for (const count of SEARCHES) {
    const ranked = rankPrimaries(proxy, clouds, sobol, count);
    const length = Math.max(FEWEST_IN_TAIL, rankAt(ranked, commoner));
    clouds = [...broad, ...cloudsOver(Array.from({ length }, (_, rank) => ranked.at(rank)))];
  }
  const ranked = rankPrimaries(proxy, clouds, sobol, LAST_SEARCH);
  const quantileAt = (probability: number): number => ranked.proxies[rankAt(ranked, probability)];
  const quantile = quantileAt(chance);
  const tailScale = (quantileAt(commoner) - quantileAt(rarer)) / log(commoner / rarer);
  return { clouds, quantile, tailScale: Math.max(tailScale, ROUNDING * (Math.abs(quantile) + ROUNDING)) };
}

/** Where the weights reach a probability. */
function rankAt({ weights }: Ranking, probability: number): number {
  let rank = 0;
  for (let reached = weights[0]; reached < probability && rank + 1 < weights.length; ) reached += weights[++rank];
  return rank;
}

/** From 1 at the proxy's quantile, down to 0 far from it. */
function nearnessBy({ terms, quantile, tailScale }: Tail & Pick<Guide, 'terms'>): (draws: number[]) => number {
  const proxy = new Polynomial(terms);
  return (draws) => {
    const distance = (proxy.predict(draws) - quantile) / (HALF_WEIGHT_DISTANCE * tailScale);
    return 1 / (1 + distance * distance);
  };
}

/** Rough figures, which only decide how the projections are shared out. */
function scatterAbout(
  proxy: Polynomial,
  soundings: readonly Sounding[],
  nearness: (draws: number[]) => number,
): Pick<Guide, 'misfit' | 'noise'> {
  const weights = soundings.map(({ draws, pairs }) => pairs * nearness(draws) * nearness(draws));
  const meanOf = (of: (sounding: Sounding) => number): number => weightedSum(weights, soundings.map(of)) / sum(weights);
  // A fit is closer to its own points than to new ones, by about this factor (Akaike's final prediction error).
  const optimism = (soundings.length + proxy.terms.length) / (soundings.length - proxy.terms.length);
  const squares = meanOf(({ draws, ownFunds }) => {
    const residual = ownFunds - proxy.predict(draws);
    return residual * residual;
  });
  return {
    misfit: Math.sqrt(Math.max(0, optimism * squares - meanOf(({ variance }) => variance))),
    noise: Math.sqrt(meanOf(({ variance, pairs }) => variance * pairs)),
  };
}
