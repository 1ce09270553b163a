// Stores what this version writes, in stored/VERSION, for every later version to be tested against: `npm run pin`.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { studies } from '@tailgrid/library/studies';
import { reductionOf } from '../examples/run-files.js';
import { TestCluster } from '../support/cluster.ts';
import { keysOf } from './redis-keys.ts';

const script = fileURLToPath(new URL('./cli.js', import.meta.url));
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const stored = join('test/release/stored', version);

const tailgrid = (...args) => execFileSync(process.execPath, [script, ...args], { encoding: 'utf8' });
const settings = (pairs) => pairs.flatMap((pair) => ['--set', pair]);
const reduced = (runFile) => [runFile, ...settings(reductionOf(runFile))];
const save = (name, value) => writeFileSync(join(stored, name), `${JSON.stringify(value, null, 1)}\n`);

function pinOutputFolders() {
  const fast = settings(['method={name: lsmc, budget: 5000}']);
  tailgrid('run', 'examples/benchmarks/guarantee.yaml', ...fast, '--out', join(stored, 'whole-folder'));
  for (const { name } of studies) {
    const out = join(stored, 'studies', name);
    tailgrid('run', ...reduced(`examples/${name === 'capital' ? 'savings' : name}/run.yaml`), '--out', out);
    // Tailgrid never reads the others back.
    for (const file of readdirSync(out)) if (!/\.(pb|json)$/.test(file)) rmSync(join(out, file));
  }
}

function pinProxy() {
  const fitted = join(stored, 'fitted-proxy');
  tailgrid('proxy', 'fit', 'examples/proxy/valuations.csv', '--out', fitted);
  save('proxy-values.json', JSON.parse(tailgrid('proxy', 'apply', fitted, 'examples/proxy/months.csv', '--json')));
}

async function pinCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'tailgrid-pin-'));
  const cluster = await new TestCluster({ script, folder, flags: [] }).addAll();
  try {
    const call = (...args) => JSON.parse(tailgrid(...args, '--server', cluster.server, '--json'));
    const run = reduced('examples/benchmarks/guarantee.yaml');
    const { provenance } = call('submit', ...run, '--wait', '--key', 'quarter-end');
    call(
      'schedule',
      'create',
      'quarterly',
      ...run,
      '--business-day',
      '3',
      '--at',
      '06:30',
      '--time-zone',
      'Europe/Paris',
    );
    const shown = { run: call('show', provenance.runId), schedule: call('schedule', 'show', 'quarterly') };
    await Promise.all(cluster.services.map((service) => service.kill('SIGTERM')));
    // Without its expiry, the run is not forgotten while later versions are tested on it.
    const keys = (await keysOf(cluster.redis)).filter(({ key }) => !key.endsWith(':runs:expiry'));
    save('cluster.json', { ...shown, keys });
  } finally {
    await cluster.close();
    rmSync(folder, { recursive: true });
  }
}

if (existsSync(stored)) throw new Error(`${stored} exists, and a release's files never change: raise the version`);
mkdirSync(stored, { recursive: true });
execFileSync('buf', ['build', '--exclude-source-info', '--output', 'test/release/contracts.binpb']);
pinOutputFolders();
pinProxy();
await pinCluster();
