import { openSettings, readHolidays } from '@tailgrid/tables';

/** Reads a table with a column of dates, and gives them in order, as YYYY-MM-DD. */
export function loadHolidays(file: string): { holidays: string[]; warnings: string[] } {
  const setting = openSettings({ file }, '.');
  return { holidays: readHolidays(setting), warnings: [...setting.reading.warnings] };
}
