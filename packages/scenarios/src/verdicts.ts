import type { EconomyFit, ScenariosResult, SimulatedPrice } from '@tailgrid/contracts';
import {
  familyLimit,
  type JudgedMartingale,
  judged,
  judgeMartingales,
  LEAST_MARTINGALE_DRAWS,
  type MartingaleTests,
  type Verdict,
  verdictOnAll,
  worstOf,
} from '@tailgrid/market';
import { fittedRates } from '@tailgrid/market/economy';
import { familyOf, normalVolatility, type Swaption, someOf, swaptionName } from '@tailgrid/market/rates';
import { normalCdf, normalDensity } from '@tailgrid/numerics';
import type { ScenariosRequest } from './request.ts';
import { testedSwaptions } from './swaptions.ts';

/** The chance that a sound model fails any test of a family: the martingales, or the swaptions. */
export const FALSE_ALARM_RATE = 0.05;
/** All that is allowed at zero volatility. */
const ROUNDING = 1e-12;
/** With fewer draws in the money, a price's standard error cannot be trusted. */
const LEAST_EXERCISES = 200;

/** Volatilities are normal. */
export interface JudgedSwaption {
  readonly expiry: number;
  readonly tenor: number;
  readonly strikeOffset: number;
  readonly marketVolatility?: number;
  readonly modelVolatility: number;
  readonly simulatedVolatility: number;
  readonly standardError?: number;
  readonly verdict: Verdict;
}

export interface SwaptionTests {
  readonly swaptions: readonly JudgedSwaption[];
  readonly swaptionVerdict: Verdict;
}

export function martingaleTests(result: Pick<ScenariosResult, 'martingales' | 'draws'>): MartingaleTests {
  const tests = judgeMartingales(result, { falseAlarmRate: FALSE_ALARM_RATE, rounding: ROUNDING });
  const martingales = tests.martingales.map(
    (check): JudgedMartingale =>
      check.verdict === 'failed' && skewExplains(check, result.draws, tests.martingaleLimit)
        ? { ...check, verdict: 'inconclusive' }
        : check,
  );
  return { ...tests, martingales, martingaleVerdict: verdictOnAll(martingales) };
}

/**
 * A sample that misses a skewed price's rare high values has a low mean and a low standard error together. The limit on
 * that side moves by the first term of the Cornish-Fisher expansion, with a lognormal price's skewness.
 */
function skewExplains({ mean, standardError = 0 }: JudgedMartingale, draws: number, limit: number): boolean {
  const variation = (standardError * Math.sqrt(draws)) / mean;
  const skewness = variation * (3 + variation * variation);
  const widening = (skewness * (2 * limit * limit + 1)) / (6 * Math.sqrt(draws));
  return mean < 1 && 1 - mean <= (limit + widening) * standardError;
}

/** The paths against the model's own formula, so that the error of the fit has no part in the verdict. */
export function swaptionTests(
  request: ScenariosRequest,
  result: Pick<ScenariosResult, 'fit' | 'swaptions' | 'draws'>,
): SwaptionTests {
  const fit = result.fit as EconomyFit;
  const { approximation } = familyOf(fittedRates(fit));
  const limit = familyLimit(FALSE_ALARM_RATE, result.swaptions.length);
  const swaptions = testedSwaptions(request, fit).swaptions.map((swaption, i): JudgedSwaption => {
    const { modelPrice, simulated, ...terms } = result.swaptions[i];
    const { mean, standardError } = simulated as SimulatedPrice;
    const modelVolatility = normalVolatility(swaption, modelPrice);
    const distance = distanceOf(swaption, modelVolatility);
    const vega = vegaOf(swaption, modelVolatility);
    const unexplained = Math.max(0, Math.abs(mean - modelPrice) - approximation * modelVolatility * vega);
    const { verdict } = judged(unexplained, standardError, limit, ROUNDING);
    const doubtful = verdict === 'failed' && result.draws * normalCdf(-distance) < LEAST_EXERCISES;
    return {
      ...terms,
      modelVolatility,
      simulatedVolatility: normalVolatility(swaption, mean),
      standardError: standardError !== undefined && vega > 0 ? standardError / vega : undefined,
      verdict: doubtful ? 'inconclusive' : verdict,
    };
  });
  return { swaptions, swaptionVerdict: verdictOnAll(swaptions) };
}

/** From the money, in standard deviations. */
function distanceOf({ swap, strikeOffset }: Swaption, volatility: number): number {
  return strikeOffset === 0 ? 0 : Math.abs(strikeOffset) / (volatility * Math.sqrt(swap.expiry));
}

export function vegaOf(swaption: Swaption, volatility: number): number {
  const { annuity, expiry } = swaption.swap;
  return annuity * Math.sqrt(expiry) * normalDensity(distanceOf(swaption, volatility));
}

export function martingaleWarnings({ martingales, martingaleVerdict }: MartingaleTests): string[] {
  if (martingaleVerdict === 'passed') return [];
  const { asset, year, mean, tolerance } = worstOf(martingales.filter(({ verdict }) => verdict === martingaleVerdict));
  if (tolerance === undefined) return ['The martingale tests are inconclusive: one draw gives no standard error.'];
  const inPercent = (fraction: number): string => `${Number((100 * Math.abs(fraction)).toPrecision(3))}%`;
  const gap = `in year ${year}, the mean of ${asset} is ${inPercent(mean - 1)} too ${mean > 1 ? 'high' : 'low'}, where chance allows ${inPercent(tolerance)}`;
  if (martingaleVerdict === 'inconclusive')
    return [
      `The martingale tests are inconclusive: ${gap}. Use more paths: the tests need ${LEAST_MARTINGALE_DRAWS} independent ones or antithetic pairs, and more where prices are very skewed.`,
    ];
  const doubt = Math.abs(mean - 1) < 2 * tolerance ? ' Sound ones sometimes do: check with more paths.' : '';
  return [`The scenarios fail the martingale tests: ${gap}.${doubt}`];
}

export function swaptionWarnings({ swaptions }: SwaptionTests): string[] {
  if (swaptions.length === 0) return ['No quoted swaption expires within the horizon, so the paths price none.'];
  const failed = swaptions.filter(({ verdict }) => verdict === 'failed').map(swaptionName);
  if (failed.length === 0) return [];
  return [`The scenarios price some swaptions further from the model's formula than chance allows: ${someOf(failed)}.`];
}
