import { Redis } from 'ioredis';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { BatchLedger, createLogger, joinCluster, RunStore, workOnRuns } from '../../packages/queue/src/index.ts';
import { LeasedRun } from '../../packages/queue/src/leased-run.ts';
import { scratchFolder } from '../support/product.ts';
import { RedisServer, until, withoutRedis } from '../support/redis.ts';
import { submissionOf } from './fixture/chain.ts';

// The atomic steps, called by hand in the orders that crashes and races would bring about only now and then.
describe.skipIf(withoutRedis)('the steps in Redis', () => {
  const bytes = new Uint8Array([1]);
  const wide = { pending: 100, unfolded: 100 };
  const interrupted = { name: 'Interrupted' };
  const recordAt = (folded) => ({ task: 'link', batches: 4, folded, total: bytes, fingerprints: bytes });
  let server, redis, store, runId, coordinator, aggregator;

  const submit = async () => {
    const details = { submitter: 'ann', priority: 'RUN_PRIORITY_NORMAL', workPlanned: 4, workUnit: 'links' };
    return (await store.submit(submissionOf({}), details)).run.id;
  };
  const leaseTo = async (role, id) => {
    await redis.hset(`{tailgrid}:run:${runId}`, role, id);
    return new LeasedRun({ redis, role, id }, runId, new AbortController().signal);
  };
  const batch = (index, round = 0) => new BatchLedger(redis, { runId, round, index, work: 1 });

  beforeAll(async () => {
    server = await RedisServer.start(scratchFolder());
    redis = new Redis(server.url);
    store = new RunStore(redis, { mostRuns: 100, keepMs: 600_000 });
  });
  afterAll(() => {
    redis.disconnect();
    return server.kill();
  });
  beforeEach(async () => {
    await redis.flushall();
    runId = await submit();
    [coordinator, aggregator] = [await leaseTo('coordinator', 'c1'), await leaseTo('aggregator', 'a1')];
    await coordinator.openRound(0, 'first', recordAt(0));
  });

  test('whoever has lost a lease can change nothing in a run under way', async () => {
    await coordinator.admit(0, { ...wide, pending: 1 });
    await batch(0).store(bytes);
    await Promise.all([leaseTo('coordinator', 'c2'), leaseTo('aggregator', 'a2')]);
    const before = await redis.hgetall(`{tailgrid}:run:${runId}`);
    for (const step of [
      () => coordinator.admit(0, wide),
      () => coordinator.fail('late'),
      () => aggregator.checkpoint(0, recordAt(1)),
      () => aggregator.publishEstimate({ name: 'x', value: 1 }),
    ]) {
      await expect(step()).rejects.toMatchObject(interrupted);
    }
    expect(await redis.hgetall(`{tailgrid}:run:${runId}`)).toEqual(before);
  });

  test('a coordinator that has the result may store it although its lease has moved, and the first stands', async () => {
    const successor = await leaseTo('coordinator', 'c2');
    await coordinator.succeed(bytes, 'first');
    await expect(successor.succeed(bytes, 'second')).rejects.toMatchObject(interrupted);
    expect(await store.cancel(runId)).toMatchObject({ state: 'RUN_STATE_SUCCEEDED', digest: 'first' });
  });

  test('a cancelled run takes no result and cannot succeed', async () => {
    await coordinator.admit(0, wide);
    await store.cancel(runId);
    expect(await batch(0).store(bytes)).toBe(false);
    await expect(coordinator.succeed(bytes, 'digest')).rejects.toMatchObject(interrupted);
    expect((await store.get(runId)).state).toBe('RUN_STATE_CANCELLED');
  });

  test('a result is stored once, and only for a pending batch of the round under way', async () => {
    await coordinator.admit(0, { ...wide, pending: 2 });
    const stored = [];
    for (const ledger of [batch(0, 1), batch(2), batch(0), batch(0)]) stored.push(await ledger.store(bytes));
    expect(stored).toEqual([false, false, true, false]);
    expect((await store.get(runId)).progress).toMatchObject({ workDone: 1, batchesDone: 1 });
  });

  test('batches are admitted no further than the window, nor too far ahead of the fold', async () => {
    const window = { pending: 2, unfolded: 3 };
    expect(await coordinator.admit(0, window)).toEqual([0, 1]);
    expect(await coordinator.admit(0, window)).toEqual([]);
    await Promise.all([batch(0).store(bytes), batch(1).store(bytes)]);
    expect(await coordinator.admit(0, window)).toEqual([2]);
    await aggregator.collect({ round: 0, folded: 0 });
    expect(await coordinator.admit(0, window)).toEqual([3]);
  });

  test('a service that is ahead of what Redis holds is refused', async () => {
    await coordinator.admit(0, wide);
    await batch(1).store(bytes);
    await expect(aggregator.collect({ round: 0, folded: 1 })).rejects.toMatchObject(interrupted);
    await expect(aggregator.checkpoint(0, recordAt(2))).rejects.toMatchObject(interrupted);
    await expect(coordinator.openRound(1, 'second', recordAt(0))).rejects.toMatchObject(interrupted);
    await expect(coordinator.admit(1, wide)).rejects.toMatchObject(interrupted);
  });

  test('pages hold each run of a state once, the newest first', async () => {
    const cancelled = [];
    for (let i = 0; i < 15; i++) {
      const id = await submit();
      if (i % 3 === 0) cancelled.unshift((await store.cancel(id)).id);
    }
    const pages = [];
    let before;
    do {
      const { runs, next } = await store.list({ state: 'RUN_STATE_CANCELLED', size: 2, before });
      pages.push(runs.map(({ id }) => id));
      before = next;
    } while (before);
    expect(pages).toEqual([cancelled.slice(0, 2), cancelled.slice(2, 4), cancelled.slice(4)]);
  });

  test('a run has one holder at a time, and one that stops hands it over without waiting for its lease', async () => {
    await redis.hdel(`{tailgrid}:run:${runId}`, 'aggregator');
    const holders = [];
    const join = async (name) => {
      const options = { redis: { url: server.url }, log: createLogger('silent'), leaseMs: 3_600_000 };
      const member = await joinCluster('aggregator', options);
      const service = workOnRuns(member, ({ id, signal }) => {
        holders.push(`${name} ${id === runId ? 'first' : 'other'}`);
        return new Promise((resolve) => signal.addEventListener('abort', resolve));
      });
      onTestFinished(() => service.stop().then(member.leave));
      return service;
    };
    const ann = await join('ann');
    await until(() => holders.length === 1);
    await join('bob');
    await submit();
    await until(() => holders.length === 2);
    expect(holders).not.toContain('bob first');
    await ann.stop();
    await until(() => holders.includes('bob first'));
  });
});
