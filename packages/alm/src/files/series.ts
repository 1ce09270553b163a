import { type Located, problemAt, refuseAny } from '@tailgrid/tables';

/** The positions of a table's rows, by a key that they share. */
export function positionsBy<Row>(rows: readonly Row[], keyOf: (row: Row) => string | number | undefined): number[][] {
  const groups = new Map<unknown, number[]>();
  for (const [position, row] of rows.entries()) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(position)) groups.set(key, [position]);
  }
  return [...groups.values()];
}

/** Sorts the positions by a field that counts years, and refuses a year that is repeated or left out. */
export function consecutive<Field extends string>(
  table: Located<readonly Partial<Record<Field, number>>[]>,
  positions: readonly number[],
  field: Field,
): number[] {
  const yearAt = (position: number): number => table.value[position][field] ?? 0;
  const sorted = positions.toSorted((a, b) => yearAt(a) - yearAt(b));
  refuseAny(
    sorted.slice(1).flatMap((position, i) => {
      const [before, year] = [yearAt(sorted[i]), yearAt(position)];
      if (year === before + 1) return [];
      const message =
        year === before ? `${year} is listed twice` : `jumps from ${before} to ${year}; every year needs its row`;
      return [problemAt(table, [position, field], message)];
    }),
  );
  return sorted;
}
