import { InvalidInput } from '@tailgrid/contracts';
import {
  type ColumnHints,
  derived,
  type Located,
  problemAt,
  refuseAny,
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
  const { sheet, headers, fields } = source.peek(lifeTableShape);
  const years = headers.filter((header) => /^\d{4}$/.test(header) && yearSchema.safeParse(Number(header)).success);
  const named = fields.filter((field) => field in FIGURES);
  const mapped = Object.keys(source.options.columns ?? {});
  const wide = named.length === 0 && !mapped.some((field) => field in FIGURES) && years.length > 0;
  // The columns that are there may have no empty cell, but for a generation before its first age and after its last.
  const present = Object.entries({ ...keys, ...figures }).filter(([field]) => fields.includes(field));
  const generations = wide ? years : [];
  const shape = tableShape(
    anyColumns.extend(Object.fromEntries([...present, ...generations.map((year) => [year, figure.optional()])])),
    { ...LIFE_HINTS, ...FIGURES, ...Object.fromEntries(generations.map((year) => [year, { dashIsEmpty: true }])) },
  );
  const table = source.read(shape, [sheet]) as Located<unknown> as Located<Row[]>;
  const columns = wide ? years : named.includes('qx') ? named.filter((field) => field !== 'lx') : named;
  const refusal = (message: string): InvalidInput => new InvalidInput(problemAt(table, [], message));
  if (columns.length === 0) {
    throw refusal(
      `needs a column qx or lx, columns male and female, or a column for each year of birth; see ${source.setting.nameOf('columns')}`,
    );
  }
  if (!wide && columns.length > 1 && !columns.every((field) => FIGURES[field].sex)) {
    throw refusal(
      `has figures in ${columns.join(' and ')}; list those to leave out in ${source.setting.nameOf('ignore')}`,
    );
  }

  const groups = positionsBy(table.value, ({ sex, birthYear }) => `${sex} ${birthYear}`);
  return groups.flatMap((group) => {
    const positions = consecutive(table, group, 'age');
    const { age, sex, birthYear } = table.value[positions[0]];
    return columns.map((field) => {
      const values = positions.map((position) => table.value[position][field] as number | undefined);
      const series = derived(table, values, ([i]) => [positions[i as number], field]);
      const survivors = field === 'lx' || (field !== 'qx' && looksLikeSurvivors(values));
      if (wide && !survivors)
        source.setting.warn('its columns of death rates are read as years of birth, not calendar years');
      return {
        sex: FIGURES[field]?.sex ?? sex,
        birthYear: wide ? Number(field) : birthYear,
        table: survivors ? ofSurvivors(age, series) : ofDeathRates(age, series, source.setting.nameOf('units', field)),
      };
    });
  });
}

type Series = Located<readonly (number | undefined)[]>;

/** Survivors fall from a radix of 1 or more; death rates, in whatever unit, end higher than they begin. */
function looksLikeSurvivors(values: Series['value']): boolean {
  const first = values.find(Boolean) ?? 0;
  return first >= 1 && first > (values.findLast((value) => value !== undefined) ?? 0);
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
