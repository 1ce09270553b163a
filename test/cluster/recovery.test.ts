import { describe, expect, test } from 'vitest';
import { until, withoutRedis } from '../support/redis.ts';
import { digestFor } from './fixture/chain.ts';
import { fixtureRun, fixtureScript, newCluster } from './fixture/index.ts';

const rounds = [7, 1, 40];

describe.skipIf(withoutRedis)('a run goes on to the same digest', () => {
  test.each(['worker', 'aggregator', 'coordinator'])(
    'when its %s is killed halfway and started again',
    async (role) => {
      const cluster = await (await newCluster()).addAll();
      const run = await fixtureRun({ rounds, holdFrom: 20, partialBytes: 100_000 }).submitTo(cluster.client);
      await run.held();
      await cluster[role].kill();
      run.release();
      await cluster[role].start();
      await run.expectUndisturbed(cluster);
      expect(run.tries()).toHaveLength(role === 'worker' ? 49 : 48);
    },
  );

  test('when the coordinator dies with batches admitted and not yet queued', async () => {
    const cluster = await newCluster();
    await cluster.addRedis();
    const [coordinator] = await Promise.all([cluster.add('coordinator'), cluster.add('aggregator')]);
    const run = await fixtureRun({ rounds }).submitTo(cluster.client);
    const queued = () => cluster.redis.call('KEYS', '{tailgrid}:batches-one:b-*');
    await until(async () => (await queued()).length === 2);
    await coordinator.kill();
    await cluster.redis.call('DEL', ...(await queued()), '{tailgrid}:batches-one:prioritized');
    await Promise.all([coordinator.start(), cluster.add('worker')]);
    await run.expectUndisturbed(cluster);
  });

  test('when the coordinator and the aggregator that hold it freeze, are replaced, and wake again', async () => {
    const cluster = await (await newCluster()).addAll();
    const run = await fixtureRun({ rounds, holdFrom: 20 }).submitTo(cluster.client);
    await run.held();
    const [second] = await Promise.all([cluster.add('coordinator'), cluster.add('aggregator')]);
    const holders = () => cluster.redis.call('HMGET', `{tailgrid}:run:${run.id}`, 'coordinator', 'aggregator');
    const first = [cluster.coordinator, cluster.aggregator];
    for (const { child } of first) child.kill('SIGSTOP');
    await until(async () => (await holders()).every((id, i) => id !== first[i].entries('ready')[0].service));
    for (const { child } of first) child.kill('SIGCONT');
    run.release();
    await run.expectUndisturbed(cluster, second.client);
    await run.expectUndisturbed(cluster, cluster.coordinator.client);
  });

  test('when a frozen worker wakes with a batch that another has since done', async () => {
    const cluster = await (await newCluster()).addAll({ worker: ['--log-level', 'debug'] });
    const run = await fixtureRun({ rounds: [3], holdFrom: 0 }).submitTo(cluster.client);
    await run.held();
    await Promise.all([cluster.aggregator.kill(), cluster.worker.child.kill('SIGSTOP')]);
    run.release();
    await cluster.add('worker');
    await cluster.statusWhen(run.id, ({ progress }) => progress.batchesDone === 3);
    cluster.worker.child.kill('SIGCONT');
    await until(() => cluster.worker.entries('evaluated a batch')[0] ?? cluster.worker.entries('left a batch')[0]);
    await cluster.aggregator.start();
    await run.expectUndisturbed(cluster);
    expect(run.tries(0)).toHaveLength(2);
  });

  test('for a client that is waiting when its coordinator is stopped and started again', async () => {
    const cluster = await (await newCluster()).addAll();
    const run = fixtureRun({ rounds, holdFrom: 20 });
    const seen = [];
    const waiting = cluster.client.run(run.submission, { onStatus: (status) => seen.push(status) });
    await until(() => seen.some(({ progress }) => progress.estimate?.value === 28));
    expect(await cluster.coordinator.kill('SIGTERM')).toBe(0);
    await cluster.coordinator.start();
    run.release();
    expect((await waiting).provenance).toMatchObject({
      executor: 'cluster',
      runId: seen[0].id,
      submitter: 'anonymous',
    });
    expect(seen.at(-1).digest).toBe(digestFor({ rounds }));
  });
});

describe.skipIf(withoutRedis)('a worker that gets SIGTERM', () => {
  test('finishes the batch that it has, takes no other, and leaves the registry', async () => {
    const cluster = await (await newCluster()).addAll();
    const run = await fixtureRun({ rounds: [10], holdFrom: 3 }).submitTo(cluster.client);
    await run.held();
    const ended = cluster.worker.kill('SIGTERM');
    await until(() => cluster.worker.entries('stopping').length);
    run.release();
    expect(await ended).toBe(0);
    expect((await cluster.client.get(run.id)).progress.batchesDone).toBe(4);
    expect(await cluster.client.workers()).toEqual([]);
  });

  test('gives up a batch at the deadline, and that does not count against the batch', async () => {
    const cluster = await (await newCluster()).addAll({ worker: ['--drain', '100ms'] });
    const run = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(cluster.client);
    await run.held();
    expect(await cluster.worker.kill('SIGTERM')).toBe(0);
    expect(await cluster.redis.call('EXISTS', `{tailgrid}:run:${run.id}:setbacks`)).toBe(0);
    run.release();
    await cluster.worker.start();
    await run.expectUndisturbed(cluster);
  });
});

test.skipIf(withoutRedis)(
  'services of another engine version leave a run alone, and say what it waits for',
  async () => {
    const cluster = await newCluster();
    await cluster.addRedis();
    const later = { script: await fixtureScript('two') };
    const [old, current] = await Promise.all([
      cluster.add('coordinator'),
      ...['coordinator', 'worker', 'aggregator'].map((role) => cluster.add(role, [], later)),
    ]);
    const run = await fixtureRun({ rounds }).submitTo(old.client);
    await cluster.statusWhen(run.id, ({ progress }) => progress.rounds === 1, old.client);
    await old.kill('SIGTERM');
    await (await fixtureRun({ rounds }).submitTo(current.client)).expectUndisturbed(cluster, current.client);

    const waiting = await cluster.statusWhen(run.id, ({ waitingFor }) => waitingFor.length === 3, current.client);
    expect(waiting.waitingFor).toEqual(
      ['a coordinator', 'a worker', 'an aggregator'].map((who) => `${who} of engine version one`),
    );
    expect(run.tries()).toEqual([]);

    await Promise.all([old.start(), cluster.add('worker'), cluster.add('aggregator')]);
    await run.expectUndisturbed(cluster, current.client);
  },
);
