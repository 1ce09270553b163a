// The speed of the savings fund. docs/speed.md has the method.
//   npm run bench [-- peers start threads books job] [--rounds 31]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { describeBackend } from '@tailgrid/engine';
import { books, mainJob, measureHere, start, threads } from './runs.ts';
import { sideBySide } from './side-by-side.ts';

const PARTS = { peers: sideBySide, start, threads, books, job: mainJob };

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '31' }, measure: { type: 'string' } },
});
const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}; got ${unknown}`);

if (flags.measure) await measureHere(JSON.parse(flags.measure));
else {
  const folder = mkdtempSync(join(tmpdir(), 'tailgrid-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}, ${describeBackend('auto')}`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    console.log();
    await PARTS[name]({ folder, rounds: Number(flags.rounds), script: import.meta.filename });
  }
}
