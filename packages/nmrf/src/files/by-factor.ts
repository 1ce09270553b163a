import { groupedBy } from '@tailgrid/numerics';
import { type ColumnHints, derived, type Located, problemAt, quoted, refuseAny, suggestion } from '@tailgrid/tables';

/** Finding the nearest name takes a pass over every factor. */
const MOST_SUGGESTIONS = 5;

export const FACTOR_HINTS: ColumnHints = { aliases: ['risk factor', 'factor id', 'id'] };

export type ByFactor<Value = unknown> = ReadonlyMap<string, Located<Value>>;

/** The places of each factor's rows in a table. A row of an unknown factor is refused, since its risk would be lost. */
export function placesByFactor(table: Located<{ factor: string }[]>, ids: ReadonlySet<string>): Map<string, number[]> {
  const places = groupedBy([...table.value.keys()], (row) => table.value[row].factor);
  const unknown = [...places].filter(([id]) => !ids.has(id));
  refuseAny(
    unknown.map(([id, [row]], i) => {
      const advice = i < MOST_SUGGESTIONS ? `; ${suggestion(id, [...ids])}` : '';
      return problemAt(table, [row, 'factor'], `${quoted(id)} is not among the factors${advice}`);
    }),
  );
  return places;
}

export function rowsByFactor<Row extends { factor: string }>(
  table: Located<Row[]>,
  ids: ReadonlySet<string>,
): ByFactor<Omit<Row, 'factor'>[]> {
  const entries = [...placesByFactor(table, ids)].map(([id, places]) => {
    const rows = places.map((place) => table.value[place]).map(({ factor: _, ...row }) => row);
    return [id, derived(table, rows, ([row = 0, ...path]) => [places[row as number], ...path])] as const;
  });
  return new Map(entries);
}
