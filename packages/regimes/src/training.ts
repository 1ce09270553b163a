import { codecOf, type RegimeFit, type RegimeStart, type RegimeTrainingRecord } from '@tailgrid/contracts';
import { ComputationFailed, type Executor, step, type Task } from '@tailgrid/engine';
import { fitAutoencoder } from '@tailgrid/learning/autoencoders';
import { principalComponents } from '@tailgrid/learning/components';
import { SurfaceAutoencoder, scalesOf, standardisedSurface } from './autoencoder.ts';
import { OWN_AXES, orientedAxes } from './axes.ts';
import { gridOf } from './request.ts';
import { BASELINES, MODEL_VERSION, type Model, type RegimesRequest, shapeOf, trainingSettingsOf } from './settings.ts';
import { trainingSurfaces, withValidation } from './split.ts';
import { streamFor } from './streams.ts';

const validationErrorOf = ({ record }: RegimeFit): number => record?.best?.validationError ?? Infinity;

export const trainingTask: Task<RegimesRequest, RegimeStart, RegimeFit, RegimeFit> = {
  name: 'train',
  batch: codecOf('RegimeStart'),
  partial: codecOf('RegimeFit'),
  total: codecOf('RegimeFit'),

  evaluate({ start }, { request }) {
    const { network, training } = trainingSettingsOf(request);
    const surfaces = trainingSurfaces(request).map(({ volatilities }) => volatilities);
    const scales = scalesOf(surfaces);
    const points = withValidation(surfaces.map((surface) => new Float64Array(standardisedSurface(surface, scales))));
    const shape = { ...shapeOf(gridOf(request), network), truncation: training.truncation };
    try {
      const stream = streamFor(request.seed, 'training', start);
      const { parameters, best, checkpoints } = fitAutoencoder(points, shape, { ...training, stream });
      return { weights: [...parameters], record: { best, checkpoints: [...checkpoints] } };
    } catch (error) {
      throw error instanceof RangeError ? new ComputationFailed(error.message) : error;
    }
  },

  fold: (best, fit) => (validationErrorOf(fit) < validationErrorOf(best) ? fit : best),
};

/** From the weights that were kept to a whole model: its axes, its dates and its baseline. */
export const assemblyStep = step({
  name: 'assemble',
  input: codecOf('RegimeFit'),
  output: codecOf('RegimeModel'),
  compute({ weights }, { request }: { request: RegimesRequest }): Model {
    const dated = trainingSurfaces(request);
    const surfaces = dated.map(({ volatilities }) => volatilities);
    const parts = {
      grid: gridOf(request),
      network: trainingSettingsOf(request).network,
      ...scalesOf(surfaces),
      weights,
    };
    const placesAlong = (axes: number[]): number[][] => new SurfaceAutoencoder({ ...parts, axes }).encode(surfaces);
    const axes = orientedAxes(placesAlong(OWN_AXES), surfaces);
    const baseline = principalComponents(surfaces, Math.max(...BASELINES));
    return {
      ...parts,
      version: MODEL_VERSION,
      market: request.market,
      madeUp: Boolean(request.history?.madeUp),
      axes,
      trainedOn: placesAlong(axes).map((at, i) => ({ date: dated[i].date, at })),
      meanSurface: [...baseline.centre],
      components: baseline.axes.map((axis) => ({ loadings: [...axis] })),
    };
  },
});

/** Trains from several first weights, and keeps the fit with the least validation error. */
export async function train(
  request: RegimesRequest,
  executor: Executor<RegimesRequest>,
): Promise<{ model: Model; training?: RegimeTrainingRecord }> {
  const { starts, steps } = trainingSettingsOf(request).training;
  const fit = await executor.run(trainingTask, {
    label: 'training',
    batches: starts,
    initial: { weights: [] },
    batchAt: (start) => ({ start }),
    workAt: () => steps,
  });
  return {
    model: (await assemblyStep.runOn(executor, { label: 'orienting the axes' }, fit)) as Model,
    training: fit.record,
  };
}
