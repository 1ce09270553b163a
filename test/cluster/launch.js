// Runs a TypeScript script that needs a cluster: `node launch.js SCRIPT [FLAGS]`. From where it is built, the script
// finds the product as ./cli.js, and the same with the fixture study as ../fixture/cli.js.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle, productEntries, root } from '../../scripts/bundle.js';

const [script] = process.argv.splice(2, 1);
mkdirSync(join(root, 'out'), { recursive: true });
const folder = mkdtempSync(join(root, 'out', 'launch-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

await Promise.all([
  bundle({ ...productEntries, script }, join(folder, 'product')),
  bundle({ cli: 'test/cluster/fixture/cli.ts', thread: 'test/cluster/fixture/thread.ts' }, join(folder, 'fixture')),
]);
await import(pathToFileURL(join(folder, 'product', 'script.js')));
