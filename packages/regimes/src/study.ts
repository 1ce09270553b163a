import { codecOf, type RegimesResult } from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import { decodingStep, surfacesWanted } from './decoding.ts';
import { encodeHistory, encodingTask } from './encoding.ts';
import { regimesRequest } from './request.ts';
import { type RegimesRequest, trainingSettingsOf } from './settings.ts';
import { assemblyStep, train, trainingTask } from './training.ts';
import { warningsOf } from './warnings.ts';

/** Two coordinates for each state of a volatility market, and a surface for any two coordinates. */
export const regimes: Study<RegimesRequest, RegimesResult> = {
  name: 'regimes',
  request: regimesRequest,
  result: codecOf('RegimesResult'),
  tasks: [trainingTask, assemblyStep, encodingTask, decodingStep],
  workUnit: 'steps and dates',

  plannedWork(request) {
    const { starts, steps } = trainingSettingsOf(request).training;
    return (request.model ? 0 : starts * steps) + (request.history?.surfaces.length ?? 0);
  },

  async run(request, executor) {
    const { model, training } = request.model ? { model: request.model } : await train(request, executor);
    const dates = await encodeHistory(request, model, executor);
    const wanted = { model, surfaces: surfacesWanted(request, dates) };
    const { surfaces } = await decodingStep.runOn(executor, { label: 'decoding' }, wanted);
    return {
      model: request.model ? undefined : model,
      training,
      dates,
      surfaces,
      warnings: warningsOf(request, model, dates),
    };
  },
};
