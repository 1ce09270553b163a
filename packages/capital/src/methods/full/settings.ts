import { z } from 'zod';
import { MOST_PROJECTIONS } from '../budget.ts';

export const fullMethodSchema = z
  .strictObject({
    primaries: z.int().min(1).max(1_000_000).default(10_000),
    secondaries: z.int().min(1).max(10_000_000).default(5000),
    sobol: z.boolean().default(false),
    antithetic: z.boolean().default(false),
    jackknife: z.boolean().default(false),
    sharedSecondaries: z.boolean().default(true),
  })
  .superRefine(({ primaries, secondaries, antithetic, jackknife }, context) => {
    const refuse = (message: string): void => context.addIssue({ code: 'custom', path: ['secondaries'], message });
    if (antithetic && secondaries % 2 === 1) refuse(`must be even for antithetic pairs, got ${secondaries}`);
    if (primaries * secondaries > MOST_PROJECTIONS) {
      refuse(`makes ${primaries * secondaries} projections, and the limit is ${MOST_PROJECTIONS}`);
    }
    const least = antithetic ? 4 : 2;
    if (jackknife && secondaries < least) refuse(`must be at least ${least} for the jackknife, got ${secondaries}`);
  });

export type FullMethod = z.output<typeof fullMethodSchema>;
