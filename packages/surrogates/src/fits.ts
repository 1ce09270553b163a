import {
  codecOf,
  type LearningCurvePoint,
  type SurrogateFitBatch,
  type SurrogateFits,
  type SurrogateOutcome,
} from '@tailgrid/contracts';
import { ComputationFailed, type Task, type Workspace } from '@tailgrid/engine';
import { Forest, fitMetricsOf, type Predictor, scoresOf } from '@tailgrid/learning';
import { mean } from '@tailgrid/numerics';
import { partOf, predictionsOf, studyDataFor, type Weighted } from './data/study-data.ts';
import { explanationOf } from './explanation.ts';
import { termsFor } from './formula.ts';
import { fitSurrogate, LEARNERS } from './models/index.ts';
import { type NamedModel, namedModels } from './models/settings.ts';
import type { Surrogate } from './models/surrogate.ts';
import { probe, probesFor } from './probes.ts';
import { type SurrogatesRequest, trainingRowsOf } from './request.ts';

const LEAST_ROWS_ON_CURVE = 10;
/** The rows are in a random order, and so many measure a mean well enough. */
const MOST_ROWS_AVERAGED = 20_000;

type StudyWorkspace = Workspace<SurrogatesRequest>;

/** A batch fits a model and asks everything of it on the spot, since a forest is far too large to send anywhere. */
export const fitsTask: Task<SurrogatesRequest, SurrogateFitBatch, SurrogateFits, SurrogateFits> = {
  name: 'fits',
  batch: codecOf('SurrogateFitBatch'),
  partial: codecOf('SurrogateFits'),
  total: codecOf('SurrogateFits'),
  evaluate({ model, rows }, workspace) {
    const named = namedModels(workspace.request.models)[model];
    try {
      return rows === undefined ? wholeFit(named, workspace) : smallFit(named, rows, workspace);
    } catch (error) {
      throw error instanceof RangeError ? new ComputationFailed(`${named.id}: ${error.message}`) : error;
    }
  },
  fold: (total, partial) => ({
    outcomes: [...total.outcomes, ...partial.outcomes],
    smallFits: [...total.smallFits, ...partial.smallFits],
    warnings: [...total.warnings, ...partial.warnings],
  }),
};

/** Every model on all the training rows, then the learners on ever fewer. */
export function fitBatchesOf(request: SurrogatesRequest): SurrogateFitBatch[] {
  const models = namedModels(request.models);
  const sizes = [trainingRowsOf(request)];
  for (let i = 0; i < request.learningCurve; i++) sizes.push(Math.round(sizes[i] / 3));
  const learners = [...models.keys()].filter((model) => LEARNERS.includes(models[model].kind));
  const smaller = sizes.slice(1).filter((rows) => rows >= LEAST_ROWS_ON_CURVE);
  return [
    ...models.map((_, model) => ({ model })),
    ...smaller.flatMap((rows) => learners.map((model) => ({ model, rows }))),
  ];
}

function fitOn(training: Weighted, named: NamedModel, workspace: StudyWorkspace): Surrogate {
  const { seed, formula } = workspace.request;
  return fitSurrogate(named, { training, seed, terms: termsFor(formula), ranges: workspace.once(studyDataFor).ranges });
}

function smallFit(named: NamedModel, rows: number, workspace: StudyWorkspace): SurrogateFits {
  const { training, test } = workspace.once(studyDataFor);
  const part = partOf(training, 0, rows);
  const { model } = fitOn(part, named, workspace);
  return {
    outcomes: [],
    smallFits: [{ id: named.id, errors: curvePoint(model, part, mseOn(test, model)) }],
    warnings: [],
  };
}

function wholeFit(named: NamedModel, workspace: StudyWorkspace): SurrogateFits {
  const { request } = workspace;
  const data = workspace.once(studyDataFor);
  const {
    model,
    predictors,
    regression,
    gainShares = [],
    warnings = [],
    parameters,
  } = fitOn(data.training, named, workspace);
  const predicted = predictionsOf(model, data.test.points);
  const test = fitMetricsOf(data.test.values, predicted, predictors);
  const probed = probe(model, predictors, workspace.once(probesFor));
  if (!Number.isFinite(test.mse + Number(probed.offGrid?.mse) + probed.largestAtZeroLgd))
    throw new RangeError('its predictions overflow');
  const hasCurve = request.learningCurve > 0 && LEARNERS.includes(named.kind);
  const outcome: SurrogateOutcome = {
    id: named.id,
    test,
    ...probed,
    negativeShare: mean(predicted.map((weight) => Number(weight < 0))),
    learningCurve: hasCurve ? [curvePoint(model, data.training, test.mse)] : [],
    regression,
    gainShares,
    meanSpread: model instanceof Forest ? meanSpreadOf(model, data.test) : undefined,
    explanation: named.options.explain ? explanationOf(model, request, data) : undefined,
    parameters: named.options.save ? parameters() : undefined,
  };
  return { outcomes: [outcome], smallFits: [], warnings: warnings.map((warning) => `${named.id}: ${warning}`) };
}

function mseOn({ points, values }: Weighted, model: Predictor): number {
  return scoresOf(values, predictionsOf(model, points)).mse;
}

function curvePoint(model: Predictor, training: Weighted, validationMse: number): LearningCurvePoint {
  const trainingMse = mseOn(partOf(training, 0, MOST_ROWS_AVERAGED), model);
  return { rows: training.points.length, trainingMse, validationMse };
}

function meanSpreadOf(forest: Forest, { points }: Weighted): number {
  return mean(points.slice(0, MOST_ROWS_AVERAGED).map((point) => forest.spread(point)));
}
