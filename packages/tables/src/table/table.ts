import { InvalidInput, type Problem } from '@tailgrid/contracts';
import { LIMITS } from '../limits.ts';
import { type Located, type Place, refuseAny } from '../located.ts';
import { plainName } from '../words.ts';
import type { FoundColumn, Header, TableSettings } from './header.ts';
import { layoutCheck, looksLikeData } from './layout.ts';
import { type Fault, RowReader } from './row-reader.ts';
import type { TableShape } from './shape.ts';
import type { Sheet } from './sheets.ts';
import { TotalsCheck } from './totals.ts';

/** Checked rows. A path in it is a row's index, then a field. */
export interface Table<Row> extends Located<Row[]> {
  /** Whether the table has this column, or a default for it. */
  has(field: string): boolean;
}

/** Reads every row below the header, and throws the problems of all of them together. `keep` gets each sound row. */
export function readRows<Row, Kept>(
  sheet: Sheet,
  header: Header,
  shape: TableShape<Row>,
  settings: TableSettings,
  keep: (row: Row, index: number) => Kept,
): Table<Kept> {
  const reader = new RowReader(sheet, header, shape, settings);
  const [misaligned, totalsCheck] = [layoutCheck(sheet, header), new TotalsCheck(header)];
  const rows: Kept[] = [];
  const numbers: number[] = [];
  const problems: Problem[] = [];

  const columnOf = (field?: string): FoundColumn | undefined => header.found.find((column) => column.field === field);
  const placeAt = (number: number | undefined, field?: string): Place => {
    const column = columnOf(field);
    if (column) return sheet.placeOf(number, labelOf(column, sheet));
    const isDefault = field !== undefined && Object.hasOwn(reader.defaults, field);
    return isDefault ? settings.setting.placeOf(['defaults', field]) : sheet.placeOf(number, field);
  };
  const report = (number: number, { field, message }: Fault): void => {
    problems.push({ ...placeAt(number, field), message });
  };

  for (const row of sheet.rows()) {
    const { number } = row;
    if (number < header.row.number && looksLikeData(row, header)) {
      report(number, { message: `holds numbers, yet stands above the header, which is row ${header.row.number}` });
    }
    if (number <= header.row.number) continue;
    if (problems.length >= LIMITS.problems || numbers.length === LIMITS.rows) {
      const limit = numbers.length === LIMITS.rows ? `${LIMITS.rows} rows` : `${LIMITS.problems} problems`;
      report(number, { message: `reading stopped here, at the limit of ${limit}` });
      throw new InvalidInput(problems);
    }
    const misfit = misaligned(row);
    if (misfit) {
      report(number, { message: misfit });
      continue;
    }
    const { fields, faults } = reader.read(row.cells);
    const totals = totalsCheck.faultOf(row, fields);
    for (const fault of totals ? [{ message: totals }] : faults) report(number, fault);
    if (problems.length === 0) rows.push(keep(fields as Row, numbers.length));
    numbers.push(number);
  }
  const totalsOnTop = totalsCheck.faultOfFirst();
  if (totalsOnTop) report(totalsOnTop.number, totalsOnTop);
  refuseAny(problems);
  return {
    value: rows,
    placeOf: ([index, field]) => placeAt(numbers[index as number], field?.toString()),
    has: (field) => Object.hasOwn(reader.defaults, field) || columnOf(field) !== undefined,
  };
}

/** The header as the user wrote it, with our name for it where the two differ. */
function labelOf({ header, field }: FoundColumn, { format }: Sheet): string {
  if (format === 'inline' || plainName(header) === plainName(field)) return header;
  return header === '' ? field : `${header} (${field})`;
}
