import type { RegimeDate } from '@tailgrid/contracts';
import { inQuadrature, sum } from '@tailgrid/numerics';
import { scoresOn } from './scores.ts';
import type { Model, RegimesRequest } from './settings.ts';

/** In standard deviations of the prior. */
const FAR = 1;

export function warningsOf(request: RegimesRequest, model: Model, dates: readonly RegimeDate[]): string[] {
  return [
    ...(model.madeUp ? ['The model learnt from a made-up history, not from market data.'] : []),
    ...testWarnings(request, dates),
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

function gapWarnings(dates: readonly RegimeDate[]): string[] {
  const gappy = dates.filter(({ role }) => role === 'filled');
  if (gappy.length === 0) return [];
  const quotes = sum(gappy.map(({ filled }) => filled.length));
  return [
    `Quotes are missing on ${gappy.length} of ${dates.length} dates, ${quotes} in all, first on ${gappy[0].date}. They are filled, and those dates are neither trained on nor scored.`,
  ];
}

function distanceWarnings({ decode }: RegimesRequest, { trainedOn }: Model): string[] {
  const far = decode.filter(({ at: [x, y] }) => trainedOn.every(({ at }) => inQuadrature(x - at[0], y - at[1]) > FAR));
  if (far.length === 0) return [];
  return [
    `No training date lies within ${FAR} of these points, so their surfaces are extrapolated: ${far.map(({ name }) => name).join(', ')}.`,
  ];
}
