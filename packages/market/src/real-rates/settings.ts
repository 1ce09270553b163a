import type { Problem } from '@tailgrid/contracts';
import { z } from 'zod';
import { curveSchema } from '../curve.ts';
import { absentFrom, foreignTo, namesIn, parameterFields, requiredWithout } from '../parameters.ts';
import { DYNAMICS_RANGES, LEVEL_RANGES } from './vasicek.ts';

const MOST_MATURITIES = 50;
const listOf = (entry: z.ZodNumber) => z.array(entry).max(MOST_MATURITIES).default([]);
const shock = z.number().gt(-1).max(5).optional();

/** Where `maturities` is empty. */
const USUAL_MATURITIES = [1, 10, 30];
export const TARGET_KINDS = ['vol', 'correl', 'sd'] as const;

const targetsSchema = z.strictObject({
  maturities: listOf(z.number().positive().max(100)),
  vol: listOf(z.number().positive().max(0.2)),
  correl: listOf(z.number().positive().max(1)),
  sd: listOf(z.number().positive().max(0.2)),
});

export const realRateFields = z.strictObject({
  model: z.enum(['vasicek2', 'glmm']),
  curve: curveSchema.optional(),
  ...parameterFields({ ...DYNAMICS_RANGES, ...LEVEL_RANGES }),
  targets: targetsSchema.optional(),
  shocks: z
    .strictObject({ vol: shock, correl: shock, sd: shock })
    .optional()
    .describe('Relative, to each family of targets.'),
});

export type RealRateSettings = z.output<typeof realRateFields>;
export type Targets = z.output<typeof targetsSchema>;

export function maturitiesOf({ maturities }: Targets): number[] {
  return maturities.length > 0 ? maturities : USUAL_MATURITIES;
}

function* targetProblems(targets: Targets): Iterable<Problem> {
  const maturities = maturitiesOf(targets);
  if (maturities.some((maturity, i) => maturity <= maturities[i - 1]))
    yield { path: ['targets', 'maturities'], message: 'must increase' };
  for (const kind of TARGET_KINDS) {
    const [{ length }, needed] = [targets[kind], kind === 'correl' ? maturities.slice(1) : maturities];
    if (length > 0 && length !== needed.length)
      yield {
        path: ['targets', kind],
        message: `has ${length} values, and needs one for each of the maturities ${needed.join(', ')}`,
      };
  }
  if (targets.vol.length + targets.sd.length === 0) yield { path: ['targets'], message: 'needs vol or sd' };
}

export function* realRateProblems(settings: RealRateSettings): Iterable<Problem> {
  const { model, curve, targets, shocks, alpha1, alpha2 } = settings;
  yield* targets ? targetProblems(targets) : requiredWithout('targets', settings, DYNAMICS_RANGES);
  if (alpha1 !== undefined && alpha2 !== undefined && alpha1 < alpha2)
    yield { path: ['alpha1'], message: `must be at least alpha2, ${alpha2}, got ${alpha1}` };
  for (const kind of TARGET_KINDS.filter((one) => shocks?.[one] !== undefined)) {
    if (!targets?.[kind].length) yield { path: ['shocks', kind], message: `needs targets.${kind} to shock` };
    else if (absentFrom(settings, DYNAMICS_RANGES).length === 0)
      yield { path: ['shocks', kind], message: 'changes nothing, since no parameter is left to fit' };
  }
  if (model === 'glmm') yield* foreignTo(model, settings, namesIn(LEVEL_RANGES));
  if (curve) return;
  if (model === 'glmm')
    yield { path: ['curve'], message: 'is required: glmm gives back this curve of real zero rates' };
  else yield* requiredWithout('a curve of real zero rates', settings, LEVEL_RANGES);
}
