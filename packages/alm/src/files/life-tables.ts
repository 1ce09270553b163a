import { InvalidInput } from '@tailgrid/contracts';
import {
  type ColumnHints,
  derived,
  type Located,
  problemAt,
  refuseAny,
  type TableShape,
  type TableSource,
  tableShape,
} from '@tailgrid/tables';
import { z } from 'zod';
import { mortalityTableSchema } from '../savings-model.ts';
import { LIFE_HINTS, SEX_SPELLINGS, type Sex, sexSchema, yearSchema } from './lives.ts';
import { consecutive, positionsBy } from './series.ts';

export type MortalityTable = z.output<typeof mortalityTableSchema>;

/** Death rates, and whom they are for. Without a sex or a year of birth, they are for anyone. */
export interface LifeTable {
  readonly sex?: Sex;
  readonly birthYear?: number;
  readonly table: MortalityTable;
}

const bySex = (sex: Sex): string[] =>
  [sex, ...SEX_SPELLINGS[sex]].flatMap((word) => [word, `qx ${word}`, `${word} qx`, `lx ${word}`, `${word} lx`]);

/** The columns that may hold the figures. */
const FIGURES: Record<string, ColumnHints & { readonly sex?: Sex }> = {
  qx: {
    rate: true,
    aliases: ['q', 'rate', 'death rate', 'mortality', 'mortality rate', 'taux', 'taux de mortalité', 'taux de décès'],
  },
  lx: { aliases: ['l', 'survivors', 'survivants'] },
  value: { aliases: ['valeur'] },
  male: { sex: 'M', aliases: bySex('M') },
  female: { sex: 'F', aliases: bySex('F') },
};

const keys = { age: mortalityTableSchema.shape.firstAge, sex: sexSchema, birthYear: yearSchema };
const figure = z.number().min(0);
const figures = Object.fromEntries(Object.keys(FIGURES).map((field) => [field, figure]));
const anyColumns = z
  .object({ ...keys, ...figures })
  .partial()
  .required({ age: true });

/** Every column that a mortality table may have, but for those headed by a year. */
export const lifeTableShape = tableShape(anyColumns, { ...LIFE_HINTS, ...FIGURES });

type Row = { age: number; sex?: Sex; birthYear?: number } & Record<string, unknown>;

/** One table for each column of figures, and for each sex and year of birth that the rows give. */
export function readLifeTables(source: TableSource): LifeTable[] {
  const { setting } = source;
  const { sheet, headers, fields } = source.peek(lifeTableShape);
  const named = figureFields(fields, Object.keys(source.options.columns ?? {}));
  const years = named.length > 0 ? [] : headers.filter((header) => yearSchema.safeParse(Number(header)).success);
  const table = source.read(shapeWith(fields, years), [sheet]) as Located<unknown> as Located<Row[]>;
  const refusal = (message: string): InvalidInput => new InvalidInput(problemAt(table, [], message));
  if (named.length + years.length === 0) {
    const layouts = 'a column qx or lx, columns male and female, or a column for each year of birth';
    throw refusal(`needs ${layouts}; name other headers in ${setting.nameOf('columns')}`);
  }
  if (named.length > 1 && !named.every((field) => FIGURES[field].sex)) {
    throw refusal(`has figures in ${named.join(' and ')}; list those to leave out in ${setting.nameOf('ignore')}`);
  }

  return positionsBy(table.value, ({ sex, birthYear }) => `${sex} ${birthYear}`).flatMap((group) => {
    const positions = consecutive(table, group, 'age');
    const { age, sex, birthYear } = table.value[positions[0]];
    const tableIn = (field: string): MortalityTable => {
      const values = positions.map((position) => table.value[position][field] as number | undefined);
      const series = derived(table, values, ([i]) => [positions[i as number], field]);
      if (field === 'lx' || (field !== 'qx' && looksLikeSurvivors(values))) return ofSurvivors(age, series);
      if (years.length > 0) setting.warn('its columns of death rates are read as years of birth, not calendar years');
      return ofDeathRates(age, series, setting.nameOf('units', field));
    };
    return [
      ...named.map((field) => ({ sex: FIGURES[field].sex ?? sex, birthYear, table: tableIn(field) })),
      ...years.map((year) => ({ sex, birthYear: Number(year), table: tableIn(year) })),
    ];
  });
}

/** Those that the settings map come before those that the file names, and death rates before survivors. */
function figureFields(found: readonly string[], mapped: readonly string[]): string[] {
  const [chosen, named] = [mapped, found].map((fields) =>
    Object.keys(FIGURES).filter((field) => fields.includes(field)),
  );
  const fields = chosen.length > 0 && !chosen.some((field) => FIGURES[field].sex) ? chosen : named;
  return fields.includes('qx') ? fields.filter((field) => field !== 'lx') : fields;
}

/** The columns that are there may have no empty cell, but for a generation before its first age and after its last. */
function shapeWith(fields: readonly string[], years: readonly string[]): TableShape<unknown> {
  const present = Object.entries({ ...keys, ...figures }).filter(([field]) => fields.includes(field));
  return tableShape(
    anyColumns.extend(Object.fromEntries([...present, ...years.map((year) => [year, figure.optional()])])),
    {
      ...LIFE_HINTS,
      ...FIGURES,
      ...Object.fromEntries(years.map((year) => [year, { dashIsEmpty: true }])),
    },
  );
}

type Series = Located<readonly (number | undefined)[]>;

/** Survivors end lower than they begin, whatever their radix; death rates, in whatever unit, end higher. */
function looksLikeSurvivors(values: Series['value']): boolean {
  const [first = 0, last = 0] = [values.find(Boolean), values.findLast((value) => value !== undefined)];
  return first > last && first > 0.5;
}

/** The stretch between the first and the last value that count, which may have no hole. */
function stretch(series: Series, counts: (value: number | undefined) => boolean): { start: number; values: number[] } {
  const start = series.value.findIndex(counts);
  if (start < 0) throw new InvalidInput(problemAt(series, [], 'holds no figure'));
  const values = series.value.slice(start, series.value.findLastIndex(counts) + 1);
  refuseAny(values.flatMap((value, i) => (value === undefined ? [problemAt(series, [start + i], 'is empty')] : [])));
  return { start, values: values as number[] };
}

/** Those alive at the last age die within the year. */
function ofSurvivors(firstAge: number, series: Series): MortalityTable {
  const { start, values } = stretch(series, Boolean);
  refuseAny(
    values.flatMap((alive, i) =>
      alive > values[i - 1]
        ? [problemAt(series, [start + i], `survivors cannot rise, from ${values[i - 1]} to ${alive}`)]
        : [],
    ),
  );
  return { firstAge: firstAge + start, qx: values.map((alive, i) => (alive - (values[i + 1] ?? 0)) / alive) };
}

function ofDeathRates(firstAge: number, series: Series, unitSetting: string): MortalityTable {
  const { start, values } = stretch(series, (value) => value !== undefined);
  const advice = `if the column is in percent or per mille, set ${unitSetting}`;
  refuseAny(
    values.flatMap((rate, i) =>
      rate > 1 ? [problemAt(series, [start + i], `a death rate must be at most 1, got ${rate}; ${advice}`)] : [],
    ),
  );
  return { firstAge: firstAge + start, qx: values };
}
