import type { BacktestResult } from '@tailgrid/contracts';
import { tenorName } from '@tailgrid/market/curve-model';
import { sum } from '@tailgrid/numerics';
import { counted, type Headline, type Presentation, percent } from '@tailgrid/report';
import type { BacktestRequest } from '../request.ts';
import { sectionsOf } from './sections.ts';
import { type Shown, shown } from './shown.ts';
import { tablesOf } from './tables.ts';

export function presentBacktest(request: BacktestRequest, figures: BacktestResult): Presentation {
  const result = shown(request, figures);
  const { history, ...settings } = request;
  const { calibration, tested } = result;
  return {
    title: 'Back-test of the curve model',
    figures: figuresOf(result),
    settings,
    get request() {
      const curveOn = (i: number): object =>
        Object.fromEntries(history.series.map(({ tenor, rates }) => [tenorName(tenor), rates[i]]));
      return { ...settings, history: Object.fromEntries(history.dates.map((date, i) => [date, curveOn(i)])) };
    },
    summary: () => [
      {
        label: 'Calibration',
        value: `${calibration.from} to ${calibration.to}, ${counted(calibration.dates, 'date')}`,
      },
      ...headlinesOf(result).map(({ label, value, detail }) => ({ label, value: `${value} ${detail}` })),
    ],
    tables: () => tablesOf(result),
    report: () => ({
      subtitle: `${counted(history.series.length, 'tenor')} · calibrated from ${calibration.from} to ${calibration.to} · tested ${tested.inSample ? 'in' : 'out of'} sample`,
      headlines: headlinesOf(result),
      opening: [
        'The model reduces the logarithms of the rates to a few principal components, and lets each revert to its mean with normal shocks of constant size. This report tests those assumptions, and counts how often the rates left the model’s bands.',
      ],
      sections: sectionsOf(result),
    }),
  };
}

function exceedanceRateOf({ tenors }: Shown): number {
  const counts = tenors.map(({ rolling }) => rolling);
  return sum(counts.map(({ above, below }) => above + below)) / sum(counts.map(({ trials }) => trials));
}

function headlinesOf(result: Shown): Headline[] {
  const { factors, tenors, tested, request } = result;
  const flagged = (verdict: 'fatTails' | 'changingVolatility') => ({
    value: String(factors.filter((factor) => factor[verdict]).length),
    detail: `of ${counted(factors.length, 'factor')}`,
  });
  return [
    {
      label: 'Variance explained',
      value: percent(2)(factors[factors.length - 1].cumulativeShare),
      detail: `by ${counted(factors.length, 'factor')}`,
    },
    {
      label: 'Outside the bands',
      value: percent(2)(exceedanceRateOf(result)),
      detail: `of rates at ${counted(tenors.length, 'tenor')}, ${tested.inSample ? 'in' : 'out of'} sample; ${percent(0, 2)(2 * (1 - request.level))} expected`,
    },
    { label: 'Fat tails', ...flagged('fatTails') },
    { label: 'Changing volatility', ...flagged('changingVolatility') },
  ];
}

/** The fields of result.json, named one by one since each is a promise. */
function figuresOf(result: Shown): object {
  const { calibration, tested, factors, series, model } = result;
  return {
    calibration,
    tested,
    varianceExplained: factors[factors.length - 1].cumulativeShare,
    exceedanceRate: exceedanceRateOf(result),
    tenors: model.tenors,
    meanLogRates: model.meanLogRates,
    factors: factors.map((one) => {
      const { eigenvalue, axis, meanReversion, longRunMean, sigma, halfLife, skewness, excessKurtosis } = one;
      const { fatTails, notNormal, autocorrelated, changingVolatility } = one;
      const residuals = { skewness, excessKurtosis, fatTails, notNormal, autocorrelated, changingVolatility };
      return { eigenvalue, axis, meanReversion, longRunMean, sigma, halfLife, residuals };
    }),
    backtests: series.map(({ name, rolling, coverage }) => ({ series: name, ...rolling, coverage })),
  };
}
