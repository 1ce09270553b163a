import { z } from 'zod';
import { DELIMITERS } from '../formats/csv.ts';
import { isEncoding } from '../formats/text.ts';
import { UNITS, type Unit } from './numbers.ts';
import type { TableShape } from './shape.ts';

const name = z.union([z.string(), z.number()], { error: 'must be a name' });

/** The settings that every table takes. */
export const tableFields = z.strictObject({
  file: z.string().min(1).optional().describe('A CSV or xlsx file, relative to the run file.'),
  rows: z.array(z.unknown()).optional().describe('The rows themselves, in place of a file.'),
  sheet: name.optional().describe("The name of a workbook's sheet."),
  columns: z.record(z.string(), name).optional().describe("For a column, the file's header for it."),
  defaults: z.record(z.string(), z.unknown()).optional().describe('For a column, its value where the table has none.'),
  units: z
    .record(z.string(), z.enum(Object.keys(UNITS) as Unit[]))
    .optional()
    .describe('For a column, what its plain numbers count.'),
  ignore: z.array(name).optional().describe('Headers of columns to leave unread, without a warning.'),
  decimal: z.enum(['point', 'comma']).optional(),
  dateOrder: z.enum(['dayFirst', 'monthFirst']).optional(),
  delimiter: z.enum(DELIMITERS).optional(),
  encoding: z.string().refine(isEncoding, 'must name an encoding, such as utf-8 or windows-1250').optional(),
});

export type TableOptions = z.output<typeof tableFields>;

/** What a run file may write for a table, for editors: its rows, or its settings with `extra`. */
export function tableSchema({ columns }: TableShape<unknown>, extra: z.ZodRawShape = {}): z.ZodType {
  // Any cell may be written as text, and a name may be a number, such as a year.
  const cells = columns.map(({ field, schema, kind }) => [
    field,
    z.union([schema, z.string(), ...(kind === 'text' ? [z.number()] : []), z.null()]).optional(),
  ]);
  const rows = z.array(z.looseObject(Object.fromEntries(cells)));
  return z.union([rows, z.strictObject({ ...tableFields.shape, rows: rows.optional(), ...extra })]);
}
