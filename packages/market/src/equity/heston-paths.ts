import { exp, normalCdf } from '@tailgrid/numerics';
import { SquareRootStep, STEP, STEPS_PER_YEAR } from '../square-root-process.ts';
import { type HestonParameters, meanJump } from './heston.ts';

/** One for the variance in each step, then one for the number of jumps and one for their size. */
export const HESTON_SHOCKS_PER_YEAR = STEPS_PER_YEAR + 2;

/** With less volatility than this, the variance's own noise cannot be told from rounding. */
const STILL_VARIANCE = 1e-6;

function poissonQuantile(mean: number, probability: number): number {
  let count = 0;
  for (let chance = exp(-mean), left = probability - chance; left > 0 && chance > 0; left -= chance)
    chance *= mean / ++count;
  return count;
}

/**
 * Writes the log of M at year ends from 1, given a standard normal of its Brownian motion for each step, and its own
 * shocks. Each step is corrected to make M exactly a martingale (Andersen 2008, section 4.3).
 */
export function hestonSimulator(
  parameters: HestonParameters,
): (driver: Float64Array, shocks: Float64Array, logs: Float64Array) => void {
  const { v0, kappa, theta, epsilon, lambda = 0, muJ = 0, sigmaJ = 0 } = parameters;
  const step = new SquareRootStep({ alpha: kappa * theta, beta: kappa, sigma: epsilon });
  const rho = epsilon < STILL_VARIANCE ? 0 : parameters.rho;
  const across = Math.sqrt(1 - rho * rho);
  const ofNextVariance = rho === 0 ? 0 : (rho / epsilon) * (1 + (kappa * STEP) / 2) - (rho * rho * STEP) / 4;
  const compensation = lambda * meanJump(parameters);
  const jumps = (ofCount: number, ofSize: number): number => {
    const count = poissonQuantile(lambda, normalCdf(ofCount));
    return count * muJ + Math.sqrt(count) * sigmaJ * ofSize - compensation;
  };

  return (driver, shocks, logs) => {
    let [variance, logLevel] = [v0, 0];
    for (let year = 1, at = 0; year < logs.length; year++) {
      const first = (year - 1) * HESTON_SHOCKS_PER_YEAR;
      for (let i = first; i < first + STEPS_PER_YEAR; i++, at++) {
        const next = step.next(variance, rho * driver[at] + across * shocks[i]);
        const deviation = across * Math.sqrt(Math.max(step.knownIntegral(variance) + (next * STEP) / 2, 0));
        logLevel += ofNextVariance * next - step.logMeanOfExp(variance, ofNextVariance);
        logLevel += deviation * (across * driver[at] - rho * shocks[i] - deviation / 2);
        variance = next;
      }
      if (lambda > 0) logLevel += jumps(shocks[first + STEPS_PER_YEAR], shocks[first + STEPS_PER_YEAR + 1]);
      logs[year] = logLevel;
    }
  };
}
