import { normalQuantile } from '@tailgrid/numerics';
import { type Cell, type DataTable, dataTable } from '@tailgrid/report';
import { factorResiduals } from '../diagnostics.ts';
import { rollingTrials, trialsFromStart } from '../trials.ts';
import type { Shown, ShownFactor, ShownSeries } from './shown.ts';

export const TESTS = ['kolmogorovSmirnov', 'jarqueBera', 'ljungBox', 'breuschPagan', 'arch'] as const;

/** Its columns are the keys of the first record. */
function tableOf(name: string, records: readonly Record<string, Cell>[]): DataTable {
  return dataTable(name, Object.keys(records[0]), records);
}

const byFactor = (prefix: string, values: readonly number[]): Record<string, number> =>
  Object.fromEntries(values.map((value, k) => [`${prefix}${k + 1}`, value]));

export function tablesOf(result: Shown): DataTable[] {
  const { factors, tenors, series, forecasts } = result;
  const tenorRows = tenors.map(({ tenor, heldOut, loadings, shortTermVol, rmsMisfit }) => ({
    tenor,
    heldOut: String(heldOut),
    meanLogRate: loadings.mean,
    ...byFactor('axis', loadings.weights),
    shortTermVol,
    rmsMisfit,
  }));
  const parameters = [
    'eigenvalue',
    'cumulativeShare',
    'meanReversion',
    'longRunMean',
    'sigma',
    'halfLife',
    'lastValue',
  ] as const;
  return [
    dataTable('factors', ['factor', ...parameters], factors),
    tableOf('tenors', tenorRows),
    tableOf('diagnostics', factors.map(diagnosticsRow)),
    tableOf('backtests', series.map(backtestRow)),
    dataTable('forecasts', ['tenor', 'years', 'lower', 'median', 'upper'], forecasts),
    tableOf(
      'bands',
      series.flatMap((one) => bandRows(result, one)),
    ),
    dataTable(
      'residuals',
      ['factor', 'date', 'residual', 'standardised', 'normalQuantile'],
      residualRows(result).flat(),
    ),
  ];
}

function diagnosticsRow(shown: ShownFactor): Record<string, Cell> {
  const { factor, count, mean, sd, skewness, excessKurtosis, correlations } = shown;
  const tests = TESTS.flatMap((test) => [
    [test, shown[test].statistic],
    [`${test}P`, shown[test].pValue],
  ]);
  return {
    factor,
    count,
    mean,
    sd,
    skewness,
    excessKurtosis,
    ...Object.fromEntries(tests),
    ...byFactor('correlation', correlations),
  };
}

function backtestRow({
  name,
  rolling,
  independent,
  fromStart,
  kupiecAbove,
  kupiecBelow,
  coverage,
}: ShownSeries): Record<string, Cell> {
  return {
    series: name,
    ...rolling,
    independentTrials: independent.trials,
    independentAbove: independent.above,
    independentBelow: independent.below,
    kupiecAbove: kupiecAbove.statistic,
    kupiecAboveP: kupiecAbove.pValue,
    kupiecBelow: kupiecBelow.statistic,
    kupiecBelowP: kupiecBelow.pValue,
    coverage,
    fromStartTrials: fromStart.trials,
    fromStartAbove: fromStart.above,
    fromStartBelow: fromStart.below,
  };
}

function bandRows({ request }: Shown, series: ShownSeries): Record<string, Cell>[] {
  const rolling = new Map(rollingTrials(request, series).map((trial) => [trial.date, trial]));
  return trialsFromStart(request, series).map(({ date, observed, lower, median, upper }) => ({
    series: series.name,
    date: request.history.dates[date],
    observed,
    lower: rolling.get(date)?.lower,
    median: rolling.get(date)?.median,
    upper: rolling.get(date)?.upper,
    fromStartLower: lower,
    fromStartMedian: median,
    fromStartUpper: upper,
  }));
}

export interface ResidualRow {
  readonly factor: number;
  readonly date: string;
  readonly residual: number;
  readonly standardised: number;
  /** Where a normal sample would have the residual of this rank. */
  readonly normalQuantile: number;
}

/** By factor, then by date. */
export function residualRows({ request, model, factors }: Shown): ResidualRow[][] {
  return factorResiduals(request, model).map(({ residuals }, k) => {
    const rows: ResidualRow[] = new Array(residuals.length);
    const order = [...residuals.keys()].sort((a, b) => residuals[a] - residuals[b]);
    for (const [rank, i] of order.entries()) {
      rows[i] = {
        factor: k + 1,
        date: request.history.dates[i + 1],
        residual: residuals[i],
        standardised: (residuals[i] - factors[k].mean) / factors[k].sd,
        normalQuantile: normalQuantile((rank + 0.5) / residuals.length),
      };
    }
    return rows;
  });
}
