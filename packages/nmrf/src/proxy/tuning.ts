import {
  codecOf,
  type NmrfFamily,
  type NmrfFamilyErrors,
  type NmrfFoldBatch,
  type NmrfTuning,
} from '@tailgrid/contracts';
import type { Executor, Task } from '@tailgrid/engine';
import { scoresOf } from '@tailgrid/learning';
import type { NmrfRequest } from '../settings.ts';
import { Family } from './family.ts';
import { MODELS } from './models.ts';
import type { ProxyPlan } from './plan.ts';

export const tuningTask: Task<NmrfRequest, NmrfFoldBatch, NmrfFamilyErrors, NmrfTuning> = {
  name: 'proxy-folds',
  batch: codecOf('NmrfFoldBatch'),
  partial: codecOf('NmrfFamilyErrors'),
  total: codecOf('NmrfTuning'),

  evaluate(batch, workspace) {
    const family = new Family(batch.family as NmrfFamily, workspace);
    const { actual, predicted } = family.predictFold(batch.fold);
    return { family: batch.family, mse: predicted.map((one) => scoresOf(actual, one).mse / family.design.plan.folds) };
  },

  // A family's folds come one after another.
  fold(total, errors) {
    const last = total.families.at(-1);
    const sameFamily = (['unit', 'model', 'index'] as const).every(
      (key) => last?.family?.[key] === errors.family?.[key],
    );
    if (last && sameFamily) last.mse = last.mse.map((mse, i) => mse + errors.mse[i]);
    else total.families.push(errors);
    return total;
  },
};

/** The best candidate of one model for one factor. */
export interface Tuned {
  readonly family: NmrfFamily;
  readonly candidate: number;
  readonly crossValidatedMse: number;
}

export function foldBatchesOf(plan: ProxyPlan): NmrfFoldBatch[] {
  return plan.settings.models.flatMap((model) =>
    MODELS[model].families(plan).flatMap((_, index) => {
      const family = { unit: plan.unit.index, model, index };
      return Array.from({ length: plan.folds }, (_, fold) => ({ family, fold }));
    }),
  );
}

/** For each plan, the best candidate of each of its models. */
export async function tune(plans: readonly ProxyPlan[], executor: Executor<NmrfRequest>): Promise<Tuned[][]> {
  const batches = plans.flatMap(foldBatchesOf);
  const { families } = await executor.run(tuningTask, {
    label: 'tuning proxies',
    batches: batches.length,
    initial: { families: [] },
    batchAt: (index) => batches[index],
    workAt: () => 1,
  });
  return plans.map(({ unit, settings }) =>
    settings.models.map((model) =>
      families
        .filter(({ family }) => family?.unit === unit.index && family.model === model)
        .flatMap(({ family, mse }) =>
          mse.map((crossValidatedMse, candidate) => ({ family: family as NmrfFamily, candidate, crossValidatedMse })),
        )
        .reduce(better),
    ),
  );
}

/** Of equals, the first. */
export function better(first: Tuned, second: Tuned): Tuned {
  return second.crossValidatedMse < first.crossValidatedMse ? second : first;
}
