import {
  ASSET_CLASS_NAMES,
  ASSET_CLASSES,
  BARE_CORPORATE,
  REGIME_NAMES,
  riskWeight,
  type Terms,
  termsOf,
} from '@tailgrid/credit';
import type { Point, Predictor } from '@tailgrid/learning';
import type { Range } from '@tailgrid/learning/explanations';
import { z } from 'zod';

/** The inputs of the formula and of every surrogate, in order. */
export const DRIVERS = ['pd', 'lgd', 'maturity'] as const;
export const [PD, LGD, MATURITY] = [0, 1, 2];

export const formulaSchema = z
  .strictObject({
    assetClass: z.enum(ASSET_CLASS_NAMES).default('corporate'),
    regime: z.enum(REGIME_NAMES).optional(),
    turnover: z.number().min(0).optional(),
  })
  .refine(({ assetClass, turnover }) => turnover === undefined || ASSET_CLASSES[assetClass].sizeTerm, {
    path: ['turnover'],
    error: 'has no effect in this asset class; take it out',
  });

export type Formula = z.output<typeof formulaSchema>;

export function termsFor({ regime, ...segment }: Formula): Terms {
  return regime ? termsOf(segment, regime) : { ...termsOf(segment, 'unfloored'), scaling: BARE_CORPORATE.scaling };
}

/** The risk weight of a performing loan, as one more model. */
export function formulaModel(formula: Formula): Predictor {
  const terms = termsFor(formula);
  return { predict: (loan) => riskWeight(terms, loan[PD], loan[LGD], loan[MATURITY]) };
}

/** The drivers in which a loan is outside their ranges. */
export function driversOutside(ranges: readonly Range[], loan: Point): string[] {
  return DRIVERS.filter((_, i) => loan[i] < ranges[i].low || loan[i] > ranges[i].high);
}
