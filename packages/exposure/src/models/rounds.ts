import {
  type CurveModel,
  codecOf,
  type ExposureModelBatch,
  type ExposureModelFit,
  type ExposureModelResults,
  type ExposurePass,
  type ShockModel,
} from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import { calibrateCurveModel, factorPaths, residualsOf } from '@tailgrid/market/curve-model';
import { settledShockModel } from '@tailgrid/market/shocks';
import { log } from '@tailgrid/numerics';
import { runAll } from '../rounds/gather.ts';
import { measureHoldings } from '../rounds/profiles.ts';
import { type Session, type Space, setupOf } from '../rounds/workspace.ts';
import type { ExposureRequest } from '../settings.ts';
import { shockedDriverOf, type Target, targetsOf } from './drivers.ts';
import { fitMarginSchedule } from './margin-schedules.ts';
import type { ShockChoice } from './settings.ts';
import { isNonGaussian } from './streams.ts';

type FitTask = Task<ExposureRequest, ExposureModelBatch, ExposureModelFit, ExposureModelFit>;
type List = keyof ExposureModelFit;

const NO_FIT: ExposureModelFit = { curves: [], shocks: [], marginSchedules: [] };

/** A batch fits one entry of a list of the request's models. */
function fitTask<Key extends List>(
  list: Key,
  label: string,
  calibrate: (index: number, pass: ExposurePass, workspace: Space) => ExposureModelFit[Key][number],
): FitTask & { readonly list: List; readonly label: string } {
  return {
    name: list,
    list,
    label,
    batch: codecOf('ExposureModelBatch'),
    partial: codecOf('ExposureModelFit'),
    total: codecOf('ExposureModelFit'),
    evaluate: ({ index, pass }, workspace) => ({
      ...NO_FIT,
      [list]: [calibrate(index, pass as ExposurePass, workspace)],
    }),
    fold: (total, partial) => ({ ...total, [list]: [...total[list], ...partial[list]] }),
  };
}

/** In the order that they run: each may need those before it. */
export const modelTasks = [
  fitTask('curves', 'calibrating curve models', (index, _, { request }) => {
    const { history, model } = request.models.curves[index];
    return calibrateCurveModel(history, model);
  }),
  fitTask('shocks', 'fitting shock models', (index, pass, workspace) =>
    fitShocks(workspace.request.models.shocks[index], pass.models?.curves ?? [], workspace),
  ),
  fitTask('marginSchedules', 'scheduling margin calls', (index, pass, workspace) =>
    fitMarginSchedule(workspace.request.models.marginSchedules[index], pass, workspace),
  ),
];

function fitShocks(choice: ShockChoice, curves: readonly CurveModel[], workspace: Space): ShockModel {
  const { request, book } = workspace.once(setupOf);
  const target = targetsOf(request, book.today).get(choice.driver) as Target;
  const returnsOf = (): number[] => {
    if ('asset' in target) return choice.history.slice(1).map((price, i) => log(price / choice.history[i]));
    const model = curves[target.curve];
    const path = factorPaths(model, request.models.curves[target.curve].history)[target.factor];
    return residualsOf(model.factors[target.factor], path, model.stepsPerYear);
  };
  const evidence = choice.smile
    ? { smile: choice.smile }
    : { returns: returnsOf(), keepsDrift: request.measure === 'riskNeutral' };
  return settledShockModel(choice.model, shockedDriverOf(choice, request, book.today, curves), evidence);
}

/** Adds the calibrated models to the pass. */
export async function withModels({ executor, request, pass }: Session): Promise<ExposurePass> {
  let models = NO_FIT;
  for (const task of modelTasks) {
    const batches = request.models[task.list].map((_, index) => ({ pass: { ...pass, models }, index }));
    models = await runAll(executor, task, { label: task.label, batches, initial: models });
  }
  return { ...pass, models };
}

export const comparesWithGaussian = (request: ExposureRequest): boolean =>
  request.models.compare && isNonGaussian(request);

/** The fitted models and, if they are to be compared, every profile again without them. */
export async function modelResultsOf(session: Session): Promise<ExposureModelResults> {
  const { request, pass, plan } = session;
  if (!comparesWithGaussian(request)) return { fit: pass.models, gaussian: [] };
  const holdings = await measureHoldings(
    { ...session, pass: { ...pass, gaussian: true } },
    'simulating Gaussian exposures',
  );
  const gaussian = plan.scopes.map(({ holding }) => ({
    ee: holdings[holding].map(({ ee }) => ee),
    pfe: holdings[holding].map(({ pfe }) => pfe),
    es: holdings[holding].map(({ tail }) => tail?.es ?? 0),
  }));
  return { fit: pass.models, gaussian };
}
