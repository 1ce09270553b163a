import type { CurveModel, HypothesisTest, ResidualDiagnostics, SeriesBacktest } from '@tailgrid/contracts';
import { forecastOf } from '@tailgrid/market/curve-model';
import { normalCdf, weightedSum } from '@tailgrid/numerics';
import type { BacktestRequest } from './request.ts';
import type { Series } from './series.ts';

/** Of a band's standard deviation: a misfit of this size adds over a tenth to the spread of outcomes. */
const MATERIAL_MISFIT = 0.5;
const MATERIAL_CORRELATION = 0.2;

/** What the tests say of one factor's residuals. */
export interface Verdicts {
  readonly fatTails: boolean;
  readonly notNormal: boolean;
  readonly autocorrelated: boolean;
  readonly changingVolatility: boolean;
}

const rejects = (test: HypothesisTest | undefined, significance: number): boolean =>
  test !== undefined && test.pValue <= significance;

export function verdictsOf(residuals: ResidualDiagnostics, significance: number): Verdicts {
  const any = (...tests: (HypothesisTest | undefined)[]): boolean => tests.some((test) => rejects(test, significance));
  return {
    fatTails: any(residuals.jarqueBera) && residuals.excessKurtosis > 0,
    notNormal: any(residuals.jarqueBera, residuals.kolmogorovSmirnov),
    autocorrelated: any(residuals.ljungBox),
    changingVolatility: any(residuals.arch, residuals.breuschPagan),
  };
}

export type Coverage = 'consistent' | 'tooNarrow' | 'tooWide';

/** By Kupiec's test on each side. Too many exceedances on either outweigh too few on the other. */
export function coverageOf(backtest: SeriesBacktest, { level, significance }: BacktestRequest): Coverage {
  const { trials = 0, above = 0, below = 0 } = backtest.independent ?? {};
  const rejected = [
    ...(rejects(backtest.kupiecAbove, significance) ? [above] : []),
    ...(rejects(backtest.kupiecBelow, significance) ? [below] : []),
  ];
  if (rejected.length === 0) return 'consistent';
  return rejected.some((count) => count > trials * (1 - level)) ? 'tooNarrow' : 'tooWide';
}

function naming(names: readonly string[], sentence: (listed: string) => string): string[] {
  return names.length > 0 ? [sentence(names.join(', '))] : [];
}

export function residualWarnings(diagnostics: readonly ResidualDiagnostics[], significance: number): string[] {
  const factorsWith = (has: (verdicts: Verdicts) => boolean): string[] =>
    diagnostics.flatMap((residuals, k) => (has(verdictsOf(residuals, significance)) ? [`factor ${k + 1}`] : []));
  const correlated = diagnostics.flatMap(({ correlations, count }, k) =>
    correlations.slice(0, k).flatMap((correlation, other) => {
      const size = Math.abs(correlation);
      const isSure = 2 * normalCdf(-size * Math.sqrt(count)) <= significance;
      return isSure && size > MATERIAL_CORRELATION ? [`${other + 1} and ${k + 1} (${correlation.toFixed(2)})`] : [];
    }),
  );
  return [
    ...naming(
      factorsWith(({ fatTails }) => fatTails),
      (list) => `Fat tails in ${list}: normal shocks understate the largest moves.`,
    ),
    ...naming(
      factorsWith(({ notNormal, fatTails }) => notNormal && !fatTails),
      (list) => `The residuals are not normal in ${list}.`,
    ),
    ...naming(
      factorsWith(({ changingVolatility }) => changingVolatility),
      (list) => `Constant volatility is inadequate for ${list}.`,
    ),
    ...naming(
      factorsWith(({ autocorrelated }) => autocorrelated),
      (list) => `The residuals are autocorrelated in ${list}.`,
    ),
    ...naming(
      correlated,
      (list) => `The model takes the factors to be independent, but the residuals of these are correlated: ${list}.`,
    ),
  ];
}

export function coverageWarnings(request: BacktestRequest, backtests: readonly SeriesBacktest[]): string[] {
  const narrow = backtests.filter((backtest) => coverageOf(backtest, request) === 'tooNarrow');
  const trials = backtests[0].independent?.trials ?? 0;
  const enough = Math.round(1 / (1 - request.level));
  const few = `Kupiec's test has only ${trials} of the ${enough} independent trials in which one exceedance a side is expected, so bands that it accepts may still be far too narrow.`;
  return [
    ...naming(
      narrow.map(({ series }) => series),
      (list) => `The bands are exceeded too often for ${list}.`,
    ),
    ...(trials < enough ? [few] : []),
  ];
}

export function misfitWarnings(request: BacktestRequest, model: CurveModel, series: readonly Series[]): string[] {
  if (request.anchored) return [];
  const astray = series.filter(({ loadings, misfits }) => {
    const { sd } = forecastOf(model, loadings, request.horizonSteps / model.stepsPerYear);
    return Math.sqrt(weightedSum(misfits, misfits) / misfits.length) > MATERIAL_MISFIT * sd;
  });
  return naming(
    astray.map(({ name }) => name),
    (list) =>
      `The factors miss the rates at ${list} by much of a band's width. Set anchored to true to start each band from the observed rate, as an exposure run does.`,
  );
}
