// What users stored with each release opens, whole, in this one. `npm run pin` made the files.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readOutputFolder, reportOf, resultOf } from '@tailgrid/library/outputs';
import { describe, expect, test } from 'vitest';
import { newCluster } from '../cluster/fixture/index.ts';
import { cliScript, json, root, scratchFolder } from '../support/product.ts';
import { withoutRedis } from '../support/redis.ts';
import { fill } from './redis-keys.ts';

const STORED = join(root, 'test/release/stored');

describe.each(readdirSync(STORED))('from version %s', (version) => {
  const stored = (...path) => join(STORED, version, ...path);
  const saved = (...path) => JSON.parse(readFileSync(stored(...path), 'utf8'));

  test.each(readdirSync(stored('studies')))('a run of %s keeps its figures, and gives a report', async (study) => {
    const archive = await readOutputFolder(stored('studies', study));
    const before = saved('studies', study, 'result.json');
    expect(JSON.parse(JSON.stringify(resultOf(archive)))).toMatchObject(before);
    expect(await reportOf(archive)).toContain(before.digest);
  });

  test('an output folder is verified, and is written over without a file mistaken for the user’s', async () => {
    const out = scratchFolder();
    cpSync(stored('whole-folder'), out, { recursive: true });
    const { digest } = saved('whole-folder/result.json');
    expect(await json('verify', out)).toMatchObject({ matches: true, digest, unchecked: [] });
    await json('run', 'examples/nmrf/run.yaml', '--out', out);
    expect(readdirSync(out).filter((name) => /kept|^proxy\.json|^tail-/.test(name))).toEqual([]);
  });

  test('a fitted proxy gives the values that it gave', async () => {
    const values = await json('proxy', 'apply', stored('fitted-proxy'), 'examples/proxy/months.csv');
    expect(values).toMatchObject(saved('proxy-values.json'));
  });

  test("a run's proxy gives back the run's own tail", async () => {
    const tail = stored('whole-folder/tail-scenarios.csv');
    const { values } = await json('proxy', 'apply', stored('whole-folder'), tail);
    const [, ...rows] = readFileSync(tail, 'utf8').trim().split('\n');
    expect(values.map(({ ownFunds }) => ownFunds)).toEqual(rows.map((row) => Number(row.split(',')[2])));
  });

  test.skipIf(withoutRedis)('a run and a schedule in Redis are shown and fetched as they were', async () => {
    const { run, schedule, keys } = saved('cluster.json');
    const cluster = await newCluster({ script: await cliScript() });
    await fill(await cluster.addRedis(), keys);
    const { client } = await cluster.add('coordinator');
    expect(await client.get(run.id)).toMatchObject(run);
    expect(resultOf(await client.fetch(run.id)).digest).toBe(run.digest);
    // Its slots come due as time passes.
    const { name, timing, inputs, createdAt } = schedule;
    expect(await client.schedules.get(name)).toMatchObject({ name, timing, inputs, createdAt });
  });
});
