import { randomUUID } from 'node:crypto';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** Whole, or in pieces that are made as they are written. */
type FileContent = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Readers see the old file or the new one, never a part, even after a crash. */
export async function writeFileAtomically(path: string, content: FileContent): Promise<void> {
  const draft = join(dirname(path), `.tailgrid-${randomUUID()}.tmp`);
  try {
    const file = await open(draft, 'wx');
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
