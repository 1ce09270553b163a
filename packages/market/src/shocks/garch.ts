import { log, weightedSum, wholePower } from '@tailgrid/numerics';
import { nelderMead } from '@tailgrid/numerics/optimisers';
import { diffusion, type ShockFamily } from './family.ts';
import type { ParametersOf } from './models.ts';

/** The next variance is omega + alpha e² + beta h, after a return e of variance h (Bollerslev 1986). */
export interface Garch {
  readonly omega: number;
  readonly alpha: number;
  readonly beta: number;
}

const MOST_PERSISTENCE = 0.9999;

const meanSquareOf = (returns: readonly number[]): number => weightedSum(returns, returns) / returns.length;

export const longRunVariance = ({ omega, alpha, beta }: Garch): number => omega / (1 - alpha - beta);

/** Of returns whose mean is 0. The first variance is their mean square, and the likelihood is the normal one. */
export function filterGarch(
  { omega, alpha, beta }: Garch,
  returns: readonly number[],
): { logLikelihood: number; nextVariance: number } {
  let variance = meanSquareOf(returns);
  let deviance = 0;
  for (const value of returns) {
    deviance += log(2 * Math.PI * variance) + (value * value) / variance;
    variance = omega + alpha * value * value + beta * variance;
  }
  return { logLikelihood: -deviance / 2, nextVariance: variance };
}

/** The expected variance of the return that is `steps` ahead; 1 is the next. */
export function varianceAhead(model: Garch, nextVariance: number, steps: number): number {
  const longRun = longRunVariance(model);
  return longRun + wholePower(model.alpha + model.beta, steps - 1) * (nextVariance - longRun);
}

/** Of one return. Undefined where it is infinite. */
export function garchKurtosis({ alpha, beta }: Garch): number | undefined {
  const slack = 1 - (alpha + beta) * (alpha + beta);
  return slack > 2 * alpha * alpha ? (3 * slack) / (slack - 2 * alpha * alpha) : undefined;
}

/** By maximum likelihood, over alpha + beta and alpha's share of it, so that the bounds are a box. */
export function fitGarch(returns: readonly number[]): Garch {
  const scale = meanSquareOf(returns);
  const modelAt = ([omega, persistence, share]: readonly number[]): Garch => ({
    omega: omega * scale,
    alpha: persistence * share,
    beta: persistence * (1 - share),
  });
  const misfit = (point: readonly number[]): number => -filterGarch(modelAt(point), returns).logLikelihood;
  const options = { lower: [1e-8, 0, 0], upper: [10, MOST_PERSISTENCE, 1], tolerance: 1e-6 };
  const [lasting, brief] = [0.95, 0.5].map((persistence) =>
    nelderMead(misfit, [1 - persistence, persistence, 0.1], options),
  );
  return modelAt((lasting.value <= brief.value ? lasting : brief).parameters);
}

/** With annual variances. */
const annual = ({ alpha, beta, longRunVol }: ParametersOf<'garch'>): Garch => ({
  omega: longRunVol * longRunVol * (1 - alpha - beta),
  alpha,
  beta,
});

export const garch: ShockFamily<ParametersOf<'garch'>> = {
  essential: ['alpha', 'beta'],
  fitsTo: ['returns'],

  completed: ({ alpha = 0, beta = 0, longRunVol, startingVol }, { vol }) => ({
    alpha,
    beta,
    longRunVol: longRunVol ?? vol,
    startingVol: startingVol ?? longRunVol ?? vol,
  }),

  fit({ returns = [] }, { stepsPerYear }) {
    const model = fitGarch(returns);
    return {
      alpha: model.alpha,
      beta: model.beta,
      longRunVol: Math.sqrt(stepsPerYear * longRunVariance(model)),
      startingVol: Math.sqrt(stepsPerYear * filterGarch(model, returns).nextVariance),
    };
  },

  implications: (parameters) => ({
    kurtosis: garchKurtosis(annual(parameters)),
    volTenStepsAhead: Math.sqrt(varianceAhead(annual(parameters), wholePower(parameters.startingVol, 2), 10)),
  }),

  process(parameters, { stepsPerYear, isPrice }) {
    const { omega, alpha, beta } = annual(parameters);
    let [vol, shock, isFirst] = [0, 0, true];
    return {
      startPath() {
        isFirst = true;
      },
      startStep() {
        vol = isFirst
          ? parameters.startingVol
          : Math.sqrt(omega + alpha * shock * shock * stepsPerYear + beta * vol * vol);
        shock = 0;
        isFirst = false;
      },
      move(brownian, years) {
        shock += vol * brownian;
        return diffusion(vol, brownian, years, isPrice);
      },
    };
  },
};
