import { basename } from 'node:path';
import {
  type GridRow,
  isEmpty,
  plainName,
  rowsBelow,
  type Sheet,
  type Table,
  type TableShape,
  textOf,
  textsOf,
  topRows,
} from '@tailgrid/tables';
import { countryColumn, isEuro } from './countries.ts';
import type { CurveSource } from './curve-fields.ts';

/** One of EIOPA's monthly files, or a CSV export of it. */
export interface Publication {
  /** Spot rates; Smith-Wilson's vector Qb; or that vector under its parameters. */
  readonly kind: 'rates' | 'vector' | 'parameters';
  readonly sheet: Sheet;
  /** The row of the countries. */
  readonly header: GridRow;
  /** The position of the chosen country's values. */
  readonly column: number;
}

const SHEET_NAMES = { without: ['rfrspotnova', 'swqbnova'], with: ['rfrspotwithva', 'swqbwithva'] };
const VALUES_SUFFIX = /_Values$/i;

/** Undefined if the source is some other table. */
export function publicationIn(
  source: CurveSource,
  adjusted = source.options.volatilityAdjustment,
): Publication | undefined {
  const { sheets, options, setting } = source;
  if (options.rows || options.columns) return undefined;
  if (/^spot.*shock/.test(plainName(String(options.sheet)))) {
    const advice = `set ${setting.nameOf('shock')} instead`;
    throw setting.at('sheet').refusal(`the results stored in the shocked sheets are wrong in some months; ${advice}`);
  }
  const wanted = SHEET_NAMES[adjusted ? 'with' : 'without'];
  const named = (names: readonly string[]): Sheet | undefined =>
    sheets.find(({ name = '' }) => names.includes(plainName(name)));
  const sheet = named(wanted) ?? named(Object.values(SHEET_NAMES).flat()) ?? sheets[0];
  for (const header of sheet ? topRows(sheet) : []) {
    const texts = textsOf(header);
    const kind = kindOf(texts);
    if (!kind) continue;
    const countries = texts.map((text, i) => {
      if (kind === 'parameters') return VALUES_SUFFIX.test(text) ? text.replace(VALUES_SUFFIX, '') : '';
      return i < texts.findIndex(isEuro) ? '' : text;
    });
    checkLabel(source, sheet.name ?? basename(source.content.file), adjusted);
    return { kind, sheet, header, column: countryColumn(setting, countries) };
  }
  return undefined;
}

function kindOf(headers: readonly string[]): Publication['kind'] | undefined {
  const names = headers.map(plainName);
  if (names.includes('eurovalues')) return 'parameters';
  if (headers.includes('EUR') && headers.includes('AT')) return 'vector';
  const isExport = names.indexOf('euro') > 0 && ['country', 'mainmenu', 'austria'].some((name) => names.includes(name));
  return isExport ? 'rates' : undefined;
}

/** Only the name of the sheet, or of an exported file, says what its curves are. */
function checkLabel({ setting }: CurveSource, label: string, wanted: boolean | undefined): void {
  const adjusted =
    /(^|[^a-z]|with|avec)va([^a-z]|$)/i.test(label) && !/(no|without|sans)[^a-z]*va([^a-z]|$)/i.test(label);
  if (wanted === undefined && adjusted) {
    setting.warn(
      `by its name, this file has the volatility adjustment; set ${setting.nameOf('volatilityAdjustment')} to confirm`,
    );
  } else if (wanted !== undefined && wanted !== adjusted) {
    const held = `by its name, the file holds only curves ${adjusted ? 'with' : 'without'} the adjustment`;
    throw setting.at('volatilityAdjustment').refusal(`${held}; give the other file, or leave this out`);
  }
}

export interface Extract {
  /** For each field of the shape, the position of its column. */
  readonly columns: Record<string, number>;
  keeps(row: GridRow): boolean;
}

/** Reads some columns of a publication as a table of their own, whose problems point into the file. */
export function readExtract<Row>(
  source: CurveSource,
  { sheet, header }: Pick<Publication, 'sheet' | 'header'>,
  shape: TableShape<Row>,
  { columns, keeps }: Extract,
): Table<Row> {
  const kept = [...rowsBelow(sheet, header)].filter(keeps);
  const rows = [
    { number: header.number, cells: Object.keys(columns) },
    ...kept.map(({ number, cells }) => ({ number, cells: Object.values(columns).map((column) => cells[column]) })),
  ];
  const headerOf = (field?: string): string | undefined => field && (textOf(header.cells[columns[field]]) || field);
  return source.read(shape, [
    { ...sheet, rows: () => rows, placeOf: (row, field) => sheet.placeOf(row, headerOf(field)) },
  ]);
}

const PARAMETERS = ['couponfreq', 'llp', 'convergence', 'ufr', 'alpha', 'cra', 'va'];

/** Whether a row holds a maturity's values, and not a parameter or the curves' identifiers. */
export function isDataRow({ cells }: GridRow, labelColumn: number, valueColumn: number): boolean {
  const label = plainName(textOf(cells[labelColumn]));
  if (label === '') return !isEmpty(cells[valueColumn]) && !textOf(cells[valueColumn]).includes('_');
  return !PARAMETERS.includes(label);
}
