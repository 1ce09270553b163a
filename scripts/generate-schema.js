// Writes the JSON Schema of run files from the schemas that check them.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle, root } from './bundle.js';

// Under the root, so that the bundle finds its dependencies.
mkdirSync(join(root, 'out'), { recursive: true });
const folder = mkdtempSync(join(root, 'out/schema-'));
try {
  await bundle({ reader: 'packages/library/src/run-files.ts' }, folder);
  const { runFileSchema } = await import(pathToFileURL(join(folder, 'reader.js')));
  writeFileSync(join(root, 'schema/run-file.json'), `${JSON.stringify(runFileSchema(), null, 2)}\n`);
} finally {
  rmSync(folder, { recursive: true });
}
