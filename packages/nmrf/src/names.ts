import { groupedBy } from '@tailgrid/numerics';
import { unitNameOf } from './book.ts';
import type { Flagged } from './flags.ts';
import type { NmrfRequest } from './settings.ts';

/** A name in any case and spacing. Punctuation counts, or "1.5y" would be taken for "15y". */
export function loosely(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_]+/g, ' ');
}

/** Buckets and curves are declared nowhere, so a misspelt one shows only as a name that joins nothing. */
export function strayNames({ factors, riskWeights }: NmrfRequest): Flagged[] {
  const byUnit = groupedBy(factors, unitNameOf);
  const byCurve = groupedBy(factors, ({ curve }) => curve);
  const weighted = new Set(riskWeights.map(({ curve }) => curve));
  const alone = factors.filter(({ bucket }) => bucket && byUnit.get(bucket)?.length === 1);
  const apart = factors.filter(({ curve }) => curve && byCurve.get(curve)?.length === 1 && !weighted.has(curve));
  return [
    ...alone.map(({ id }) => ({ id, flags: ['aloneInBucket'] })),
    ...apart.map(({ id }) => ({ id, flags: ['aloneOnCurve'] })),
    ...[...weighted].filter((curve) => !byCurve.has(curve)).map((id) => ({ id, flags: ['unusedCurve'] })),
  ];
}
