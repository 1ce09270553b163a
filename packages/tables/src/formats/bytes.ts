import { readFileSync, statSync } from 'node:fs';
import { InvalidInput } from '@tailgrid/contracts';
import { describeBytes } from '../limits.ts';
import { printable } from '../words.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EACCES: 'cannot be read: permission is denied',
  EBUSY: 'cannot be read: another program holds it',
};

export const shownPath = (path: string): string => printable(path, 1000);

/** A fault of a whole file, or of one of its rows. */
export function badFile(path: string, message: string, row?: number): InvalidInput {
  return new InvalidInput({ file: shownPath(path), row, message });
}

/** The size is checked first, and a device or a pipe, which may never end, is not opened. */
export function readBytes(path: string, mostBytes: number): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw badFile(path, stats.isDirectory() ? 'is a folder, not a file' : 'is not a regular file');
    if (stats.size === 0) throw badFile(path, 'is empty');
    if (stats.size <= mostBytes) return readFileSync(path);
    throw badFile(path, `holds ${describeBytes(stats.size)}, and the limit is ${describeBytes(mostBytes)}`);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? badFile(path, REASONS[code] ?? `cannot be read (${code})`) : error;
  }
}
