import { z } from 'zod';
import type { FittedProxy } from './proxy.ts';
import { canPrice, portfolioSchema } from './saved-portfolio.ts';

export const PROXY_FILE = 'proxy.json';
export const PROXY_FORMAT = { format: 'tailgrid-proxy', formatVersion: 1 } as const;
export const MOST_FACTORS = 50;

/** What proxy.json holds. */
export interface SavedProxy extends FittedProxy {
  readonly format: 'tailgrid-proxy';
  readonly formatVersion: 1;
  /** A run's method, or the kind that was chosen for a table. */
  readonly method: string;
  /** Of the factors: a run's standard deviations after correlation, or whatever the fitted table had. */
  readonly units: 'standardDeviations' | 'asFitted';
  /** What its validation found wrong, which applying it repeats. */
  readonly warnings: string[];
}

export function savedProxy(proxy: FittedProxy, about: Pick<SavedProxy, 'method' | 'units' | 'warnings'>): SavedProxy {
  return { ...PROXY_FORMAT, ...about, ...proxy };
}

const number = z.number();
const positive = z.number().positive();

export const savedProxySchema: z.ZodType<SavedProxy> = z
  .strictObject({
    format: z.literal(PROXY_FORMAT.format),
    formatVersion: z.literal(PROXY_FORMAT.formatVersion),
    method: z.string(),
    units: z.enum(['standardDeviations', 'asFitted']),
    warnings: z.array(z.string()),
    factors: z
      .array(z.strictObject({ name: z.string().min(1), centre: number, scale: positive, low: number, high: number }))
      .min(1)
      .max(MOST_FACTORS),
    reach: number.min(0),
    terms: z.array(z.strictObject({ coefficient: number, powers: z.array(z.int().min(0).max(30)) })).max(10_000),
    kriging: z
      .strictObject({
        lengthScales: z.array(positive),
        knots: z.array(z.strictObject({ weight: number, point: z.array(number) })).max(10_000),
      })
      .optional(),
    portfolio: portfolioSchema.optional(),
  })
  .superRefine(({ factors, terms, kriging, portfolio }, context) => {
    const check = (list: readonly number[], ...path: (string | number)[]): void => {
      const message = `has ${list.length} entries, for ${factors.length} factors`;
      if (list.length !== factors.length) context.addIssue({ code: 'custom', path, message });
    };
    for (const [i, { powers }] of terms.entries()) check(powers, 'terms', i, 'powers');
    if (kriging) check(kriging.lengthScales, 'kriging', 'lengthScales');
    for (const [i, { point }] of kriging?.knots.entries() ?? []) check(point, 'kriging', 'knots', i, 'point');
    for (const [i, holding] of portfolio?.holdings.entries() ?? []) {
      if (portfolio && canPrice(portfolio, holding, factors.length)) continue;
      const message = 'cannot be priced from the factors and the market';
      context.addIssue({ code: 'custom', path: ['portfolio', 'holdings', i], message });
    }
    for (const [i, { name }] of factors.entries()) {
      if (factors.findIndex((other) => other.name === name) === i) continue;
      context.addIssue({ code: 'custom', path: ['factors', i, 'name'], message: 'repeats an earlier name' });
    }
  });
