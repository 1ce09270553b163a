import { InvalidInput } from '@tailgrid/contracts';
import {
  derived,
  givesTable,
  type Located,
  problemAt,
  readTable,
  type Setting,
  type Table,
  tableSchema,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { lapseTableSchema, modelPointSchema, savingsFields } from '../savings-model.ts';
import { LIFE_HINTS, Unsuited } from './lives.ts';
import { namedTablesSchema, readNamedTables } from './named-tables.ts';
import { consecutive, positionsBy } from './series.ts';

const { age, seniority } = modelPointSchema.shape;
const rate = lapseTableSchema.shape.rates.element;

const lapsesShape = tableShape(z.strictObject({ seniority: seniority.unwrap(), age: age.optional(), rate }), {
  ...LIFE_HINTS,
  rate: {
    rate: true,
    aliases: ['lapse', 'lapse rate', 'surrender rate', 'taux', 'taux de rachat', 'taux rachat', 'rachat'],
  },
});

const dynamicFields = savingsFields.shape.dynamicLapses.unwrap().shape;
const dynamicLapsesShape = tableShape(z.strictObject(dynamicFields), {
  ...Object.fromEntries(Object.keys(dynamicFields).map((field) => [field, { rate: true }])),
  min: { rate: true, aliases: ['RCMIN'] },
  max: { rate: true, aliases: ['RCMAX'] },
});

const oneTable = tableSchema(lapsesShape);

export const lapsesSettingSchema: z.ZodType = z.union([oneTable, namedTablesSchema(oneTable)]);
export const dynamicLapsesSettingSchema: z.ZodType = z.union([
  z.strictObject(dynamicFields),
  tableSchema(dynamicLapsesShape),
]);

export type LapseTable = z.output<typeof lapseTableSchema>;

export interface Contract {
  readonly age: number;
  readonly seniority: number;
  readonly lapseTable?: string;
}

export interface Lapses {
  readonly byName: boolean;
  /** The same object for all that share a table. */
  tableFor(contract: Contract): LapseTable | Unsuited;
}

type LapseRow = z.output<typeof lapsesShape.row>;

export function readLapses(setting: Setting): Lapses {
  const tables = readNamedTables(setting, 'lapseTable', (one) => chooser(readTable(one, lapsesShape)));
  return {
    byName: tables.byName,
    tableFor(contract) {
      const choose = tables.named(contract.lapseTable);
      return choose instanceof Unsuited ? choose : choose(contract);
    },
  };
}

export function inspectLapses(setting: Setting): { rows: LapseRow[] } {
  const table = readTable(setting, lapsesShape);
  gridOf(table);
  return { rows: table.value };
}

/** Its parameters, or a file with one row of them. */
export function readDynamicLapses(setting: Setting): Located {
  if (!givesTable(setting)) return setting;
  const table = readTable(setting, dynamicLapsesShape);
  if (table.value.length !== 1)
    throw new InvalidInput(problemAt(table, [], `needs one row, and has ${table.value.length}`));
  return derived(table, table.value[0], (path) => [0, ...path]);
}

/** For each seniority from 0, the rates from its first age on. A table without ages has one rate for each. */
type Grid = { readonly firstAge: number; readonly rates: number[] }[];

function gridOf(table: Table<LapseRow>): Grid {
  const rows = table.value;
  const refusal = (row: number | undefined, field: string, message: string): InvalidInput =>
    new InvalidInput(problemAt(table, row === undefined ? [] : [row, field], message));
  if (rows.length === 0) throw refusal(undefined, '', 'needs at least one row');
  const ageless = rows.findIndex((row) => row.age === undefined);
  if (table.has('age') && ageless >= 0) throw refusal(ageless, 'age', 'is empty');
  const groups = table.has('age') ? positionsBy(rows, (row) => row.seniority) : rows.map((_, position) => [position]);
  const byFirstRow = new Map(groups.map((group) => [group[0], consecutive(table, group, 'age')]));
  const firstRows = consecutive(table, [...byFirstRow.keys()], 'seniority');
  if (rows[firstRows[0]].seniority > 0) {
    throw refusal(
      firstRows[0],
      'seniority',
      `must begin at 0, a contract's first year, got ${rows[firstRows[0]].seniority}`,
    );
  }
  return firstRows
    .map((first) => byFirstRow.get(first) ?? [])
    .map((group) => ({ firstAge: rows[group[0]].age ?? 0, rates: group.map((position) => rows[position].rate) }));
}

/** A contract ages as it gains seniority, so its rates lie on a diagonal of the grid. The last seniority and age continue. */
function chooser(table: Table<LapseRow>): (contract: Contract) => LapseTable | Unsuited {
  const grid = gridOf(table);
  const plain = { rates: grid.map(({ rates }) => rates[0]) };
  if (!table.has('age')) return () => plain;
  const lineAt = (years: number): Grid[number] => grid[Math.min(years, grid.length - 1)];
  const lastAge = Math.max(...grid.map(({ firstAge, rates }) => firstAge + rates.length - 1));
  const byEntryAge = new Map<number, LapseTable>();
  const diagonal = (entryAge: number): number[] =>
    Array.from({ length: Math.max(grid.length, lastAge - entryAge + 1) }, (_, years) => {
      const { firstAge, rates } = lineAt(years);
      return rates[Math.min(Math.max(entryAge + years - firstAge, 0), rates.length - 1)];
    });
  return (contract) => {
    const { firstAge } = lineAt(contract.seniority);
    if (contract.age < firstAge)
      return new Unsuited('age', `is ${contract.age}, and the lapse table begins at age ${firstAge}`);
    const entryAge = contract.age - contract.seniority;
    const found = byEntryAge.get(entryAge) ?? { rates: diagonal(entryAge) };
    byEntryAge.set(entryAge, found);
    return found;
  };
}
