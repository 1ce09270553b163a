import { exp, log, mean, sum } from '@tailgrid/numerics';
import { type Covariance, type KrigingSample, KrigingSystem, maternCorrelation } from './kriging-system.ts';
import type { Point, Predictor } from './model.ts';
import { dot, solveLower } from './vectors.ts';

export type { KrigingSample };

/** The likelihood costs the cube of the points, so a larger sample is thinned for the search. */
const MOST_POINTS_IN_SEARCH = 320;
const MOST_STEPS = 60;
const STEP = { first: 0.3, most: 1.5, settled: 0.01, growth: 1.2, shrinkage: 0.5 };
/** Keeps the covariance matrix well clear of singular. Relative to the process's variance. */
const LEAST_NUGGET = 1e-11;

export interface Knot {
  readonly weight: number;
  readonly point: Point;
}

/** The sum of each knot's weight times Matérn's 5/2 correlation with it: all that prediction needs. */
export class MaternSurface implements Predictor {
  readonly knots: readonly Knot[];
  readonly lengthScales: readonly number[];

  constructor(knots: readonly Knot[], lengthScales: readonly number[]) {
    this.knots = knots;
    this.lengthScales = lengthScales;
  }

  predict(point: Point): number {
    let total = 0;
    for (const knot of this.knots) total += knot.weight * maternCorrelation(point, knot.point, this.lengthScales);
    return total;
  }
}

/** Ordinary kriging, which smooths noisy values as stochastic kriging does (Ankenman, Nelson and Staum 2010). */
export class Kriging implements Predictor {
  readonly mean: number;
  /** The departure from the mean. */
  readonly surface: MaternSurface;
  readonly #system: KrigingSystem;

  /** Without a covariance, it takes the likeliest. Inputs are best scaled to a spread of about 1. */
  constructor(sample: KrigingSample, covariance: Covariance = likeliestCovariance(sample)) {
    this.#system = new KrigingSystem(sample, covariance);
    const { mean, residualWeights } = this.#system;
    this.mean = mean;
    this.surface = new MaternSurface(
      sample.points.map((point, i) => ({ weight: covariance.variance * residualWeights[i], point })),
      covariance.lengthScales,
    );
  }

  predict(point: Point): number {
    return this.mean + this.surface.predict(point);
  }

  /** Of the error of `predict`, if the process is as fitted. */
  varianceAt(point: Point): number {
    const { lower, meanWeights, meanVariance, covariance } = this.#system;
    const covariances = this.#covariancesWith(point);
    const leftToMean = 1 - dot(meanWeights, covariances) / meanVariance;
    const whitened = solveLower(lower, covariances);
    return Math.max(0, covariance.variance - dot(whitened, whitened)) + leftToMean * leftToMean * meanVariance;
  }

  /** The prediction at a point is the sum of the sample's values times these. */
  influenceAt(point: Point): Float64Array {
    const direct = this.#system.solve(this.#covariancesWith(point));
    const leftToMean = 1 - sum(direct);
    return direct.map((weight, i) => weight + leftToMean * this.#system.meanWeights[i]);
  }

  #covariancesWith(point: Point): Float64Array {
    const { points, covariance } = this.#system;
    const covariances = new Float64Array(points.length);
    for (let i = 0; i < points.length; i++) {
      covariances[i] = covariance.variance * maternCorrelation(point, points[i], covariance.lengthScales);
    }
    return covariances;
  }
}

/** Climbs the likelihood by the signs of its gradient (Riedmiller and Braun 1993), which needs no line search. */
function likeliestCovariance(whole: KrigingSample): Covariance {
  const sample = thinned(whole);
  const dimensions = sample.points[0].length;
  const centre = mean(sample.values);
  const spread = mean(Array.from(sample.values, (value) => (value - centre) * (value - centre))) || 1;
  const parameter = (start: number, least: number, most: number) => ({
    value: log(start),
    least: log(least),
    most: log(most),
    step: STEP.first,
    direction: 0,
  });
  const parameters = [
    ...Array.from({ length: dimensions }, () => parameter(2 * Math.sqrt(dimensions), 0.05, 1000)),
    parameter(spread, 1e-4 * spread, 1e4 * spread),
    parameter(1e-3 * spread, 1e-10 * spread, spread),
  ];

  let best: KrigingSystem | undefined;
  for (let steps = 0; steps < MOST_STEPS && parameters.some(({ step }) => step > STEP.settled); steps++) {
    const values = parameters.map(({ value }) => exp(value));
    const [variance, nugget] = values.splice(dimensions);
    const system = new KrigingSystem(sample, {
      lengthScales: values,
      variance,
      nugget: nugget + LEAST_NUGGET * variance,
    });
    if (!best || system.logLikelihood > best.logLikelihood) best = system;
    for (const [i, slope] of system.logLikelihoodGradient().entries()) {
      const one = parameters[i];
      const direction = Math.sign(slope);
      const overshot = direction * one.direction < 0;
      const next = Math.min(Math.max(one.value + direction * one.step, one.least), one.most);
      const stuck = overshot || next === one.value;
      one.step = Math.min(STEP.most, one.step * (stuck ? STEP.shrinkage : STEP.growth));
      one.direction = stuck ? 0 : direction;
      if (!stuck) one.value = next;
    }
  }
  return (best as KrigingSystem).covariance;
}

function thinned(sample: KrigingSample): KrigingSample {
  const { points, values, noiseVariances } = sample;
  if (points.length <= MOST_POINTS_IN_SEARCH) return sample;
  const pick = <Item>(items: ArrayLike<Item>): Item[] =>
    Array.from(
      { length: MOST_POINTS_IN_SEARCH },
      (_, i) => items[Math.floor((i * points.length) / MOST_POINTS_IN_SEARCH)],
    );
  return { points: pick(points), values: pick(values), noiseVariances: noiseVariances && pick(noiseVariances) };
}
