import { cpSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { built } from '../support/product.ts';
import { until, withoutRedis } from '../support/redis.ts';
import { fixtureRun, fixtureScript, newCluster } from './fixture/index.ts';

test.skipIf(withoutRedis)('a worker whose files are replaced under it exits, and costs no batch a try', async () => {
  const cluster = await newCluster();
  await cluster.addRedis();
  const dist = await built({ cli: 'test/cluster/fixture/cli.ts', thread: 'test/cluster/fixture/thread.ts' }, 'one');
  const [worker] = await Promise.all([
    cluster.add('worker', [], { script: join(dist, 'cli.js') }),
    cluster.add('coordinator'),
    cluster.add('aggregator'),
  ]);
  const run = await fixtureRun({ rounds: [3], holdFrom: 0 }).submitTo(cluster.client);
  await run.held();
  cpSync(dirname(await fixtureScript('two')), dist, { recursive: true });
  // A cancellation ends the thread, so the next batch needs a new one.
  await cluster.client.cancel(run.id);
  await until(() => worker.entries('left a batch')[0]);
  run.release();
  await cluster.client.resume(run.id);

  expect(await worker.ended).toBe(1);
  expect(worker.log).toContain('error: a thread cannot start: the installed engine version is now two');
  expect(run.tries()).toHaveLength(1);
  expect(await cluster.redis.call('EXISTS', `{tailgrid}:run:${run.id}:setbacks`)).toBe(0);

  rmSync(join(dist, 'thread.js'));
  await expect(worker.start()).rejects.toThrow('a thread cannot start: Cannot find module');
  await cluster.add('worker');
  await run.expectUndisturbed(cluster);
});

test.skipIf(withoutRedis)("a retired version's queue is removed once it has no running run", async () => {
  const cluster = await newCluster({ flags: ['--lease', '300ms'] });
  await cluster.addRedis();
  const [old, worker, current] = await Promise.all([
    cluster.add('coordinator'),
    cluster.add('worker'),
    cluster.add('coordinator', ['--keep', '1s'], { script: await fixtureScript('two') }),
  ]);
  const keys = () => cluster.redis.call('KEYS', '{tailgrid}:batches-one:*');
  const run = await fixtureRun({ rounds: [9], holdFrom: 1 }).submitTo(old.client);
  await run.held();
  await Promise.all([old.kill(), worker.kill()]);
  await cluster.redis.call('ZADD', '{tailgrid}:versions', 0, 'one', 0, 'idle');
  await until(async () => (await cluster.redis.call('ZSCORE', '{tailgrid}:versions', 'idle')) === null);
  expect(await keys()).toContain(`{tailgrid}:batches-one:b-${run.id}-0-1`);

  await current.client.cancel(run.id);
  await until(async () => (await keys()).length === 0);
  run.release();
  await current.client.resume(run.id);
  await Promise.all([old.start(), worker.start(), cluster.add('aggregator')]);
  await run.expectUndisturbed(cluster);
});
