import type { Problem } from '@tailgrid/contracts';
import { z } from 'zod';
import { dateOf } from '../dates/index.ts';

export const MOST_TENORS = 30;
const FEWEST_DATES = 30;
const MOST_DATES = 15_000;
/** How far the dates' own frequency may be from `stepsPerYear`, as a ratio. Holidays and 260-day years are within it. */
const FREQUENCY_TOLERANCE = 1.2;
/** In steps: a long weekend is under four business days' worth of time. */
const LONG_GAP = 7;

export const rateHistorySchema = z.strictObject({
  dates: z
    .array(z.iso.date())
    .min(FEWEST_DATES, `needs at least ${FEWEST_DATES} dates with a rate for every tenor`)
    .max(MOST_DATES, `may have at most ${MOST_DATES} dates`),
  series: z
    .array(z.strictObject({ tenor: z.number().positive().max(100), rates: z.array(z.number().min(-0.5).max(5)) }))
    .min(1)
    .max(MOST_TENORS),
});

export const curveSettingsSchema = z.strictObject({
  factors: z.int().min(1).max(10).default(3),
  shift: z.number().min(0).max(1).default(0),
  pcaOn: z.enum(['levels', 'changes']).default('levels'),
  stepsPerYear: z.number().min(1).max(366).default(252),
  withoutMeanReversion: z.enum(['fail', 'randomWalk']).default('fail'),
});

export type CurveHistory = z.output<typeof rateHistorySchema>;
export type CurveSettings = z.output<typeof curveSettingsSchema>;

/** Such as 2W, 6M or 10Y. */
export function tenorName(years: number): string {
  const units = Object.entries({ Y: years, M: years * 12, W: (years * 365) / 7, D: years * 365 });
  const whole = units.find(([, count]) => Math.abs(count - Math.round(count)) < 1e-9);
  return whole ? `${Math.round(whole[1])}${whole[0]}` : `${years}Y`;
}

const yearsOf = (date: string): number => dateOf(date) / 365.25;

/** What keeps a history from being calibrated to. Paths start with `history` or `model`. */
export function* historyProblems(history: CurveHistory, settings: CurveSettings): Iterable<Problem> {
  const misshapen = [...shapeProblems(history)];
  if (misshapen.length > 0) return yield* misshapen;
  if (settings.factors > history.series.length) {
    const message = `must be at most the ${history.series.length} tenors of the history, got ${settings.factors}`;
    yield { path: ['model', 'factors'], message };
  }
  yield* shiftProblems(history, settings.shift);
  const mismatch = frequencyMismatch(history.dates, settings.stepsPerYear);
  if (mismatch) yield { path: ['model', 'stepsPerYear'], message: mismatch };
}

function* shapeProblems({ dates, series }: CurveHistory): Iterable<Problem> {
  const disorder = dates.findIndex((date, i) => i > 0 && date <= dates[i - 1]);
  if (disorder > 0) yield { path: ['history', 'dates', disorder], message: `must be after ${dates[disorder - 1]}` };
  for (const [i, { tenor, rates }] of series.entries()) {
    if (i > 0 && tenor <= series[i - 1].tenor)
      yield { path: ['history', 'series', i, 'tenor'], message: `must be above ${series[i - 1].tenor}` };
    if (rates.length !== dates.length)
      yield { path: ['history', 'series', i, 'rates'], message: `needs ${dates.length} rates, got ${rates.length}` };
  }
}

function* shiftProblems({ dates, series }: CurveHistory, shift: number): Iterable<Problem> {
  const lows = series.map(({ rates }) => Math.min(...rates));
  const lowest = Math.min(...lows);
  if (lowest + shift > 0) return;
  const { tenor, rates } = series[lows.indexOf(lowest)];
  const ample = Math.ceil(100 * (0.01 - lowest)) / 100;
  const culprit = `the ${tenorName(tenor)} rate is ${lowest} on ${dates[rates.indexOf(lowest)]}`;
  yield {
    path: ['model', 'shift'],
    message: `${culprit}, and the model takes the logarithm of rate + shift, so a shift above ${-lowest} is needed, such as ${ample}; got ${shift}`,
  };
}

/** What is wrong with `stepsPerYear` for these rising dates, if anything. */
export function frequencyMismatch(dates: readonly string[], stepsPerYear: number): string | undefined {
  const observed = (dates.length - 1) / (yearsOf(dates[dates.length - 1]) - yearsOf(dates[0]));
  if (Math.max(observed / stepsPerYear, stepsPerYear / observed) <= FREQUENCY_TOLERANCE) return undefined;
  return `is ${stepsPerYear}, but the history has about ${Math.round(observed)} dates a year, so the model's time would be wrong`;
}

export function gapWarnings({ dates }: Pick<CurveHistory, 'dates'>, stepsPerYear: number): string[] {
  const years = dates.map(yearsOf);
  const ends = [...dates.keys()].filter((i) => i > 0 && (years[i] - years[i - 1]) * stepsPerYear > LONG_GAP);
  if (ends.length === 0) return [];
  const others = ends.length > 1 ? `, and has ${ends.length - 1} more such gaps` : '';
  return [`The history jumps from ${dates[ends[0] - 1]} to ${dates[ends[0]]}${others}. A gap counts as one step.`];
}
