import type { Curve } from '@tailgrid/contracts';
import { checkedAt, derived, type Located, problemAt, refuseAny, type Table } from '@tailgrid/tables';
import { curveSchema } from '../curve.ts';

/** The rows may come in any order. */
export function curveOfTable(table: Table<{ maturity: number; rate: number }>): Located<Curve> {
  const rows = table.value.map((row, index) => ({ ...row, index })).sort((a, b) => a.maturity - b.maturity);
  const repeated = rows.filter(({ maturity }, i) => maturity === rows[i - 1]?.maturity);
  refuseAny(
    repeated.map(({ index, maturity }) => problemAt(table, [index, 'maturity'], `${maturity} is listed twice`)),
  );
  const value = { maturities: rows.map(({ maturity }) => maturity), rates: rows.map(({ rate }) => rate) };
  const curve = derived(table, value, ([list, i]) =>
    i === undefined ? [] : [rows[i as number].index, list === 'rates' ? 'rate' : 'maturity'],
  );
  checkedAt(curveSchema, curve);
  return curve;
}
