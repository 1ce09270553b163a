import { z } from 'zod';
import type { Setting } from './settings/setting.ts';
import { type TableShape, tableShape } from './table/shape.ts';
import { readTable } from './table/source.ts';

export const holidaysShape: TableShape<{ date: string }> = tableShape(z.object({ date: z.iso.date() }), {
  date: { aliases: ['holiday', 'holidays', 'jour férié'] },
});

/** Reads a table with a column of dates, and gives them in order, as YYYY-MM-DD. */
export function readHolidays(setting: Setting): string[] {
  return [...new Set(readTable(setting, holidaysShape).value.map(({ date }) => date))].sort();
}
