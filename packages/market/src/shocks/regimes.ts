import { exp, log, sum, weightedSum } from '@tailgrid/numerics';
import { diffusion, type ShockFamily } from './family.ts';
import type { ParametersOf } from './models.ts';

/** A Markov chain picks the mean and sd of each return from two. */
export interface TwoRegimes {
  readonly means: readonly number[];
  readonly sds: readonly number[];
  readonly stayProbabilities: readonly number[];
}

/** Probabilities are those of the first regime, by date. */
interface Filtered {
  readonly logLikelihood: number;
  /** Given the returns before the date, and then given its own too. */
  readonly predicted: Float64Array;
  readonly filtered: Float64Array;
}

const MOST_ITERATIONS = 500;
const SMALLEST_GAIN = 1e-6;
/** Keeps the chain from being stuck in a regime, and every ratio below finite. */
const LEAST_CHANCE = 1e-6;
/** Of the sample's: the likelihood has no bound if a regime may shrink onto one value. */
const LEAST_SD = 0.05;

/** The long-run share of the first regime. */
export function stationaryProbability([first, second]: readonly number[]): number {
  return (1 - second) / (2 - first - second);
}

const nextProbability = (now: number, [first, second]: readonly number[]): number =>
  now * first + (1 - now) * (1 - second);

/** Hamilton's filter (1989), from the stationary law. */
export function filterRegimes({ means, sds, stayProbabilities }: TwoRegimes, returns: readonly number[]): Filtered {
  const [predicted, filtered] = [new Float64Array(returns.length), new Float64Array(returns.length)];
  const logScales = sds.map((sd) => log(sd * Math.sqrt(2 * Math.PI)));
  const logDensity = (value: number, regime: number): number => {
    const z = (value - means[regime]) / sds[regime];
    return (-z * z) / 2 - logScales[regime];
  };
  let [prior, logLikelihood] = [stationaryProbability(stayProbabilities), 0];
  for (const [date, value] of returns.entries()) {
    const [first, second] = [logDensity(value, 0), logDensity(value, 1)];
    const larger = Math.max(first, second);
    const joint = prior * exp(first - larger);
    const density = joint + (1 - prior) * exp(second - larger);
    logLikelihood += larger + log(density);
    predicted[date] = prior;
    filtered[date] = joint / density;
    prior = nextProbability(filtered[date], stayProbabilities);
  }
  return { logLikelihood, predicted, filtered };
}

/** Kim's smoother (1994): each regime's probability given all returns, and the expected number of stays in each. */
function smooth(
  { stayProbabilities }: TwoRegimes,
  { predicted, filtered }: Filtered,
): { weights: Float64Array[]; stays: number[] } {
  const smoothed = filtered.slice();
  const stays = [0, 0];
  for (let date = filtered.length - 2; date >= 0; date--) {
    const first = smoothed[date + 1] / predicted[date + 1];
    const second = (1 - smoothed[date + 1]) / (1 - predicted[date + 1]);
    const stayed = filtered[date] * stayProbabilities[0] * first;
    stays[0] += stayed;
    stays[1] += (1 - filtered[date]) * stayProbabilities[1] * second;
    smoothed[date] = Math.min(1, stayed + filtered[date] * (1 - stayProbabilities[0]) * second);
  }
  return { weights: [smoothed, smoothed.map((chance) => 1 - chance)], stays };
}

/** One step of EM. It leaves out that the first date's law depends on the chain, so the caller checks its gain. */
function reestimated(model: TwoRegimes, filter: Filtered, returns: readonly number[], zeroMeans: boolean): TwoRegimes {
  const { weights, stays } = smooth(model, filter);
  const leastSd = LEAST_SD * Math.sqrt(weightedSum(returns, returns) / returns.length);
  const means = weights.map((weight) => (zeroMeans ? 0 : weightedSum(weight, returns) / sum(weight)));
  const sds = weights.map((weight, regime) => {
    const squares = returns.map((value) => (value - means[regime]) * (value - means[regime]));
    return Math.max(leastSd, Math.sqrt(weightedSum(weight, squares) / sum(weight)));
  });
  const stayProbabilities = weights.map((weight, regime) =>
    Math.min(Math.max(stays[regime] / sum(weight.subarray(0, -1)), LEAST_CHANCE), 1 - LEAST_CHANCE),
  );
  return { means, sds, stayProbabilities };
}

/** By EM, from a calm regime and a wild one. `logLikelihoods` has that of each model on the way. */
export function fitRegimes(
  returns: readonly number[],
  zeroMeans = false,
): { model: TwoRegimes; logLikelihoods: number[] } {
  const sd = Math.sqrt(weightedSum(returns, returns) / returns.length);
  let model: TwoRegimes = { means: [0, 0], sds: [0.7 * sd, 1.5 * sd], stayProbabilities: [0.95, 0.9] };
  let filter = filterRegimes(model, returns);
  const logLikelihoods = [filter.logLikelihood];
  while (logLikelihoods.length < MOST_ITERATIONS) {
    const next = reestimated(model, filter, returns, zeroMeans);
    const nextFilter = filterRegimes(next, returns);
    if (!(nextFilter.logLikelihood > filter.logLikelihood + SMALLEST_GAIN)) break;
    [model, filter] = [next, nextFilter];
    logLikelihoods.push(filter.logLikelihood);
  }
  return { model, logLikelihoods };
}

export const regimes: ShockFamily<ParametersOf<'regimes'>> = {
  essential: ['vols', 'stayProbabilities'],
  fitsTo: ['returns'],

  completed: ({ vols = [], stayProbabilities = [], extraDrifts = [], startingProbability }) => ({
    vols,
    stayProbabilities,
    extraDrifts: extraDrifts.length > 0 ? extraDrifts : [0, 0],
    startingProbability: startingProbability ?? stationaryProbability(stayProbabilities),
  }),

  fit({ returns = [], keepsDrift }, { stepsPerYear }) {
    const { model } = fitRegimes(returns, keepsDrift);
    const last = filterRegimes(model, returns).filtered[returns.length - 1];
    return {
      vols: model.sds.map((sd) => sd * Math.sqrt(stepsPerYear)),
      stayProbabilities: [...model.stayProbabilities],
      extraDrifts: model.means.map((mean) => mean * stepsPerYear),
      startingProbability: nextProbability(last, model.stayProbabilities),
    };
  },

  implications({ vols: [first, second], stayProbabilities }) {
    const share = stationaryProbability(stayProbabilities);
    return { longRunProbability: share, longRunVol: Math.sqrt(share * first * first + (1 - share) * second * second) };
  },

  process({ vols, stayProbabilities, extraDrifts, startingProbability }, { isPrice }) {
    let [regime, chanceOfFirst] = [0, 0];
    return {
      startPath() {
        chanceOfFirst = startingProbability;
      },
      startStep(draws) {
        regime = draws.uniform() < chanceOfFirst ? 0 : 1;
        chanceOfFirst = nextProbability(1 - regime, stayProbabilities);
      },
      move: (brownian, years) => extraDrifts[regime] * years + diffusion(vols[regime], brownian, years, isPrice),
    };
  },
};
