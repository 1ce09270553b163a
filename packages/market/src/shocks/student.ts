import { log, log1p, logGamma } from '@tailgrid/numerics';
import { minimiseBetween } from '@tailgrid/numerics/optimisers';
import { diffusion, type ShockFamily } from './family.ts';
import type { ParametersOf } from './models.ts';

const FITTED_RANGE = { from: 2.1, to: 200 };

/** Of Student's law, scaled to this variance. */
function logLikelihood(returns: readonly number[], variance: number, degrees: number): number {
  const spread = (degrees - 2) * variance;
  const constant = logGamma((degrees + 1) / 2) - logGamma(degrees / 2) - log(Math.PI * spread) / 2;
  return returns.reduce((total, value) => total + constant - ((degrees + 1) / 2) * log1p((value * value) / spread), 0);
}

/** A Student shock is a normal one whose variance is drawn afresh at each step. */
export const student: ShockFamily<ParametersOf<'student'>> = {
  essential: ['degreesOfFreedom'],
  fitsTo: ['returns'],
  completed: (given) => given as ParametersOf<'student'>,

  fit({ returns = [] }, { vol, stepsPerYear }) {
    const misfit = (inverse: number): number => -logLikelihood(returns, (vol * vol) / stepsPerYear, 1 / inverse);
    return { degreesOfFreedom: 1 / minimiseBetween(misfit, 1 / FITTED_RANGE.to, 1 / FITTED_RANGE.from).at };
  },

  implications: ({ degreesOfFreedom }) => ({
    kurtosis: degreesOfFreedom > 4 ? 3 + 6 / (degreesOfFreedom - 4) : undefined,
  }),

  process({ degreesOfFreedom }, { vol, isPrice }) {
    let stepVol = vol;
    return {
      startStep(draws) {
        stepVol = vol * Math.sqrt((degreesOfFreedom - 2) / draws.chiSquared(degreesOfFreedom));
      },
      move: (brownian, years) => diffusion(stepVol, brownian, years, isPrice),
    };
  },
};
