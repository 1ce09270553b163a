import type { EconomyFit, ScenariosResult, SimulatedPrice } from '@tailgrid/contracts';
import {
  familyLimit,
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
  return judgeMartingales(result, { falseAlarmRate: FALSE_ALARM_RATE, rounding: ROUNDING });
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
    const unexplained = Math.max(
      0,
      Math.abs(mean - modelPrice) - approximation * modelVolatility * vegaOf(swaption, modelVolatility),
    );
    const { verdict } = judged(unexplained, standardError, limit, ROUNDING);
    const doubtful = verdict === 'failed' && result.draws * normalCdf(-distance) < LEAST_EXERCISES;
    const vega = vegaOf(swaption, modelVolatility);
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
  if (martingaleVerdict === 'inconclusive')
    return [
      `The martingale tests are inconclusive: they need ${LEAST_MARTINGALE_DRAWS} independent paths, or as many antithetic pairs.`,
    ];
  const { asset, year, mean, tolerance = 0 } = worstOf(martingales);
  const inPercent = (fraction: number): string => `${Number((100 * Math.abs(fraction)).toPrecision(3))}%`;
  const doubt = Math.abs(mean - 1) < 2 * tolerance ? ' Sound ones sometimes do: check with more paths.' : '';
  return [
    `The scenarios fail the martingale tests: in year ${year}, the mean of ${asset} is ${inPercent(mean - 1)} too ${mean > 1 ? 'high' : 'low'}, where chance allows ${inPercent(tolerance)}.${doubt}`,
  ];
}

export function swaptionWarnings({ swaptions }: SwaptionTests): string[] {
  const failed = swaptions.filter(({ verdict }) => verdict === 'failed').map(swaptionName);
  if (failed.length === 0) return [];
  return [`The scenarios price some swaptions further from the model's formula than chance allows: ${someOf(failed)}.`];
}
