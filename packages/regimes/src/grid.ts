import { tenorName } from '@tailgrid/market/curve-model';
import { z } from 'zod';

export const MOST_CELLS = 1000;

/** Normal volatilities of swaptions are a few tenths of a percent, and Black's of equity some tens. */
export const MOST_VOLATILITY = { equity: 3, swaption: 0.1 };

export type Market = keyof typeof MOST_VOLATILITY;
export const marketSchema = z.enum(Object.keys(MOST_VOLATILITY) as Market[]);

export const yearsSchema = z.number().positive().max(100);
const rising = z
  .array(yearsSchema)
  .max(MOST_CELLS)
  .refine((years) => years.every((year, i) => i === 0 || year > years[i - 1]), 'must rise');

export const gridSchema = z.strictObject({ expiries: rising, tenors: rising.default([]) });

export type Grid = z.output<typeof gridSchema>;

/** Equity has no tenor. */
export interface GridCell {
  readonly expiry: number;
  readonly tenor?: number;
}

export function cellCount({ expiries, tenors }: Grid): number {
  return expiries.length * Math.max(1, tenors.length);
}

/** In the order of a surface's volatilities. */
export function cellsOf({ expiries, tenors }: Grid): GridCell[] {
  return expiries.flatMap((expiry) => (tenors.length === 0 ? { expiry } : tenors.map((tenor) => ({ expiry, tenor }))));
}

/** Such as "5Y x 10Y". */
export function cellName({ expiry, tenor }: GridCell): string {
  return tenor === undefined ? tenorName(expiry) : `${tenorName(expiry)} x ${tenorName(tenor)}`;
}

export function gridFault(grid: Grid, market: Market): string | undefined {
  const cells = cellCount(grid);
  if (grid.tenors.length > 0 !== (market === 'swaption')) return 'must have tenors for swaptions, and none for equity';
  if (grid.expiries.length < 2) return `needs at least 2 expiries, got ${grid.expiries.length}`;
  return cells > MOST_CELLS ? `has ${cells} quotes to a date, and the limit is ${MOST_CELLS}` : undefined;
}
