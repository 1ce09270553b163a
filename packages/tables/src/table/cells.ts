import { type Cell, textOf } from '../formats/grid.ts';
import type { Setting } from '../settings/setting.ts';
import { listed, plainName, quoted } from '../words.ts';
import { parseDate } from './dates.ts';
import type { Dialect } from './dialect.ts';
import type { FoundColumn } from './header.ts';
import { type DecimalMark, inUnit, parseNumber, plainNumber, type WrittenNumber } from './numbers.ts';
import type { Sheet } from './sheets.ts';

/** Why a cell cannot be read. */
export class Unreadable {
  readonly message: string;

  constructor(message: string) {
    this.message = message;
  }
}

/** For the cells of one column that are not empty, in their order. */
export type CellReader = (cell: Cell) => string | number | boolean | Unreadable;

export interface CellContext {
  readonly sheet: Sheet;
  readonly dialect: Dialect;
  readonly setting: Setting;
}

const BOOLEANS = { true: ['t', 'yes', 'y', 'vrai', 'oui', '1'], false: ['f', 'no', 'n', 'faux', 'non', '0'] };
const MOST_REMEMBERED = 50_000;
const SPREADSHEET_ERROR = /^#(N\/A|UNCALCULATED|[A-Z/0]+[!?])$/;
const TENOR = /^(\d+) ?(d|j|w|m|mois|months?|y|years?|a|ans?)$/i;
const PERIODS_A_YEAR: Record<string, number> = { d: 365, j: 365, w: 365 / 7, m: 12, y: 1, a: 1 };

export function cellReader(column: FoundColumn, context: CellContext): CellReader {
  if (column.kind === 'number') return numberReader(column, context);
  if (column.kind === 'date') return remembering(dateReader(context));
  if (column.kind === 'boolean') return wordReader([true, false], BOOLEANS);
  if (column.values) return wordReader(column.values, column.spellings);
  return (cell) => (SPREADSHEET_ERROR.test(textOf(cell)) ? notA('name', cell) : textOf(cell).normalize());
}

/** A long table repeats a few thousand dates, and each takes far longer to parse than to look up. */
function remembering(read: CellReader): CellReader {
  const known = new Map<string, ReturnType<CellReader>>();
  return (cell) => {
    if (typeof cell !== 'string') return read(cell);
    const value = known.get(cell);
    if (value !== undefined) return value;
    const fresh = read(cell);
    if (known.size < MOST_REMEMBERED) known.set(cell, fresh);
    return fresh;
  };
}

function notA(kind: string, cell: Cell): Unreadable {
  const text = quoted(textOf(cell));
  if (cell === '#UNCALCULATED') return new Unreadable('is a formula with no result; recalculate and save the workbook');
  if (SPREADSHEET_ERROR.test(textOf(cell))) return new Unreadable(`holds the spreadsheet error ${text}`);
  return new Unreadable(`must be a ${kind}, got ${cell instanceof Date ? `the date ${text}` : text}`);
}

function wordReader(values: readonly (string | boolean)[], spellings: FoundColumn['spellings'] = {}): CellReader {
  const known = new Map<string, string | boolean>();
  for (const value of values) {
    known.set(String(value), value);
    for (const word of [String(value), ...(spellings[String(value)] ?? [])]) known.set(plainName(word), value);
  }
  return (cell) =>
    known.get(textOf(cell)) ??
    known.get(plainName(textOf(cell))) ??
    new Unreadable(`must be one of ${listed(values.map(String))}, got ${quoted(textOf(cell))}`);
}

function dateReader({ dialect, setting }: CellContext): CellReader {
  return (cell) => {
    const text = textOf(cell);
    const [dayFirst, monthFirst] = [parseDate(text, 'dayFirst'), parseDate(text, 'monthFirst')];
    if (dayFirst === monthFirst) return dayFirst ?? notA('date with a four-digit year, such as 2025-12-31', cell);
    const order = dialect.dateOrder();
    const advice = `set ${setting.nameOf('dateOrder')} to dayFirst or monthFirst`;
    if (!order) return new Unreadable(`${quoted(text)} may be ${dayFirst} or ${monthFirst}; ${advice}`);
    const date = order === 'dayFirst' ? dayFirst : monthFirst;
    return date ?? new Unreadable(`${quoted(text)} is not in the order of this table's dates, ${order}`);
  };
}

function numberReader(column: FoundColumn, context: CellContext): CellReader {
  const { field, unit, doubtfulAbove = Infinity } = column;
  const advice = `set ${context.setting.nameOf('units', column.unitsKey ?? field)} to percent, or to plain`;
  const seen = { withSign: false, without: false };

  /** A number that carries no unit of its own. */
  const bare = (value: number): number | Unreadable => {
    if (unit) return inUnit(value, unit);
    if (Math.abs(value) > doubtfulAbove) {
      return new Unreadable(`${value} is so large a rate that it may be a percentage; ${advice}`);
    }
    seen.without ||= value !== 0;
    return value !== 0 && seen.withSign ? mixed() : value;
  };
  const mixed = (): Unreadable => new Unreadable(`this column has numbers with and without a percent sign; ${advice}`);

  return (cell) => {
    if (typeof cell === 'number') return bare(cell);
    if (typeof cell === 'object' && 'fraction' in cell) return cell.fraction;
    if (typeof cell !== 'string') return notA('number', cell);
    const whole = plainNumber(cell);
    if (whole !== undefined) return bare(whole);
    const mark = context.dialect.decimal() ?? likelyMark(cell, column, context.sheet);
    const decimal = mark && plainNumber(cell, mark);
    if (decimal !== undefined) return bare(decimal);
    const tenor = column.tenor && TENOR.exec(cell);
    if (tenor) return Number(tenor[1]) / PERIODS_A_YEAR[tenor[2][0].toLowerCase()];
    const number = writtenNumber(cell, mark, context.setting);
    if (number instanceof Unreadable) return number;
    if (!number.unit) return bare(number.value);
    if (column.ownUnit && !unit)
      return new Unreadable(`${quoted(cell)} has a unit, and this column is taken as written; give the number alone`);
    seen.withSign = true;
    return seen.without && !unit ? mixed() : number.value;
  };
}

/** When no cell shows the mark: a rate has no thousands, and a comma-separated file has decimal points. */
function likelyMark(text: string, { rate }: FoundColumn, { delimiter }: Sheet): DecimalMark | undefined {
  if (text.includes(',')) return rate ? 'comma' : undefined;
  return rate || delimiter === ',' || !text.includes('.') ? 'point' : undefined;
}

function writtenNumber(text: string, mark: DecimalMark | undefined, setting: Setting): WrittenNumber | Unreadable {
  const number = mark && parseNumber(text, mark);
  if (number) return number;
  const [point, comma] = [parseNumber(text, 'point'), parseNumber(text, 'comma')];
  if (!point && !comma) return notA('number', text);
  if (mark) return new Unreadable(`${quoted(text)} does not fit this table's decimal mark, a ${mark}`);
  const advice = `set ${setting.nameOf('decimal')} to point or comma`;
  return new Unreadable(`${quoted(text)} may be ${point?.value} or ${comma?.value}; ${advice}`);
}
