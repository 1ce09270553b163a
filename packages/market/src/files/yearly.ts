import type { Setting } from '@tailgrid/tables';
import { type PathTableKind, readPathTable, type Series } from './path-table.ts';

/** By year from 0, then by increasing term. */
export type Yearly = readonly (readonly Series[])[];

/** Every year from `firstNeeded` to the horizon must have every term, once. */
export function readYearly(setting: Setting, kind: PathTableKind, firstNeeded: number): Yearly {
  const all = tablesIn(setting, kind).flatMap((one) => readPathTable(one, kind));
  const termOf = ({ term = 0 }: Series): number => term;
  const yearly = Array.from({ length: kind.horizon + 1 }, (_, year) =>
    all.filter((series) => series.year === year).sort((a, b) => termOf(a) - termOf(b)),
  );
  const terms = new Set(yearly.slice(1).flat().map(termOf));
  for (const [year, found] of yearly.entries()) {
    const nameOf = (term: number): string => (kind.hasTerms ? `the term ${term} of year ${year}` : `year ${year}`);
    const again = found.find((series, i) => i > 0 && series.term === found[i - 1].term);
    if (again) throw again.rows.setting.refusal(`gives ${nameOf(termOf(again))} again`);
    if (year < firstNeeded) continue;
    if (found.length === 0)
      throw setting.refusal(`has no year ${year}; it needs each from ${firstNeeded} to the horizon, ${kind.horizon}`);
    const lacking = [...terms].find((term) => !found.some((series) => termOf(series) === term));
    if (lacking !== undefined) throw setting.refusal(`lacks ${nameOf(lacking)}, which other years have`);
  }
  return yearly;
}

function tablesIn(setting: Setting, { hasTerms }: PathTableKind): Setting[] {
  if (!hasTerms || !setting.at('tables').given) return [setting];
  const { tables } = setting.parts(['tables']);
  if (!Array.isArray(tables.value)) throw tables.refusal('must be a list of tables');
  return tables.value.map((_, i) => tables.at(i));
}
