import { writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/product.ts';
import { until, withoutRedis } from '../support/redis.ts';
import { fixtureRun, LONG_LEASE, lastingCluster, newCluster } from './fixture/index.ts';

const blamed = ({ worker }) => ` (${worker.entries('ready')[0].service} on ${hostname()})`;

describe.skipIf(withoutRedis)('on a worker that lives', () => {
  let cluster;
  beforeAll(async () => {
    cluster = await lastingCluster({ flags: ['--lease', '2s'] });
    await cluster.addAll({ worker: ['--threads', '2', ...LONG_LEASE] });
  });
  afterAll(() => cluster.close());

  test.each([
    ['throw', 3, 'batch 5 of round 1 (link) failed 3 times: the disk is on fire'],
    ['exit', 3, 'batch 5 of round 1 (link) failed 3 times: a thread exited with code 7'],
    ['nan', 1, 'scenario 17 gave NaN'],
    ['fold', 1, 'this will not fold'],
    ['study', 1, 'the study gave up'],
  ])('the fault "%s" fails its run at try %i, with the cause, and no other run', async (kind, tries, cause) => {
    const failure = ['fold', 'study'].includes(kind) ? cause : cause + blamed(cluster);
    const bad = await fixtureRun({ rounds: [2, 8], fault: { kind, batch: 5 } }).submitTo(cluster.client);
    const good = await fixtureRun({ rounds: [10, 10] }).submitTo(cluster.client);
    expect(await cluster.ended(bad.id)).toMatchObject({ state: 'failed', failure });
    expect(bad.tries(5)).toHaveLength(tries);
    await good.expectUndisturbed(cluster);
  });

  test('a failed run is resumed without redoing what it had done', async () => {
    const mended = join(scratchFolder(), 'mended');
    const run = fixtureRun({ rounds: [4, 8], fault: { kind: 'nan', batch: 7, unless: mended }, holdFrom: 7 });
    await run.submitTo(cluster.client);
    await cluster.statusWhen(run.id, ({ progress }) => progress.workDone === 11);
    run.release();
    expect((await cluster.ended(run.id)).state).toBe('failed');
    writeFileSync(mended, '');
    const resumed = await cluster.client.resume(run.id);
    expect([resumed.failure, resumed.state]).toEqual([undefined, expect.stringMatching(/running|succeeded/)]);
    await run.expectUndisturbed(cluster);
    expect(run.tries()).toHaveLength(13);
  });

  test('a batch has its lock renewed while it lasts, and is evaluated once', async () => {
    const run = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(cluster.client);
    await run.held();
    const lock = `{tailgrid}:batches-one:b-${run.id}-0-0:lock`;
    let left = Infinity;
    await until(async () => {
      const before = left;
      left = await cluster.redis.call('PTTL', lock);
      return left > before;
    });
    run.release();
    await run.expectUndisturbed(cluster);
    expect(run.tries()).toHaveLength(1);
  });
});

test.skipIf(withoutRedis)('a batch that never ends fails its run', async () => {
  const cluster = await (await newCluster()).addAll({ worker: ['--batch-timeout', '300ms', ...LONG_LEASE] });
  const run = await fixtureRun({ rounds: [1], fault: { kind: 'hang', batch: 0 } }).submitTo(cluster.client);
  expect((await cluster.ended(run.id)).failure).toBe(
    `batch 0 of round 0 (link) failed 3 times: it took over 0.3 s${blamed(cluster)}`,
  );
});

test.skipIf(withoutRedis)('a batch that kills its workers fails its run, and not a run that shared them', async () => {
  const cluster = await (await newCluster()).addAll({ worker: ['--threads', '2'] });
  const innocent = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(cluster.client);
  await innocent.held();
  const fatal = await fixtureRun({ rounds: [1], batchMs: 300, fault: { kind: 'kill', batch: 0 } }).submitTo(
    cluster.client,
  );

  let deaths = 0;
  await until(async () => {
    if (!cluster.worker.alive) {
      // The innocent batch goes down with the first two, which makes it a suspect as well.
      if (++deaths === 2) innocent.release();
      await cluster.worker.start();
    }
    // A busy machine can make it one sooner, and it would then hold the worker to itself for ever.
    if (await cluster.redis.call('EXISTS', `{tailgrid}:run:${innocent.id}:setbacks`)) innocent.release();
    return (await cluster.client.get(fatal.id)).state !== 'running';
  });
  expect((await cluster.client.get(fatal.id)).failure).toMatch(/^batch 0 of round 0 \(link\) killed its worker/);
  expect(deaths).toBeLessThanOrEqual(4);
  await innocent.expectUndisturbed(cluster);
  expect(innocent.tries().length).toBeGreaterThan(1);
});
