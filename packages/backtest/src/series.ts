import type { CurveModel } from '@tailgrid/contracts';
import {
  type Band,
  bandOf,
  factorPaths,
  forecastOf,
  type Loadings,
  loadingsAt,
  logRatesOf,
  tenorName,
} from '@tailgrid/market/curve-model';
import { exp, normalQuantile, weightedSum } from '@tailgrid/numerics';
import type { BacktestRequest } from './request.ts';

/** A factor or a rate, with the bands that the model would have drawn for it. Dates are positions in the history. */
export interface Series {
  readonly name: string;
  /** Absent for a factor. */
  readonly tenor?: number;
  readonly loadings: Loadings;
  readonly observed: readonly number[];
  /** By date: what the factors leave unexplained, before the logarithm is undone. */
  readonly misfits: readonly number[];
  /** The band for some years after a date, drawn on that date. */
  bandsOver(years: number): (date: number) => Band;
}

/** The factors, then every tenor of the history. */
export function seriesOf({ history, level, anchored }: BacktestRequest, model: CurveModel): Series[] {
  const paths = factorPaths(model, history);
  const states = history.dates.map((_, date) => paths.map((path) => path[date]));
  const z = normalQuantile(level);

  const banded = (loadings: Loadings, linear: readonly number[], through: (value: number) => number) => {
    const misfits = linear.map((value, date) => value - loadings.mean - weightedSum(loadings.weights, states[date]));
    const bandsOver: Series['bandsOver'] = (years) => {
      const { meanFrom, sd } = forecastOf(model, loadings, years);
      return (date) => bandOf(meanFrom(states[date]) + (anchored ? misfits[date] : 0), z * sd, through);
    };
    return { loadings, misfits, bandsOver };
  };
  const factors = paths.map((path, k) => ({
    name: `factor ${k + 1}`,
    observed: path,
    ...banded({ mean: 0, weights: paths.map((_, other) => Number(other === k)) }, path, (x) => x),
  }));
  const rates = history.series.map(({ tenor, rates }) => ({
    name: tenorName(tenor),
    tenor,
    observed: rates,
    ...banded(loadingsAt(model, tenor), logRatesOf(rates, model.shift), (y) => exp(y) - model.shift),
  }));
  return [...factors, ...rates];
}
