import type { Problem } from '@tailgrid/contracts';
import { z } from 'zod';
import { discountFactor, ZERO_RATES } from './curve.ts';
import type { MarketPath } from './scenario-table.ts';

/** At 8 bytes each, and with a fund's own lists, they then stay within what a cluster takes. */
export const MOST_SCENARIO_VALUES = 7_000_000;

/** Of a deflator or an index. Products and squares of such numbers are safe. */
export const LEVELS = { least: 1e-30, most: 1e30 } as const;

/** It names only the first value that is wrong, since a list may have millions. */
export function listWithin({ least, most }: { readonly least: number; readonly most: number }) {
  return z
    .custom<number[]>(Array.isArray, 'must be a list')
    .superRefine((values, context) => {
      const at = values.findIndex((value) => !(value >= least && value <= most));
      if (at >= 0)
        context.addIssue({
          code: 'custom',
          path: [at],
          message: `must be from ${least} to ${most}, got ${values[at]}`,
        });
    })
    .default([]);
}

export const scenarioTablesSchema = z.strictObject({
  paths: z.int().min(1).max(1_000_000),
  antithetic: z.boolean().default(false),
  deflators: listWithin(LEVELS),
  equity: listWithin(LEVELS),
  property: listWithin(LEVELS),
  terms: z.array(z.number().positive().max(1000)).min(1).max(1000),
  zeroRates: listWithin(ZERO_RATES),
});

export type ScenarioTables = z.output<typeof scenarioTablesSchema>;

/** The rules between the tables, for a projection of so many years. */
export function* scenarioTablesProblems(tables: ScenarioTables, years: number): Iterable<Problem> {
  const { paths, terms } = tables;
  const each = { deflators: 1, equity: 1, property: 1, zeroRates: terms.length };
  for (const name of ['deflators', 'equity', 'property', 'zeroRates'] as const) {
    const [{ length }, needed] = [tables[name], paths * years * each[name]];
    if (length === needed || (length === 0 && (name === 'equity' || name === 'property'))) continue;
    yield { path: [name], message: `has ${length} values, and needs ${needed} for ${paths} paths of ${years} years` };
  }
  const disorder = terms.findIndex((term, i) => term <= terms[i - 1]);
  if (disorder > 0)
    yield { path: ['terms', disorder], message: `must be above the term before it, ${terms[disorder - 1]}` };
}

export function pathOfTables(tables: ScenarioTables, path: number): MarketPath {
  const { paths, deflators, equity, property, terms, zeroRates } = tables;
  const cellOf = (year: number): number => (path * deflators.length) / paths + year - 1;
  return {
    deflator: (year) => deflators[cellOf(year)],
    equity: equity.length > 0 ? (year) => equity[cellOf(year)] : undefined,
    property: property.length > 0 ? (year) => property[cellOf(year)] : undefined,
    curve(year) {
      const rates = zeroRates.slice(cellOf(year) * terms.length, (cellOf(year) + 1) * terms.length);
      return (term) => discountFactor({ maturities: terms, rates }, term);
    },
  };
}
