import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Archive, ENGINE_VERSION } from '@tailgrid/engine';
import { ARCHIVE_FILE, outputFilesOf, resultOf } from './outputs.ts';
import { sha256OfContent, sha256OfFile, writtenHashes } from './replace-files.ts';

/**
 * The files that people and programs read must say what the archive does. They are made again and compared. A workbook
 * holds dates, and another version lays its files out otherwise, so those are compared with their hashes as written.
 */
export async function checkFiles(dir: string, archive: Archive): Promise<{ altered: string[]; unchecked: string[] }> {
  const read = (name: string): Promise<Buffer | undefined> => readFile(join(dir, name)).catch(() => undefined);
  const files = await outputFilesOf(archive);
  const expected = await writtenHashes(dir);
  expected.delete(ARCHIVE_FILE);
  if (archive.provenance.engineVersion === ENGINE_VERSION) {
    const repeatable = files.filter(({ content }) => !(content instanceof Uint8Array));
    for (const { name, content } of repeatable) expected.set(name, await sha256OfContent(content));
  }

  const altered = new Set<string>();
  if (!agrees(await read('result.json'), archive)) altered.add('result.json');
  for (const [name, hash] of expected) {
    if ((await sha256OfFile(join(dir, name)).catch(() => undefined)) !== hash) altered.add(name);
  }
  const unchecked = files.map(({ name }) => name).filter((name) => name !== ARCHIVE_FILE && !expected.has(name));
  return { altered: [...altered], unchecked };
}

/** A later version may add figures, and changes none. */
function agrees(resultFile: Buffer | undefined, archive: Archive): boolean {
  try {
    const saved = JSON.parse(String(resultFile));
    return Boolean(saved.digest) && isPartOf(saved, JSON.parse(JSON.stringify(resultOf(archive))));
  } catch {
    return false;
  }
}

function isPartOf(part: unknown, all: unknown): boolean {
  if (typeof part !== 'object' || part === null || typeof all !== 'object' || all === null) return part === all;
  return Object.entries(part).every(([key, value]) => isPartOf(value, (all as Record<string, unknown>)[key]));
}
