import { checkedAt, type Setting, TableSource, tableFields, tableSchema, together } from '@tailgrid/tables';
import { z } from 'zod';
import { ageShiftsShape, readAgeShifts, shifted } from './age-shifts.ts';
import { type LifeTable, lifeTableShape, type MortalityTable, readLifeTables } from './life-tables.ts';
import { type Sex, sexSchema, Unsuited, yearSchema } from './lives.ts';
import { type NamedTables, namedTablesSchema, readNamedTables } from './named-tables.ts';
import { xtbmlSheet } from './xtbml.ts';

/** A table that ends with more of its lives than this is likely cut short. */
const MOST_SURVIVORS_AT_END = 0.01;

const sourceFields = tableFields.extend({ ageShifts: z.unknown().optional() });
const valuationYear = yearSchema
  .optional()
  .describe('With a generational table: the year of birth is this less the age.');

function basisSchema(shared: z.ZodRawShape = {}): z.ZodType {
  const source = (extra: z.ZodRawShape = {}): z.ZodType =>
    tableSchema(lifeTableShape, { ageShifts: tableSchema(ageShiftsShape).optional(), ...extra });
  const bySex = source();
  return z.union([source(shared), z.strictObject({ male: bySex, female: bySex, ...shared })]);
}

/** What a run file may write for mortality. */
export const mortalitySettingSchema: z.ZodType = z.union([
  basisSchema({ valuationYear }),
  namedTablesSchema(basisSchema()).extend({ valuationYear }),
]);

export interface Life {
  readonly age: number;
  readonly sex?: Sex;
  readonly birthYear?: number;
  readonly mortalityTable?: string;
}

export interface Mortality extends Pick<NamedTables<unknown>, 'byName'> {
  /** The same object for all who share a table. */
  tableFor(life: Life): MortalityTable | Unsuited;
}

export function readMortality(setting: Setting): Mortality {
  const year = checkedAt(valuationYear, setting.at('valuationYear'));
  const advice = `give the model points a birthYear, or set ${setting.nameOf('valuationYear')}`;
  let generational = false;
  const bases = readNamedTables(setting.without('valuationYear'), 'mortalityTable', (one) => {
    const tables = readBasis(one);
    generational ||= tables.some(({ birthYear }) => birthYear !== undefined);
    return chooser(tables, advice);
  });
  if (year && !generational) setting.at('valuationYear').warn('is not used, since no table is generational');
  return {
    byName: bases.byName,
    tableFor({ age, sex, birthYear, mortalityTable }) {
      const choose = bases.named(mortalityTable);
      return choose instanceof Unsuited ? choose : choose(sex, birthYear ?? (year && year - age));
    },
  };
}

const shownFields = z.object({ sex: sexSchema.optional(), birthYear: yearSchema.optional() });

/** One of a file's tables, chosen by the settings `sex` and `birthYear`. */
export function inspectMortality(setting: Setting): { ages: number[]; qx: number[] } {
  const { sex, birthYear } = checkedAt(shownFields, setting);
  const tables = readBasis(setting.without('sex', 'birthYear'));
  const [first] = tables;
  if (first.sex && !sex)
    setting.warn(`the file has a table for each sex, and this is ${first.sex}; choose with --set sex=`);
  const table = chooser(tables, 'choose one, as in --set birthYear=1960')(sex ?? first.sex, birthYear);
  if (table instanceof Unsuited) throw setting.at(table.field).refusal(table.message);
  return { ages: table.qx.map((_, i) => table.firstAge + i), qx: table.qx };
}

function readBasis(setting: Setting): LifeTable[] {
  if (!setting.at('male').given && !setting.at('female').given) return readSource(setting);
  setting.parts(['male', 'female']);
  const ofSex = (one: Setting, sex: Sex): LifeTable[] =>
    readSource(one).flatMap((table) => ((table.sex ?? sex) === sex ? [{ ...table, sex }] : []));
  const { male, female } = together({
    male: () => ofSex(setting.at('male'), 'M'),
    female: () => ofSex(setting.at('female'), 'F'),
  });
  return [...male, ...female];
}

function readSource(setting: Setting): LifeTable[] {
  const source = new TableSource(setting, sourceFields, xtbmlSheet);
  const tables = readLifeTables(source);
  const cutShort = tables.map(({ table }) => table).find((table) => survivorsAtLastAge(table) > MOST_SURVIVORS_AT_END);
  if (cutShort) {
    const lastAge = cutShort.firstAge + cutShort.qx.length - 1;
    setting.warn(
      `the table stops at age ${lastAge}, which over 1% of its lives reach; nobody lives a year beyond its end`,
    );
  }
  if (!setting.at('ageShifts').given) return tables;
  const shifts = readAgeShifts(setting.at('ageShifts'));
  const shiftedTables = tables.map((one) => ({ ...one, table: shifted(one.table, shifts) }));
  if (shiftedTables.every(({ table }) => table.qx.length > 0)) return shiftedTables;
  throw setting.at('ageShifts').refusal('shifts every age out of the table');
}

function survivorsAtLastAge({ qx }: MortalityTable): number {
  return qx.slice(0, -1).reduce((alive, rate) => alive * (1 - rate), 1);
}

type Chooser = (sex: Sex | undefined, birthYear: number | undefined) => MortalityTable | Unsuited;

function chooser(tables: readonly LifeTable[], birthYearAdvice: string): Chooser {
  const bySex = new Map<Sex | undefined, Map<number | undefined, MortalityTable>>();
  for (const { sex, birthYear, table } of tables) bySex.set(sex, (bySex.get(sex) ?? new Map()).set(birthYear, table));
  return (sex, birthYear) => {
    const byYear = bySex.get(undefined) ?? bySex.get(sex);
    if (!byYear)
      return new Unsuited(
        'sex',
        sex ? `there is no mortality table for ${sex}` : 'is required, since mortality depends on it',
      );
    const table = byYear.get(undefined) ?? byYear.get(birthYear);
    if (table) return table;
    const years = [...byYear.keys()] as number[];
    const covered = `the generational table covers the years of birth ${Math.min(...years)} to ${Math.max(...years)}`;
    return new Unsuited(
      'birthYear',
      birthYear ? `${covered}, and has none for ${birthYear}` : `${covered}; ${birthYearAdvice}`,
    );
  };
}
