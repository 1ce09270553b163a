import { openSettings, readTable, tableShape } from '@tailgrid/tables';
import { z } from 'zod';

const shape = tableShape(z.object({ date: z.iso.date() }), {
  date: { aliases: ['holiday', 'holidays', 'jour férié'] },
});

/** Reads a table with a column of dates, and gives them in order, as YYYY-MM-DD. */
export function loadHolidays(file: string): { holidays: string[]; warnings: string[] } {
  const setting = openSettings({ file }, '.');
  const dates = readTable(setting, shape).value.map(({ date }) => date);
  return { holidays: [...new Set(dates)].sort(), warnings: [...setting.reading.warnings] };
}
