import { codecOf, type ExposurePoint, type ExposureProfile, type ExposureResult } from '@tailgrid/contracts';
import type { Executor, Study } from '@tailgrid/engine';
import { sum } from '@tailgrid/numerics';
import { endOf } from './book/book.ts';
import { positionsOf } from './book/plan.ts';
import { capitalTask, capitalWarningsOf, measureCapital } from './capital/round.ts';
import { decisionOn, type GroupExposure, useOf } from './measures/limits.ts';
import { profileOf } from './measures/profile.ts';
import { comparesWithGaussian, modelResultsOf, modelTasks, withModels } from './models/rounds.ts';
import { modelWarningsOf } from './models/warnings.ts';
import { exposureRequest } from './request.ts';
import { adjustmentsTask, measureAdjustments } from './rounds/adjustments.ts';
import { convergenceTask, studyConvergence } from './rounds/convergence.ts';
import { addClosedForms, addScenarios, closedFormsTask, factorsOf, scenariosTask } from './rounds/explanations.ts';
import { BARE_PASS, fitsTask, regressionsTask, withRegressions, withVolatilities } from './rounds/fits.ts';
import { pathsOf } from './rounds/gather.ts';
import { cellRoundsOf, measureHoldings, profilesTask } from './rounds/profiles.ts';
import { type Session, type Setup, setupOf } from './rounds/workspace.ts';
import { measureWrongWay, wrongWayBatchesOf, wrongWayTask } from './rounds/wrong-way.ts';
import type { ExposureRequest } from './settings.ts';
import { warningsOf } from './warnings.ts';

/** What each counterparty may come to owe: exposure profiles, the use of limits, and CVA. */
export const exposure: Study<ExposureRequest, ExposureResult> = {
  name: 'exposure',
  request: exposureRequest,
  result: codecOf('ExposureResult'),
  tasks: [
    fitsTask,
    regressionsTask,
    profilesTask,
    scenariosTask,
    closedFormsTask,
    wrongWayTask,
    adjustmentsTask,
    convergenceTask,
    ...modelTasks,
    capitalTask,
  ],
  workUnit: 'paths',

  plannedWork(request) {
    const setup = setupOf({ request });
    const { paths, convergence } = request;
    const passes =
      cellRoundsOf(setup).length * (comparesWithGaussian(request) ? 2 : 1) + Math.sign(setup.creditSets.length);
    const repeated = convergence ? convergence.repeats * sum(convergence.paths) : 0;
    return passes * paths + sum(wrongWayBatchesOf(setup).map(pathsOf)) + repeated;
  },

  async run(request, executor) {
    const session = await calibrated(request, executor);
    const holdings = await measureHoldings(session, 'simulating exposures');
    await addScenarios(session, holdings);
    if (request.closedForms) await addClosedForms(session, holdings);
    const profiles = profilesOf(session, holdings);
    const groups = groupsOf(session, holdings);
    const [models, capital] = [await modelResultsOf(session), await measureCapital(session, profiles)];
    const limits = request.limits.map((limit) => useOf(limit, groups.get(limit.group)));

    const riskNeutral = { ...session, pass: { ...session.pass, riskNeutral: true } };
    const wrongWay = await measureWrongWay(riskNeutral);
    return {
      profiles,
      limits,
      decisions: [...groups.values()]
        .filter(({ newUntil }) => newUntil !== undefined)
        .map((group) => decisionOn(group, limits)),
      adjustments: await measureAdjustments(riskNeutral, profiles, wrongWay),
      wrongWay,
      convergence: await studyConvergence(session, holdings),
      volatilities: session.pass.volatilities,
      models,
      capital,
      warnings: [...warningsOf(session, wrongWay), ...modelWarningsOf(session), ...capitalWarningsOf(session, capital)],
    };
  },
};

async function calibrated(request: ExposureRequest, executor: Executor<ExposureRequest>): Promise<Session> {
  const pass = { ...BARE_PASS, riskNeutral: request.measure === 'riskNeutral', gaussian: false };
  let session: Session = { ...setupOf({ request }), executor, pass };
  for (const calibrate of [withVolatilities, withModels, withRegressions])
    session = { ...session, pass: await calibrate(session) };
  return session;
}

function profilesOf({ request, plan, book }: Setup, holdings: readonly ExposurePoint[][]): ExposureProfile[] {
  return plan.scopes.map(({ scope, id, holding }) => ({
    scope,
    id,
    ...profileOf(holdings[holding], endOf(positionsOf(plan.holdings[holding])), request.alpha),
    factors: factorsOf(plan.holdings[holding], book.today).map(({ name }) => name),
  }));
}

function groupsOf({ plan }: Setup, holdings: readonly ExposurePoint[][]): Map<string, GroupExposure> {
  const groups = plan.scopes.filter(({ scope }) => scope === 'group');
  return new Map(
    groups.map(({ id, holding, before }) => {
      const added = positionsOf(plan.holdings[holding]).filter(({ isNew }) => isNew);
      const newUntil = added.length > 0 ? endOf(added) : undefined;
      return [id, { id, after: holdings[holding], before: holdings[before ?? holding], newUntil }];
    }),
  );
}
