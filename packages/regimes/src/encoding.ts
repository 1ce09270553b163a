import { codecOf, type RegimeDate, type RegimeDates, type RegimeEncoding, type RegimeError } from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import { componentScores, pointOfScores } from '@tailgrid/learning/components';
import { mean } from '@tailgrid/numerics';
import { SurfaceAutoencoder, type Volatilities } from './autoencoder.ts';
import { BASELINES, type DatedSurface, type History, MISSING, type Model, type RegimesRequest } from './settings.ts';
import { isComplete } from './split.ts';

const DATES_PER_BATCH = 100;

export const encodingTask: Task<RegimesRequest, RegimeEncoding, RegimeDates, RegimeDates> = {
  name: 'encode',
  batch: codecOf('RegimeEncoding'),
  partial: codecOf('RegimeDates'),
  total: codecOf('RegimeDates'),
  evaluate: ({ model, first, end }, { request }) => ({
    dates: (request.history as History).surfaces.slice(first, end).map(dateEncoder(model as Model)),
  }),
  fold: (total, { dates }) => ({ dates: [...total.dates, ...dates] }),
};

export async function encodeHistory(
  { history }: RegimesRequest,
  model: Model,
  executor: Executor<RegimesRequest>,
): Promise<RegimeDate[]> {
  if (!history) return [];
  const count = history.surfaces.length;
  const span = (index: number) => ({
    first: index * DATES_PER_BATCH,
    end: Math.min(count, (index + 1) * DATES_PER_BATCH),
  });
  const { dates } = await executor.run(encodingTask, {
    label: 'encoding dates',
    batches: Math.ceil(count / DATES_PER_BATCH),
    initial: { dates: [] },
    batchAt: (index) => ({ model, ...span(index) }),
    workAt: (index) => span(index).end - span(index).first,
  });
  return dates;
}

function dateEncoder(model: Model): (surface: DatedSurface) => RegimeDate {
  const autoencoder = new SurfaceAutoencoder(model);
  const trainedOn = new Set(model.trainedOn.map(({ date }) => date));
  const baseline = {
    centre: new Float64Array(model.meanSurface),
    axes: model.components.map(({ loadings }) => new Float64Array(loadings)),
  };
  return (surface) => {
    const { date, volatilities } = surface;
    const complete = isComplete(surface);
    const at = complete ? autoencoder.encode([volatilities])[0] : autoencoder.fit(volatilities);
    const [rebuilt] = autoencoder.decode([at]);
    const scores = complete && componentScores(baseline, volatilities);
    const others = scores ? BASELINES.map((count) => pointOfScores(baseline, scores.slice(0, count))) : [];
    return {
      date,
      role: !complete ? 'filled' : trainedOn.has(date) ? 'training' : 'test',
      at,
      errors: [rebuilt, ...others].map((estimate) => errorOf(estimate, volatilities)),
      filled: rebuilt.filter((_, cell) => volatilities[cell] === MISSING),
    };
  };
}

function errorOf(estimate: ArrayLike<number>, quotes: Volatilities): RegimeError {
  const cells = [...quotes.keys()].filter((cell) => quotes[cell] !== MISSING);
  const shares = cells.map((cell) => estimate[cell] / quotes[cell] - 1);
  return {
    meanAbsolute: mean(cells.map((cell) => Math.abs(estimate[cell] - quotes[cell]))),
    meanSquaredRelative: mean(shares.map((share) => share * share)),
  };
}
