import { constants } from 'node:fs';
import { copyFile, lstat, mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidInput } from '@tailgrid/contracts';
import { studyNamed } from '@tailgrid/engine';
import { printable } from '@tailgrid/tables';
import { studies } from './studies.ts';

/** A study's example is the folder of its name in examples/, but for the main job's. */
const folderOf = (study: string): string => (study === 'capital' ? 'savings' : study);

/** Copies a study's example into a folder, and returns the new files. If one exists already, it copies nothing. */
export async function copyExample(study: string, dir: string): Promise<string[]> {
  const source = fileURLToPath(new URL(`../examples/${folderOf(studyNamed(studies, study).name)}`, import.meta.url));
  const names = (await readdir(source, { withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map(({ name }) => name);
  const found = await Promise.all(names.map((name) => lstat(join(dir, name)).catch(() => undefined)));
  const refusal = (message: string): InvalidInput => new InvalidInput({ file: printable(dir, 1000), message });
  const taken = names.filter((_, i) => found[i]);
  if (taken.length > 0) throw refusal(`already holds ${taken.join(', ')}; nothing was copied, so give another folder`);
  await mkdir(dir, { recursive: true }).catch(({ code }: NodeJS.ErrnoException) => {
    throw refusal(`cannot be made a folder (${code})`);
  });
  for (const name of names) await copyFile(join(source, name), join(dir, name), constants.COPYFILE_EXCL);
  return names.map((name) => join(dir, name));
}
