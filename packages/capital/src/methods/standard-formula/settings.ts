import type { Problem } from '@tailgrid/contracts';
import { z } from 'zod';
import { parametersSchema } from './parameters.ts';

/** The confidence that the regulation's shocks are calibrated to. */
const LEVEL = 0.995;

/** Fewer would not give an antithetic pair to each of the groups that measure the error. */
export const FEWEST_SECONDARIES = 64;

export const standardFormulaSchema = z
  .strictObject({
    secondaries: z.int().min(FEWEST_SECONDARIES).max(10_000_000).default(10_000),
    antithetic: z.boolean().default(true),
    symmetricAdjustment: z.number().optional(),
    policyGroups: z.int().min(1).max(1000).default(32),
    parameters: parametersSchema.prefault({}),
    operationalCapital: z.number().min(0).max(1e18).optional(),
    lossAbsorbingAdjustment: z
      .number()
      .max(0, { error: ({ input }) => `lowers the SCR, and so must be 0 or negative, got ${input}` })
      .optional(),
  })
  .superRefine(({ secondaries, antithetic, symmetricAdjustment = 0, parameters }, context) => {
    const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
    const limit = parameters.equity.adjustmentLimit;
    if (antithetic && secondaries % 2 === 1)
      refuse('secondaries', `must be even for antithetic pairs, got ${secondaries}`);
    if (Math.abs(symmetricAdjustment) > limit)
      refuse('symmetricAdjustment', `must be within ${limit}, where 0.01 is one point, got ${symmetricAdjustment}`);
  });

export type StandardFormulaMethod = z.output<typeof standardFormulaSchema>;

/** What the standard formula asks of the rest of a request. */
export function* standardFormulaProblems(level: number, model: { polynomial?: object }): Iterable<Problem> {
  if (model.polynomial) {
    const message =
      'the standard formula shocks rates, equity and the like, and the factors of a polynomial stand for none of them: choose another method or model';
    yield { path: ['method'], message };
  }
  if (level !== LEVEL)
    yield { path: ['level'], message: `must be ${LEVEL}, which the standard formula is calibrated to, got ${level}` };
}
