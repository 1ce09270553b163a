import {
  type BacktestResult,
  type CurveModel,
  codecOf,
  type NormalSampleDistances,
  type RateForecast,
} from '@tailgrid/contracts';
import { type Study, step } from '@tailgrid/engine';
import { calibrateCurveModel, gapWarnings, randomWalkWarnings } from '@tailgrid/market/curve-model';
import { diagnose, normalSamplesTask, simulateNormalSamples } from './diagnostics.ts';
import { coverageWarnings, misfitWarnings, residualWarnings } from './findings.ts';
import { type BacktestRequest, backtestRequest, calibrationHistoryOf, forecastYearsOf } from './request.ts';
import { type Series, seriesOf } from './series.ts';
import { backtestOf } from './trials.ts';

const calibration = step<BacktestRequest, object, CurveModel>({
  name: 'calibration',
  input: codecOf('CurveCalibrationOrder'),
  output: codecOf('CurveModel'),
  compute: (_, { request }) => calibrateCurveModel(calibrationHistoryOf(request), request.model),
});

const assessment = step({
  name: 'assessment',
  input: codecOf('CurveAssessmentOrder'),
  output: codecOf('BacktestResult'),
  compute: ({ model, normal }, { request }: { request: BacktestRequest }) =>
    assess(request, model as CurveModel, normal as NormalSampleDistances),
});

/** Calibrates the curve model to a history, tests its residuals, and counts how often rates left its bands. */
export const backtest: Study<BacktestRequest, BacktestResult> = {
  name: 'backtest',
  request: backtestRequest,
  result: codecOf('BacktestResult'),
  tasks: [calibration, normalSamplesTask, assessment],
  workUnit: 'samples',
  plannedWork: ({ simulations }) => simulations,

  async run(request, executor) {
    const model = await calibration.runOn(executor, { label: 'calibrating the curve model' }, {});
    const normal = await simulateNormalSamples(request, executor);
    return assessment.runOn(executor, { label: 'back-testing' }, { model, normal });
  },
};

function assess(request: BacktestRequest, model: CurveModel, { distances }: NormalSampleDistances): BacktestResult {
  const series = seriesOf(request, model);
  const diagnostics = diagnose(request, model, distances);
  const backtests = series.map((one) => backtestOf(request, one));
  return {
    model,
    diagnostics,
    backtests,
    forecasts: series.flatMap((one) => forecastsOf(request, one)),
    warnings: [
      ...gapWarnings(request.history, model.stepsPerYear),
      ...randomWalkWarnings(model),
      ...residualWarnings(diagnostics, request.significance),
      ...coverageWarnings(request, backtests),
      ...misfitWarnings(request, model, series),
    ],
  };
}

function forecastsOf(request: BacktestRequest, { tenor, observed, bandsOver }: Series): RateForecast[] {
  if (tenor === undefined) return [];
  return forecastYearsOf(request).map((years) => ({ tenor, years, ...bandsOver(years)(observed.length - 1) }));
}
