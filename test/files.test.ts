import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { saved } from './support/inputs.ts';
import { cliScript, scratchFolder, start, tailgrid } from './support/product.ts';
import { shared, withoutShared } from './support/shared.ts';

test('init copies an example that is valid, and a fault put in it exits 2 with its place', async () => {
  const cwd = scratchFolder();
  expect(await tailgrid(['init', 'capital', 'fund'], { cwd })).toMatchObject({ code: 0 });
  const valid = await tailgrid(['validate', 'fund/run.yaml', '--json'], { cwd });
  expect(JSON.parse(valid.stdout)).toMatchObject({ study: 'capital', warnings: [] });

  writeFileSync(join(cwd, 'fund/lapses.csv'), 'seniority,rate\n0,0.01\n1,-0.02\n');
  expect(await tailgrid(['validate', 'fund/run.yaml', '--json'], { cwd })).toEqual({
    code: 2,
    stdout: '',
    stderr: `error: ${join('fund', 'lapses.csv')}, row 3, rate: must be at least 0, got -0.02\n`,
  });
});

test('init copies nothing if one file is in the way', async () => {
  const file = saved('mine', 'curve.csv');
  const cwd = join(file, '..');
  expect(await tailgrid(['init', 'capital'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('curve.csv'),
  });
  expect([readdirSync(cwd), readFileSync(file, 'utf8')]).toEqual([['curve.csv'], 'mine']);
});

test('inspect prints a table, or JSON alone with its warnings apart', async () => {
  const file = saved('age;lx\n60;100\n61;50');
  const json = await tailgrid(['inspect', file, '--as', 'mortality', '--json']);
  expect(JSON.parse(json.stdout)).toEqual({ ages: [60, 61], qx: [0.5, 1] });
  expect(json.stderr).toMatch(/^warning: the table stops at age 61/);
  expect((await tailgrid(['inspect', file, '--as', 'mortality'])).stdout).toMatch(/60 +0.5\n +61 +1\n/);
  expect(await tailgrid(['inspect', file, '--as', 'mortalty'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('did you mean mortality'),
  });
});

test.skipIf(withoutShared)("inspect takes a table's settings", async () => {
  const file = shared('data/eiopa/csv-20230831/Curves_no_VA.csv');
  const { stdout } = await tailgrid(['inspect', file, '--as', 'curve', '--set', 'country=Japan', '--json']);
  const curve = JSON.parse(stdout);
  expect(Object.keys(curve)).toEqual(['maturities', 'rates']);
  expect(curve.rates.slice(0, 2)).toEqual([0.00009, 0.00135]);
});

test('a reader that stops early costs neither the exit code nor the output folder', async () => {
  const out = scratchFolder();
  const running = start(await cliScript(), ['run', 'examples/irb/run.yaml', '--out', out]);
  running.child.stdout.destroy();
  expect(await running.ended).toMatchObject({ code: 0, stderr: expect.not.stringContaining('EPIPE') });
  expect(existsSync(join(out, 'result.json'))).toBe(true);
});
