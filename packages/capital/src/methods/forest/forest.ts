import type { ForestTraining, Particle } from '@tailgrid/contracts';
import { primaryDraws } from '../../nested/scenarios.ts';
import type { Method, MethodContext } from '../method.ts';
import { type Sampled, samplingMethod } from '../sampling/method.ts';
import { valueParticles } from '../sampling/particles.ts';
import { estimateScreened } from '../screening/estimate.ts';
import { Screen } from '../screening/screen.ts';
import { allocateSequentially, revalueWorst, widen } from '../screening/stages.ts';
import { designPoints } from './design.ts';
import { findEnrichment, findNearest } from './enrichment.ts';
import { type ForestPlan, planForest } from './plan.ts';
import type { ForestMethod } from './settings.ts';
import { forestTask, rankByForest } from './trees.ts';

/** The zone is wide enough once its last third holds no primary of the tail. */
const ZONE_OVER_TAIL_DEPTH = 1.5;

/** Random-forest screening: the forest only orders the primaries, and the model values them. */
export const forest: Method<ForestMethod> = samplingMethod({
  tasks: [forestTask, findNearest, findEnrichment],
  plan: planForest,
  sample,
});

async function sample(plan: ForestPlan, context: MethodContext): Promise<Sampled> {
  const { method, primaries, revaluation } = plan;
  const training = await calibrate(plan, context);
  const order = await rankByForest({ training, trees: method.trees, primaries }, context.executor);

  const screen = new Screen(plan, order, context);
  const settled = await widen(screen, {
    first: plan.zone,
    secondaries: plan.screeningSecondaries,
    reserve: revaluation,
    sizeFor: (tailDepth) => Math.ceil(ZONE_OVER_TAIL_DEPTH * tailDepth),
  });
  if (method.sequential) await allocateSequentially(screen, revaluation);
  await revalueWorst(screen);
  const psi = screen.tailDepth() / plan.rank;
  return estimateScreened(screen, { settled, psi, calibrationPoints: training.calibration.length }, context);
}

async function calibrate(plan: ForestPlan, context: MethodContext): Promise<ForestTraining> {
  const { request, model, executor } = context;
  const { primaries, forCalibration: secondaries } = plan;
  const { nearestPrimaries, semiOblique, degree, enrichment } = plan.method;
  const drawsOf = primaryDraws(model, request.seed, primaries.sobol);
  const value = (draws: number[][]): Promise<Particle[]> =>
    valueParticles({ label: 'valuing the calibration points', draws, secondaries }, context);
  const search = { label: 'choosing calibration points' };

  const design = designPoints(plan.design, request.seed);
  const used = nearestPrimaries
    ? (await findNearest.runOn(executor, search, { primaries, targets: design.flat() })).primaries
    : [];
  const training = { semiOblique, degree, calibration: await value(nearestPrimaries ? used.map(drawsOf) : design) };
  for (const count of plan.additions) {
    const midpoint = enrichment === 'midpoint';
    const added = await findEnrichment.runOn(executor, search, { training, primaries, used, count, midpoint });
    used.push(...added.primaries);
    training.calibration.push(...(await value(added.primaries.map(drawsOf))));
  }
  return training;
}
