import { z } from 'zod';

/** The all-pairs importance costs the square of the rows. */
const MOST_ROWS_FOR_ALL_PAIRS = 1000;
/** Fewer cannot place the ends of a 95% band. */
const LEAST_RESAMPLES = 40;

export const explanationFields = z
  .strictObject({
    rows: z.int().min(2).max(20_000).default(1000),
    pairRows: z.int().min(2).max(500).default(100),
    leadingInputs: z.int().min(1).max(12).default(6),
    gridPoints: z.int().min(2).max(50).default(20),
    resamples: z
      .int()
      .max(2000)
      .refine((count) => count === 0 || count >= LEAST_RESAMPLES, `must be 0, or at least ${LEAST_RESAMPLES}`)
      .default(200),
    permutation: z.enum(['shuffled', 'allPairs']).default('shuffled'),
    limeDraws: z.int().min(100).max(100_000).default(5000),
    limeSpread: z.number().min(1e-6).max(1).default(0.1),
  })
  .refine(({ permutation, rows }) => permutation !== 'allPairs' || rows <= MOST_ROWS_FOR_ALL_PAIRS, {
    path: ['rows'],
    error: `must be at most ${MOST_ROWS_FOR_ALL_PAIRS} with the permutation allPairs`,
  });

export type ExplanationOptions = z.output<typeof explanationFields>;
