import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { scratchFolder, tailgrid } from './support/product.ts';

const FILE = 'examples/benchmarks/guarantee.yaml';
const TRUE_SCR = 22.263578;

const compare = (flags, ...more) => tailgrid(['compare', FILE, '--threads', '1', ...flags.split(' '), ...more]);

test('compare runs each method at each budget and seed, as run would, against a reference of its own', async () => {
  const dir = scratchFolder();
  const { code, stdout, stderr } = await compare('--methods auto,full --budget 8000,4000 --seeds 2 --json --out', dir);
  expect(code, stderr).toBe(0);
  const read = (name) => readFileSync(join(dir, name), 'utf8');
  expect(read('result.json')).toBe(stdout);

  const { reference, methods, runs } = JSON.parse(stdout);
  expect(Math.abs(reference.scr / TRUE_SCR - 1)).toBeLessThan(0.005);
  expect(methods.map(({ method, budget }) => `${method} ${budget}`).join()).toBe(
    'auto 4000,auto 8000,full 4000,full 8000',
  );
  expect(runs.filter(({ projections, budget }) => projections > budget || projections < 0.9 * budget)).toEqual([]);
  expect(methods[1].error).toBeLessThan(methods[3].error);

  const alone = await tailgrid([
    'run',
    FILE,
    '--json',
    '--set',
    'seed=2',
    '--set',
    'method={name: auto, budget: 4000}',
  ]);
  expect(runs[1]).toMatchObject({ seed: 2, scr: JSON.parse(alone.stdout).scr });

  const records = (name) => parse(read(name), { cast: true, columns: true });
  expect(records('methods.csv')).toEqual(methods);
  expect(records('runs.csv').map(({ scr }) => scr)).toEqual(runs.map(({ scr }) => scr));
  expect(read('report.html')).toContain('aria-label="Error against projections"');
});

test('compare prints a table against a given reference', async () => {
  const { stdout } = await compare(`--methods auto --budget 4000 --seeds 2 --reference ${2 * TRUE_SCR}`);
  expect(stdout).toContain('an SCR of 44.53, as given');
  expect(stdout).toMatch(/^auto .* -(49|50)\.\d\d% .* 0\/2 /m);
});

test.each([
  ['--methods auto,lsnc', /lsnc.* is unknown.*lsmc/],
  ['--methods standard-formula', /within a budget/],
  ['--methods full,auto --budget 1500', /auto with a budget of 1500: must be at least 2,?000/],
])('compare %s is refused before any run', async (flags, message) => {
  expect(await compare(flags)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});
