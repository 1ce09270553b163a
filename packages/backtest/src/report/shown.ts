import type { BacktestResult, CurveFactor, CurveModel, ResidualDiagnostics, SeriesBacktest } from '@tailgrid/contracts';
import { cumulativeShares, shortTermVolatility } from '@tailgrid/market/curve-model';
import { weightedSum } from '@tailgrid/numerics';
import { type Coverage, coverageOf, type Verdicts, verdictsOf } from '../findings.ts';
import { type BacktestRequest, calibrationHistoryOf, startOf } from '../request.ts';
import { type Series, seriesOf } from '../series.ts';

export interface ShownFactor extends CurveFactor, Required<ResidualDiagnostics>, Verdicts {
  /** From 1. */
  readonly factor: number;
  readonly eigenvalue: number;
  readonly cumulativeShare: number;
  /** In years; a random walk has none. */
  readonly halfLife?: number;
  readonly lastValue: number;
}

export interface ShownSeries extends Series, Required<SeriesBacktest> {
  readonly coverage: Coverage;
}

export interface ShownTenor extends ShownSeries {
  readonly tenor: number;
  readonly heldOut: boolean;
  /** Both of ln(rate + shift). */
  readonly shortTermVol: number;
  readonly rmsMisfit: number;
}

interface Period {
  readonly from: string;
  readonly to: string;
}

/** A result joined with its request, as the report and the tables need it. */
export interface Shown {
  readonly request: BacktestRequest;
  readonly model: CurveModel;
  readonly calibration: Period & { readonly dates: number };
  readonly tested: Period & { readonly inSample: boolean };
  readonly factors: readonly ShownFactor[];
  readonly series: readonly ShownSeries[];
  readonly tenors: readonly ShownTenor[];
  readonly forecasts: BacktestResult['forecasts'];
}

export function shown(request: BacktestRequest, result: BacktestResult): Shown {
  const model = result.model as CurveModel;
  const series = seriesOf(request, model).map((one, i) => ({
    ...one,
    ...(result.backtests[i] as Required<SeriesBacktest>),
    coverage: coverageOf(result.backtests[i], request),
  }));
  const shares = cumulativeShares(model.eigenvalues);
  const factors = model.factors.map((factor, k) => ({
    factor: k + 1,
    ...factor,
    ...(result.diagnostics[k] as Required<ResidualDiagnostics>),
    ...verdictsOf(result.diagnostics[k], request.significance),
    eigenvalue: model.eigenvalues[k],
    cumulativeShare: shares[k],
    halfLife: factor.meanReversion > 0 ? Math.LN2 / factor.meanReversion : undefined,
    lastValue: series[k].observed.at(-1) as number,
  }));
  const [calibrated, { dates }] = [calibrationHistoryOf(request).dates, request.history];
  return {
    request,
    model,
    calibration: { from: calibrated[0], to: calibrated[calibrated.length - 1], dates: calibrated.length },
    tested: { from: dates[startOf(request)], to: dates[dates.length - 1], inSample: !request.calibrateUntil },
    factors,
    series,
    tenors: series.flatMap((one) => (one.tenor === undefined ? [] : [shownTenor(one, one.tenor, model)])),
    forecasts: result.forecasts,
  };
}

function shownTenor(series: ShownSeries, tenor: number, model: CurveModel): ShownTenor {
  const { loadings, misfits } = series;
  return {
    ...series,
    tenor,
    heldOut: !model.tenors.includes(tenor),
    shortTermVol: shortTermVolatility(model, loadings),
    rmsMisfit: Math.sqrt(weightedSum(misfits, misfits) / misfits.length),
  };
}
