import { CREDIT_QUALITIES } from '@tailgrid/alm';
import { isPositiveSemiDefinite } from '@tailgrid/numerics';
import { z } from 'zod';
import regulation from './regulation.json' with { type: 'json' };

const fraction = z.number().min(0).max(1);
const years = z.number().min(0).max(1000);

const interestRate = z
  .strictObject({
    shocks: z
      .array(z.strictObject({ maturity: years, up: z.number().min(0).max(5), down: fraction }))
      .min(1)
      .max(1000),
    leastRise: z.number().min(0).max(0.1),
  })
  .superRefine(({ shocks }, context) => {
    for (const [row, { maturity }] of shocks.entries()) {
      if (row === 0 || maturity > shocks[row - 1].maturity) continue;
      const message = `must be above the maturity before it, ${shocks[row - 1].maturity}, got ${maturity}`;
      context.addIssue({ code: 'custom', path: ['shocks', row, 'maturity'], message });
    }
  });

/** Even with the largest adjustment, a shock is a fall, and leaves something. */
const equityFall = z.number().min(0.2).max(0.75);

const equity = z.strictObject({ type1: equityFall, type2: equityFall, adjustmentLimit: z.number().min(0).max(0.2) });

const spread = z
  .strictObject({
    leastDuration: years,
    bands: z
      .array(z.strictObject({ creditQuality: z.enum(CREDIT_QUALITIES), above: years, base: fraction, slope: fraction }))
      .max(1000),
  })
  .superRefine(({ bands }, context) => {
    for (const quality of CREDIT_QUALITIES) {
      const starts = bands.filter(({ creditQuality }) => creditQuality === quality).map(({ above }) => above);
      if (starts[0] === 0 && starts.every((start, i) => i === 0 || start > starts[i - 1])) continue;
      const message = `those of ${quality} must start above 0 and then rise, got ${starts.join(', ') || 'none'}`;
      context.addIssue({ code: 'custom', path: ['bands'], message });
    }
  });

const life = z.strictObject({
  mortality: fraction,
  longevity: fraction,
  catastrophe: z.number().min(0).max(0.1),
  expenses: fraction,
  expenseInflation: z.number().min(0).max(0.1),
  lapseUp: fraction,
  lapseDown: fraction,
  lapseDownLimit: fraction,
  massLapse: fraction.lt(1),
});

/** From the entries above its diagonal, row by row. */
export function correlationMatrix(size: number, entries: readonly number[]): number[][] {
  const above = (i: number, j: number): number => entries[i * size - (i * (i + 1)) / 2 + j - i - 1];
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => (i === j ? 1 : above(Math.min(i, j), Math.max(i, j)))),
  );
}

function correlationsAmong(size: number): z.ZodArray<z.ZodNumber> {
  const pairs = (size * (size - 1)) / 2;
  return z
    .array(z.number().min(-1).max(1))
    .length(pairs)
    .refine((entries) => entries.length !== pairs || isPositiveSemiDefinite(correlationMatrix(size, entries)), {
      error: 'these correlations cannot hold together: their matrix is not positive semi-definite',
    });
}

const correlations = z.strictObject({
  basic: correlationsAmong(2),
  marketUp: correlationsAmong(4),
  marketDown: correlationsAmong(4),
  equity: correlationsAmong(2),
  life: correlationsAmong(5),
});

/** A section that is left out is that of Delegated Regulation (EU) 2015/35, as consolidated on 14 November 2024. */
export const parametersSchema = z.strictObject({
  interestRate: interestRate.prefault(regulation.interestRate),
  equity: equity.prefault(regulation.equity),
  property: z.strictObject({ fall: fraction }).prefault(regulation.property),
  spread: spread.prefault(regulation.spread as z.input<typeof spread>),
  life: life.prefault(regulation.life),
  correlations: correlations.prefault(regulation.correlations),
});

export type Parameters = z.output<typeof parametersSchema>;

/** The sections that differ from the regulation's. */
export function replacedSections(parameters: Parameters): string[] {
  const standard = parametersSchema.parse({});
  const sections = Object.keys(standard) as (keyof Parameters)[];
  return sections.filter((section) => JSON.stringify(parameters[section]) !== JSON.stringify(standard[section]));
}
