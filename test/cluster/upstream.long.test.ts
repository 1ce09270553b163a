import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cliScript, json, root, scratchFolder, tailgrid } from '../support/product.ts';
import { PYTHON, stubsFor, withoutPython } from '../support/python.ts';
import { freePort, withoutRedis } from '../support/redis.ts';
import { lastingCluster } from './fixture/index.ts';

const execute = promisify(execFile);

const folder = scratchFolder();
const runFile = join(folder, 'run.yaml');
writeFileSync(
  runFile,
  'study: capital\nseed: 1\nmodel: {name: guarantee}\nmethod: {name: full, primaries: 2000, secondaries: 200}\n',
);

let local;
beforeAll(async () => {
  local = await json('run', runFile, '--threads', '1');
});

test('estimate accounts for the projections that the run makes', async () => {
  const { rounds, unreached, cpuSeconds, durations } = await json('estimate', runFile, '--cores', '1,8');
  expect(rounds.reduce((sum, { work }) => sum + work, unreached.work)).toBe(local.projections);
  expect(durations.map(({ cores }) => cores)).toEqual([1, 8]);
  expect(durations[0].seconds).toBeCloseTo(cpuSeconds, 6);
  expect(durations[1].seconds).toBeLessThan(cpuSeconds);
});

describe.skipIf(withoutRedis)('on a cluster', () => {
  let cluster;
  beforeAll(async () => {
    cluster = await (await lastingCluster({ script: await cliScript(), flags: [] })).addAll();
  });
  afterAll(() => cluster.close());

  test.skipIf(withoutPython)('the Python example, built as it says, gets the figures of a local run', async () => {
    const example = 'examples/python/submit.py';
    const stubs = await stubsFor(example);
    const options = { cwd: root, env: { PYTHONPATH: stubs } };
    const { stdout } = await execute(PYTHON, [example, cluster.server, '--key', 'demo'], options);
    expect(JSON.parse(stdout)).toMatchObject({ scr: local.scr, digest: local.digest });
  });

  test('the cron example writes the result of the day in silence, and is loud about bad input', async () => {
    const [bin, results] = [scratchFolder(), scratchFolder()];
    writeFileSync(join(bin, 'tailgrid'), `#!/bin/sh\nexec "${process.execPath}" "${await cliScript()}" "$@"\n`, {
      mode: 0o755,
    });
    const env = { PATH: `${bin}:/usr/bin:/bin`, TAILGRID_SERVER: cluster.server };
    const daily = (file) => execute(join(root, 'examples/cron/daily-run.sh'), [file, results], { env });
    expect(await daily(runFile)).toEqual({ stdout: '', stderr: '' });
    const [day] = readdirSync(results);
    expect(JSON.parse(readFileSync(join(results, day, 'result.json'), 'utf8')).digest).toBe(local.digest);
    await expect(daily('absent.yaml')).rejects.toMatchObject({
      code: 2,
      stderr: expect.stringContaining('absent.yaml'),
    });
  });

  test('the schedule commands change what they are given, and keep the rest', async () => {
    const server = ['--server', cluster.server];
    const timing = ['--business-day', '12', '--at', '06:30', '--time-zone', 'Europe/Paris'];
    const holidays = ['--holidays', 'examples/schedules/holidays.csv'];
    const created = await json(
      'schedule',
      'create',
      'scr',
      runFile,
      ...timing,
      ...holidays,
      '--missed-slots',
      'report',
      ...server,
    );
    const updated = await json(
      'schedule',
      'update',
      'scr',
      runFile,
      '--set',
      'seed=2',
      '--business-day',
      '10',
      ...server,
    );
    expect(updated).toMatchObject({
      missedSlots: 'report',
      timing: { afterQuarterEnd: { ...created.timing.afterQuarterEnd, businessDay: 10 }, timeZone: 'Europe/Paris' },
    });
    expect(updated.inputs.hash).not.toBe(created.inputs.hash);

    const schedule = (...args) => tailgrid(['schedule', ...args, ...server]);
    const [preview, list, show, zoneless] = await Promise.all([
      schedule('preview', 'scr', '--after', '2028-02-01T00:00:00Z'),
      schedule('list'),
      schedule('show', 'scr', '--json'),
      schedule('preview', '--cron', '0 6 * * *'),
    ]);
    // The tenth weekday of April 2028 is Good Friday.
    expect(preview.stdout).toMatch(
      /^Tue 2028-04-18 06:30 GMT\+2 +2028-04-18T04:30[\s\S]*no holiday is listed for 2029/m,
    );
    expect(list.stdout).toMatch(/^scr +business day 10 after quarter end, 06:30 in Europe\/Paris, 12 holidays/m);
    expect(JSON.parse(show.stdout)).toEqual(updated);
    expect(zoneless).toMatchObject({ code: 2, stderr: expect.stringContaining('--time-zone') });
    expect((await schedule('delete', 'scr')).code).toBe(0);
    expect(await cluster.client.schedules.list()).toEqual([]);
  });

  test('doctor exits 0 for a sound cluster, 1 for a Redis that could lose a run, and 3 for none', async () => {
    const careless = await cluster.addRedis(['appendonly no', 'maxmemory-policy allkeys-lru']);
    const [sound, unsound, absent] = await Promise.all([
      json('doctor', '--redis', cluster.url),
      tailgrid(['doctor', '--redis', careless.url]),
      tailgrid(['doctor', '--redis', `redis://127.0.0.1:${await freePort()}`]),
    ]);
    expect(sound).toMatchObject({
      sound: true,
      redis: { evictionPolicy: 'noeviction', appendOnly: true },
      engines: [{ services: { coordinator: 1, worker: 1, aggregator: 1 } }],
      findings: [],
    });
    expect(unsound).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/error: .*allkeys-lru\nerror: .*appendonly off/),
    });
    expect(absent.code).toBe(3);
  });

  test('a database that Redis lacks is refused, not replaced by the first', async () => {
    expect(await tailgrid(['doctor', '--redis', `${cluster.url}/99`])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('has no database 99'),
    });
  });
});
