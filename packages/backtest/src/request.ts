import { type Codec, checkedCodecOf, type Problem } from '@tailgrid/contracts';
import {
  type CurveHistory,
  curveSettingsSchema,
  historyProblems,
  rateHistorySchema,
  tenorName,
} from '@tailgrid/market/curve-model';
import { z } from 'zod';

const FEWEST_CALIBRATION_DATES = 30;
const DEFAULT_FORECAST_YEARS = [0.25, 0.5, 1, 2, 5];

export const backtestFields = z.strictObject({
  seed: z.int().min(0).default(1),
  history: rateHistorySchema,
  model: curveSettingsSchema.prefault({}),
  calibrateUntil: z.iso.date().optional(),
  heldOutTenors: z.array(z.number().positive()).max(30).default([]),
  level: z.number().gt(0.5).max(0.9999).default(0.99),
  horizonSteps: z.int().min(1).default(1),
  anchored: z.boolean().default(false),
  forecastYears: z.array(z.number().positive().max(100)).max(100).default([]),
  significance: z.number().min(0.001).max(0.2).default(0.01),
  ljungBoxLags: z.int().min(1).max(250).default(10),
  simulations: z.int().min(99).max(99_999).default(999),
});

export type BacktestRequest = z.output<typeof backtestFields>;

/** Protobuf cannot tell an empty list from an absent one. */
export const forecastYearsOf = ({ forecastYears }: BacktestRequest): number[] =>
  forecastYears.length > 0 ? forecastYears.toSorted((a, b) => a - b) : DEFAULT_FORECAST_YEARS;

/** A run file can only round a third of a year. */
const isTenor = (written: number, tenor: number): boolean => Math.abs(written - tenor) < 1e-3;

/** The dates and tenors that the model is calibrated to. */
export function calibrationHistoryOf({ history, calibrateUntil, heldOutTenors }: BacktestRequest): CurveHistory {
  const dates = history.dates.filter((date) => calibrateUntil === undefined || date <= calibrateUntil);
  const series = history.series
    .filter(({ tenor }) => !heldOutTenors.some((heldOut) => isTenor(heldOut, tenor)))
    .map(({ tenor, rates }) => ({ tenor, rates: rates.slice(0, dates.length) }));
  return { dates, series };
}

/** The position of the date that the first bands are drawn on. */
export function startOf({ history, calibrateUntil }: BacktestRequest): number {
  return calibrateUntil === undefined ? 0 : history.dates.findLastIndex((date) => date <= calibrateUntil);
}

function* problemsOf(request: BacktestRequest): Iterable<Problem> {
  const { history, model, simulations, significance } = request;
  const unsound = [...historyProblems(history, model)];
  if (unsound.length > 0) return yield* unsound;
  yield* periodProblems(request);
  yield* heldOutProblems(request);
  if (1 / (simulations + 1) > significance) {
    const message = `must be at least ${Math.ceil(1 / significance) - 1} for the test to reject at a significance of ${significance}`;
    yield { path: ['simulations'], message };
  }
}

function* periodProblems(request: BacktestRequest): Iterable<Problem> {
  const { history, horizonSteps, ljungBoxLags } = request;
  const calibrated = calibrationHistoryOf(request).dates.length;
  const tested = history.dates.length - 1 - startOf(request);
  if (calibrated < FEWEST_CALIBRATION_DATES || tested === 0) {
    const [first, last] = [history.dates[FEWEST_CALIBRATION_DATES - 1], history.dates.at(-1)];
    const message = `must be from ${first}, to leave ${FEWEST_CALIBRATION_DATES} dates to calibrate to, and before ${last}`;
    return yield { path: ['calibrateUntil'], message };
  }
  if (horizonSteps > tested)
    yield {
      path: ['horizonSteps'],
      message: `must be at most the ${tested} steps of the back-test, got ${horizonSteps}`,
    };
  if (2 * ljungBoxLags >= calibrated)
    yield { path: ['ljungBoxLags'], message: `must be under half of the ${calibrated} dates, got ${ljungBoxLags}` };
}

function* heldOutProblems(request: BacktestRequest): Iterable<Problem> {
  const tenors = request.history.series.map(({ tenor }) => tenor);
  const inner = tenors.slice(1, -1);
  for (const [i, heldOut] of request.heldOutTenors.entries()) {
    if (inner.some((tenor) => isTenor(heldOut, tenor))) continue;
    const message = `must be a tenor of the history between two others (${inner.map(tenorName).join(', ')}), in years; got ${heldOut}`;
    yield { path: ['heldOutTenors', i], message };
  }
  const left = calibrationHistoryOf(request).series.length;
  if (left < request.model.factors)
    yield { path: ['heldOutTenors'], message: `leaves ${left} tenors, too few for ${request.model.factors} factors` };
}

/** Every rule and limit of a request. */
export const backtestRequestSchema: z.ZodType<BacktestRequest> = backtestFields.superRefine((request, context) => {
  if (context.issues.length > 0) return;
  for (const { path = [], message } of problemsOf(request))
    context.addIssue({ code: 'custom', path: [...path], message });
});

export const backtestRequest: Codec<BacktestRequest> = checkedCodecOf('BacktestRequest', backtestRequestSchema);
