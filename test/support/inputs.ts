import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InvalidInput } from '@tailgrid/contracts';
import { openSettings } from '@tailgrid/tables';
import { scratchFolder } from './product.ts';

/** Writes a file into a new folder, and returns its path. */
export function saved(content, name = 'table.csv') {
  const file = join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}

/** The setting `table`, for a file or for inline settings. */
export function tableSetting(source, options = {}) {
  if (typeof source !== 'string') return openSettings({ table: source }).at('table');
  return openSettings({ table: { file: basename(source), ...options } }, dirname(source)).at('table');
}

export const warningsOf = (setting) => [...setting.reading.warnings];

/** The message of an `InvalidInput`, without the folders of its files. Anything else fails the test. */
export function refusalIn(error) {
  if (!(error instanceof InvalidInput)) throw error;
  return error.message.replace(/\S*[\\/](?=[\w.-]+\.\w+[,: ])/g, '');
}

export function refusalOf(read) {
  let value;
  try {
    value = read();
  } catch (error) {
    return refusalIn(error);
  }
  throw new Error(`was not refused, and gave ${JSON.stringify(value?.value ?? value)?.slice(0, 300)}`);
}
