import {
  codecOf,
  type ExposureAdjustment,
  type ExposureBatch,
  type ExposureMoments,
  type ExposureProfile,
  type ExposureSample,
  type ExposureWrongWay,
} from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import { groupedBy, noMoments, observe, sum, weightedSum } from '@tailgrid/numerics';
import type { Credit } from '../book/credit.ts';
import type { CreditSet, Unit } from '../book/plan.ts';
import { lossWeights } from '../measures/credit.ts';
import { absorb, emptySample, estimateOf } from '../measures/sample.ts';
import { pathsPerReplicate } from '../models/choices.ts';
import type { Simulation } from '../pricing/simulation.ts';
import type { ExposureRequest } from '../settings.ts';
import { pathsOf, runAll } from './gather.ts';
import { pathBatchesOf, type Session, type Setup, type Space, setupOf, simulationOf } from './workspace.ts';

const LOSSES = ['cva', 'dva', 'cvaFirstToDefault', 'dvaFirstToDefault', 'incrementalCva'] as const;

interface CreditScope {
  readonly scope: 'counterparty' | 'nettingSet';
  readonly id: string;
  readonly sets: readonly CreditSet[];
}

function creditScopesOf({ creditSets }: Setup): CreditScope[] {
  const counterparties = groupedBy(creditSets, ({ set }) => set.counterparty.id);
  return [
    ...[...counterparties].map(([id, sets]): CreditScope => ({ scope: 'counterparty', id, sets })),
    ...creditSets.map((one): CreditScope => ({ scope: 'nettingSet', id: one.set.id, sets: [one] })),
  ];
}

/** One of a set's losses: a weighted sum, over time, of one side's discounted exposure. */
interface Integral {
  readonly loss: (typeof LOSSES)[number];
  readonly side: 'exposure' | 'negative';
  readonly weights: readonly number[];
}

function integralsOf({ set, unit, before }: CreditSet, bank: Credit | undefined): Map<Unit, Integral[]> {
  const credit = set.counterparty.credit as Credit;
  const weights = lossWeights(unit.times, credit);
  const own: Integral[] = [{ loss: 'cva', side: 'exposure', weights }];
  if (bank) {
    own.push(
      { loss: 'dva', side: 'negative', weights: lossWeights(unit.times, bank) },
      { loss: 'cvaFirstToDefault', side: 'exposure', weights: lossWeights(unit.times, credit, bank) },
      { loss: 'dvaFirstToDefault', side: 'negative', weights: lossWeights(unit.times, bank, credit) },
    );
  }
  if (!before) return new Map([[unit, own]]);
  return new Map([
    [unit, [...own, { loss: 'incrementalCva', side: 'exposure', weights }]],
    [before, [{ loss: 'incrementalCva', side: 'exposure', weights: weights.map((weight) => -weight) }]],
  ]);
}

/** By loss, then by path of the block. */
function lossesOf(simulation: Simulation, integrals: Map<Unit, Integral[]>, paths: number): Float64Array {
  const losses = new Float64Array(LOSSES.length * paths);
  for (const [unit, own] of integrals) {
    for (const [point, time] of unit.times.entries()) {
      const [exposures, deflator] = [simulation.exposuresOf([unit], point), simulation.deflatorAt(time)];
      for (const { loss, side, weights } of own) {
        const [row, weight, first] = [exposures[side], weights[point], LOSSES.indexOf(loss) * paths];
        for (let path = 0; path < paths; path++) losses[first + path] += weight * deflator[path] * row[path];
      }
    }
  }
  return losses;
}

/** Losses are summed over time on each path, so that their standard errors allow for the dependence between times. */
function evaluate({ pass, paths }: ExposureBatch, workspace: Space): ExposureMoments {
  const setup = workspace.once(setupOf);
  const [scopes, simulation] = [creditScopesOf(setup), simulationOf(workspace, pass, 'credit')];
  const integrals = setup.creditSets.map((set) => [set, integralsOf(set, setup.book.bank)] as const);
  const moments = noMoments(scopes.length * LOSSES.length);
  simulation.forEachBlock(paths as Required<ExposureBatch>['paths'], (_, count) => {
    const losses = new Map(integrals.map(([set, own]) => [set, lossesOf(simulation, own, count)]));
    const rows = scopes.map(({ sets }) => sets.map((set) => losses.get(set) as Float64Array));
    const values = new Float64Array(moments.means.length);
    for (let path = 0; path < count; path++) {
      values.fill(0);
      for (const [scope, sets] of rows.entries())
        for (const set of sets)
          for (let loss = 0; loss < LOSSES.length; loss++)
            values[scope * LOSSES.length + loss] += set[loss * count + path];
      observe(moments, values);
    }
  });
  return moments;
}

export const adjustmentsTask: Task<ExposureRequest, ExposureBatch, ExposureMoments, ExposureSample> = {
  name: 'adjustments',
  batch: codecOf('ExposureBatch'),
  partial: codecOf('ExposureMoments'),
  total: codecOf('ExposureSample'),
  evaluate,
  fold: absorb,
};

/** CVA and DVA. The session's pass must be risk-neutral. */
export async function measureAdjustments(
  session: Session,
  profiles: readonly ExposureProfile[],
  wrongWay: readonly ExposureWrongWay[],
): Promise<ExposureAdjustment[]> {
  const { request, executor, pass, book } = session;
  const scopes = creditScopesOf(session);
  if (scopes.length === 0) return [];
  const sample = await runAll(executor, adjustmentsTask, {
    label: 'simulating CVA',
    batches: pathBatchesOf(session).map((paths) => ({ pass, paths, depth: 0 })),
    initial: emptySample(scopes.length * LOSSES.length, pathsPerReplicate(request)),
    workOf: pathsOf,
  });
  const values = new Map(profiles.map(({ scope, id, markToMarket }) => [`${scope} ${id}`, markToMarket]));
  const givenDefault = groupedBy(wrongWay, ({ nettingSet }) => nettingSet);
  const wrongWayCvaOf = ({ set, unit }: CreditSet): number =>
    weightedSum(
      lossWeights(unit.times, set.counterparty.credit as Credit).slice(1),
      (givenDefault.get(set.id) ?? []).map((point) => point.discountedEeGivenDefault),
    );

  return scopes.map(({ scope, id, sets }, i) => {
    const [cva, dva, cvaFirst, dvaFirst, added] = LOSSES.map((_, loss) => estimateOf(sample, i * LOSSES.length + loss));
    const { wrongWay: correlation } = sets[0].set.counterparty;
    return {
      scope,
      id,
      cva: cva.mean,
      cvaError: cva.error,
      ...(book.bank && {
        dva: dva.mean,
        dvaError: dva.error,
        cvaFirstToDefault: cvaFirst.mean,
        dvaFirstToDefault: dvaFirst.mean,
      }),
      ...(sets.some(({ before }) => before) && { incrementalCva: added.mean, incrementalCvaError: added.error }),
      wrongWayCva: correlation === undefined ? undefined : correlation === 0 ? cva.mean : sum(sets.map(wrongWayCvaOf)),
      adjustedValue: (values.get(`${scope} ${id}`) as number) - cva.mean + dva.mean,
    };
  });
}
