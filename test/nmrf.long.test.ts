import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { lastingCluster } from './cluster/fixture/index.ts';
import { cliScript, json, library, scratchFolder, tailgrid } from './support/product.ts';
import { withoutRedis } from './support/redis.ts';

const SMALL_GRIDS = ['forest.trees=[20]', 'boosting.trees=[20]', 'boosting.learningRates=[0.1]'].flatMap((pair) => [
  '--set',
  `proxies.${pair}`,
]);

const csv = (dir, name) => parse(readFileSync(join(dir, name)), { columns: true, bom: true });

test('the simplest run file gives factors.csv, and the library the same digest', async () => {
  const dir = scratchFolder();
  const returns = Array.from({ length: 200 }, (_, i) => i - 100);
  const id = '=<b>a';
  const settings = {
    study: 'nmrf',
    ruleSet: 'eu',
    factors: [{ id, returns, liquidityHorizon: 60, lossPolynomial: [-4] }],
  };
  writeFileSync(join(dir, 'run.json'), JSON.stringify(settings));
  const result = await json('run', join(dir, 'run.json'), '--out', dir);

  const [row] = csv(dir, 'factors.csv');
  const ucf = 0.95 + 1 / Math.sqrt(198.5);
  expect(Object.keys(row).slice(0, 6)).toEqual(['id', 'method', 'csDown', 'csUp', 'kappa', 'ss']);
  expect([row.id, row.method]).toEqual([`'${id}`, 'historical']);
  expect([row.csDown, row.csUp, row.kappa, row.ss, result.total].map(Number)).toEqual(
    [98 * ucf, 97 * ucf, 1, 4 * 98 * ucf * Math.sqrt(6), Number(row.ss)].map((value) => expect.closeTo(value, 9)),
  );
  expect(readFileSync(join(dir, 'report.html'), 'utf8')).not.toContain('<b>a');

  const { loadSettings, run } = await library();
  expect((await run(await loadSettings(settings), { threads: 1 })).digest).toBe(result.digest);
});

test('the example is copied, validated, run, verified and compared', async () => {
  const [dir, before, after] = [scratchFolder(), scratchFolder(), scratchFolder()];
  expect((await tailgrid(['init', 'nmrf', dir])).code).toBe(0);
  const file = join(dir, 'run.yaml');
  expect((await json('validate', file)).warnings).toEqual([]);
  const result = await json('run', file, ...SMALL_GRIDS, '--out', before);
  expect(csv(before, 'factors.csv').map(({ method }) => method)).toEqual([
    ...['modellable', 'modellable', 'modellable', 'asigma', 'fallback'],
    ...['asigma', 'fallback', 'asigma', 'asigma', 'asigma'],
  ]);
  const manual = readFileSync(new URL('../docs/nmrf.md', import.meta.url), 'utf8');
  expect(manual).toContain(Math.round(result.total).toLocaleString('en-US'));
  expect((await json('verify', before, '--sample', '5')).matches).toBe(true);

  const swaptions = join(dir, 'swaptions.csv');
  writeFileSync(swaptions, readFileSync(swaptions, 'utf8').replace('30x30,20000000', '30x30,30000000'));
  await json('run', file, ...SMALL_GRIDS, '--out', after);
  const { inputs, figures } = JSON.parse((await tailgrid(['diff', before, after, '--json'])).stdout);
  expect(inputs.flatMap(({ changes }) => changes)).toEqual([
    { name: 'factors.vol 30x30.swaptions[0].notional', before: 2e7, after: 3e7 },
  ]);
  expect(figures.map(({ name }) => name)).toContain('total');
});

test.skipIf(withoutRedis)('the example has one digest on one thread and through a cluster', async () => {
  const cluster = await (await lastingCluster({ script: await cliScript(), flags: [] })).addAll();
  try {
    await cluster.add('worker');
    const example = ['examples/nmrf/run.yaml', ...SMALL_GRIDS];
    const [local, remote] = await Promise.all([
      json('run', ...example, '--threads', '1'),
      json('submit', ...example, '--server', cluster.server, '--wait'),
    ]);
    expect(remote.digest).toBe(local.digest);
    expect(remote.whatIf.proxies).toHaveLength(2);
  } finally {
    await cluster.close();
  }
});
