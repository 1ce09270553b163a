import type { RegimeDate } from '@tailgrid/contracts';
import { deviationOf } from '@tailgrid/learning/explanations';
import { inQuadrature, sum } from '@tailgrid/numerics';
import { scoresOn } from './scores.ts';
import type { Model, RegimesRequest } from './settings.ts';

/** In standard deviations of the prior. */
const FAR = 1;
/** An axis along which the dates spread less than this is not in use (Burda, Grosse and Salakhutdinov 2016). */
const LEAST_SPREAD = 0.1;
/** The same quotes, written in other units, move their coordinates by less. */
const ROUNDING = 1e-9;

const distance = (a: readonly number[], b: readonly number[]): number => inQuadrature(a[0] - b[0], a[1] - b[1]);

export function warningsOf(request: RegimesRequest, model: Model, dates: readonly RegimeDate[]): string[] {
  return [
    ...(model.madeUp ? ['The model learnt from a made-up history, not from market data.'] : []),
    ...testWarnings(request, dates),
    ...repeatWarnings(model, dates),
    ...revisionWarnings(model, dates),
    ...axisWarnings(model),
    ...gapWarnings(dates),
    ...distanceWarnings(request, model),
  ];
}

function testWarnings({ model }: RegimesRequest, dates: readonly RegimeDate[]): string[] {
  const [own, baseline] = scoresOn('test', dates);
  if (!own) return model ? [] : ['No date was kept for a test, so the errors say nothing of new dates.'];
  if (own.errorBp <= baseline.errorBp) return [];
  return [
    `On the test dates the autoencoder errs by ${own.errorBp.toFixed(2)} bp, and two principal components by only ${baseline.errorBp.toFixed(2)} bp.`,
  ];
}

/** A model keeps no quotes of its training dates, but the same quotes give the same coordinates. */
function repeatWarnings({ trainedOn }: Model, dates: readonly RegimeDate[]): string[] {
  const seen = new Map(trainedOn.map(({ date, at }) => [at.join(), date]));
  const tested = dates.filter(({ role }) => role === 'test');
  const repeats = tested.filter(({ at }) => seen.has(at.join()));
  if (repeats.length === 0) return [];
  const [{ date, at }] = repeats;
  return [
    `The quotes of a training date come again on ${repeats.length} of ${tested.length} test dates, first those of ${seen.get(at.join())} on ${date}. The test errors are then not those of new quotes: take stale dates out.`,
  ];
}

/** Such dates are not moved to the test, since a small revision of a quote does not make a date new. */
function revisionWarnings({ trainedOn }: Model, dates: readonly RegimeDate[]): string[] {
  const places = new Map(trainedOn.map(({ date, at }) => [date, at]));
  const trained = dates.filter(({ role }) => role === 'training');
  const revised = trained.filter(({ date, at }) => distance(at, places.get(date) ?? at) > ROUNDING);
  if (revised.length === 0) return [];
  return [
    `The model was trained on other quotes for ${revised.length} of these ${trained.length} training dates, first ${revised[0].date}. They are still left out of the test, but their errors are not those of training.`,
  ];
}

function axisWarnings({ trainedOn }: Model): string[] {
  return [0, 1].flatMap((axis) => {
    const spread = deviationOf(Float64Array.from(trainedOn, ({ at }) => at[axis]));
    if (spread >= LEAST_SPREAD) return [];
    return `The model hardly uses axis ${axis + 1}: the training dates spread along it by ${spread.toFixed(3)}, against the prior's 1. Read nothing into that coordinate.`;
  });
}

function gapWarnings(dates: readonly RegimeDate[]): string[] {
  const gappy = dates.filter(({ role }) => role === 'filled');
  if (gappy.length === 0) return [];
  const quotes = sum(gappy.map(({ filled }) => filled.length));
  return [
    `Quotes are missing on ${gappy.length} of ${dates.length} dates, ${quotes} in all, first on ${gappy[0].date}. They are filled, and those dates are neither trained on nor scored.`,
  ];
}

function distanceWarnings({ decode }: RegimesRequest, { trainedOn }: Model): string[] {
  const far = decode.filter((point) => trainedOn.every(({ at }) => distance(point.at, at) > FAR));
  if (far.length === 0) return [];
  return [
    `No training date lies within ${FAR} of these points, so their surfaces are extrapolated: ${far.map(({ name }) => name).join(', ')}.`,
  ];
}
