import { cos, exp, log } from '@tailgrid/numerics';
import { NODES_PER_YEAR, type SwapExposure, SwapVolatility } from './libor-swap-volatility.ts';
import type { LiborParameters, VarianceParameters } from './libor-volatility.ts';
import { type DiscountFactors, type Swap, type SwaptionPricer, shiftedBlackPrice } from './swaption.ts';

/** Shifted Black, on the variance of the swap rate. It is exact for a tenor of one year. */
export function liborPricer(parameters: LiborParameters, discountFactors: DiscountFactors): SwaptionPricer {
  const volatility = new SwapVolatility(parameters, discountFactors);
  return (swap) => {
    const { variance } = volatility.exposure(swap);
    return (strikeOffset) => shiftedBlackPrice({ swap, strikeOffset }, variance, parameters.shift);
  };
}

/** Between frequencies, for a log rate of deviation 1. The midpoint rule then errs by the price 14 deviations away. */
const SPACING = 0.45;
const MOST_FREQUENCIES = 200;
/** The integral ends at a term this small, as a share of the deviation. */
const NEGLIGIBLE = 1e-7;

/**
 * Heston's transform of the shifted swap rate under the annuity's measure (Wu and Zhang 2006), in Lewis's (2001) integral.
 * Only its difference from Black's is integrated, which has no pole and so suits the midpoint rule.
 */
export function stochasticLiborPricer(
  parameters: LiborParameters & VarianceParameters,
  discountFactors: DiscountFactors,
): SwaptionPricer {
  const volatility = new SwapVolatility(parameters, discountFactors);
  return (swap) => {
    const steps = stepsBack(volatility, swap);
    const variance = steps.reduce((total, step) => total + step.variance, 0);
    const terms = variance > 0 ? transformOf(steps, variance, parameters) : [];
    const forward = swap.rate + parameters.shift;
    return (strikeOffset) => {
      const strike = forward + strikeOffset;
      if (strike <= 0) return 0;
      const moneyness = log(forward / strike);
      let excess = 0;
      for (const { frequency, black, size, angle } of terms) {
        const phase = frequency * moneyness;
        excess += (phase === 0 ? black : black * cos(phase)) - size * cos(phase + angle);
      }
      const black = shiftedBlackPrice({ swap, strikeOffset }, variance, parameters.shift);
      return Math.max(0, black + (swap.annuity * Math.sqrt(forward * strike) * excess) / Math.PI);
    };
  };
}

/** From expiry back to today. The transform changes fastest at first, so the first steps are the shortest. */
function stepsBack(volatility: SwapVolatility, swap: Swap): SwapExposure[] {
  const steps: SwapExposure[] = [];
  const last = swap.expiry * NODES_PER_YEAR;
  for (let end = last; end > 0; ) {
    const yearsDone = (last - end) / NODES_PER_YEAR;
    const nodes = yearsDone < 1 ? 2 : yearsDone < 2 ? 3 : NODES_PER_YEAR;
    steps.push(volatility.exposure(swap, end - nodes, end));
    end -= nodes;
  }
  return steps;
}

/** One point of the integral, with its weight: Black's transform, and the model's in polar form. */
interface Term {
  readonly frequency: number;
  readonly black: number;
  readonly size: number;
  readonly angle: number;
}

function transformOf(steps: readonly SwapExposure[], variance: number, process: VarianceParameters): Term[] {
  const deviation = Math.sqrt(variance);
  const spacing = SPACING / deviation;
  const terms: Term[] = [];
  for (let i = 0; i < MOST_FREQUENCIES; i++) {
    const frequency = (i + 0.5) * spacing;
    const square = frequency * frequency + 0.25;
    const { re, im } = logTransform(steps, frequency, process);
    const [black, size] = [
      (spacing * exp((-square * variance) / 2)) / square,
      (spacing * exp(Math.min(re, 0))) / square,
    ];
    terms.push({ frequency, black, size, angle: im });
    if (Math.max(black, size) < NEGLIGIBLE * deviation) break;
  }
  return terms;
}

/**
 * The log of the mean of M^(1/2 + i frequency), where M is the shifted swap rate over today's. It is B + kappaV times the
 * integral of B, where B' = aB² + bB + c from 0. Each step is the closed form with Padé's approximant in place of its
 * hyperbolic tangent, which needs no square root or logarithm, is stable at any length, and is exact when epsilon is 0.
 * Complex numbers are written out, since this loop is nearly all of a calibration.
 */
function logTransform(
  steps: readonly SwapExposure[],
  frequency: number,
  { kappaV, epsilon, rho }: VarianceParameters,
): { re: number; im: number } {
  let re = 0;
  let im = 0;
  let integralRe = 0;
  let integralIm = 0;
  for (let i = 0; i < steps.length; i++) {
    const { years, variance, firstFactor, annuityFall } = steps[i];
    // Each coefficient is multiplied by the length of the step.
    const a = (epsilon * epsilon * years) / 2;
    const bRe = rho * epsilon * (firstFactor / 2 - annuityFall) - kappaV * years;
    const bIm = rho * epsilon * firstFactor * frequency;
    const c = (-(frequency * frequency + 0.25) * variance) / 2;
    const slopeRe = a * (re * re - im * im) + bRe * re - bIm * im + c;
    const slopeIm = 2 * a * re * im + bRe * im + bIm * re;
    const pullRe = 2 * a * re + bRe;
    const pullIm = 2 * a * im + bIm;
    const belowRe = 1 + (bRe * bRe - bIm * bIm - 4 * a * c) / 12 - pullRe / 2;
    const belowIm = (bRe * bIm) / 6 - pullIm / 2;
    const inverse = 1 / (belowRe * belowRe + belowIm * belowIm);
    const moveRe = (slopeRe * belowRe + slopeIm * belowIm) * inverse;
    const moveIm = (slopeIm * belowRe - slopeRe * belowIm) * inverse;
    // Hermite's rule: the trapezoid, less a twelfth of the change in slope.
    const bendRe = 0.5 - (pullRe + a * moveRe) / 12;
    const bendIm = -(pullIm + a * moveIm) / 12;
    integralRe += years * (re + moveRe * bendRe - moveIm * bendIm);
    integralIm += years * (im + moveRe * bendIm + moveIm * bendRe);
    re += moveRe;
    im += moveIm;
  }
  return { re: re + kappaV * integralRe, im: im + kappaV * integralIm };
}
