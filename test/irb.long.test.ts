import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeArchive, encodeArchive } from '@tailgrid/engine';
import { expect, test } from 'vitest';
import { writeOutputFolder } from '../packages/library/src/outputs.ts';
import { loadSettings } from '../packages/library/src/run-files.ts';
import { scratchFolder, tailgrid } from './support/product.ts';

const settings = (lgd) => ({
  study: 'irb',
  portfolio: [{ id: 'a', assetClass: 'corporate', pd: 0.01, lgd, ead: 1, maturity: 2 }],
});

test('rows that are not those of a stored run are never written, and fail its verification', async () => {
  const folder = scratchFolder();
  const [runFile, out] = [join(folder, 'run.json'), join(folder, 'out')];
  writeFileSync(runFile, JSON.stringify(settings(0.45)));
  await tailgrid(['run', runFile, '--out', out, '--threads', '1']);
  const contents = () => readdirSync(out).map((name) => readFileSync(join(out, name), 'latin1'));
  const before = contents();

  // Another LGD under the stored result stands in for a later version with other rules.
  const stored = decodeArchive(readFileSync(join(out, 'run.pb')));
  const changed = { ...stored, submission: await loadSettings(settings(0.5)) };
  await expect(writeOutputFolder(changed, out)).rejects.toThrow('the table exposures cannot be made');
  expect(contents()).toEqual(before);

  writeFileSync(join(out, 'run.pb'), encodeArchive(changed));
  const { code, stdout } = await tailgrid(['verify', out, '--threads', '1']);
  expect(code).toBe(1);
  expect(stdout).toContain('the table exposures cannot be made');
});
