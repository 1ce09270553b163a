import { describe, expect, test } from 'vitest';
import { start } from '../support/product.ts';
import { startProxy, until, withoutRedis } from '../support/redis.ts';
import { digestFor } from './fixture/chain.ts';
import { fixtureRun, fixtureScript, LONG_LEASE, newCluster } from './fixture/index.ts';

const rounds = [7, 1, 40];

describe.skipIf(withoutRedis)('a run goes on to the same digest', () => {
  test.each(['worker', 'aggregator', 'coordinator'])(
    'when its %s is killed halfway and started again',
    async (role) => {
      const cluster = await (await newCluster()).addAll({ worker: role === 'worker' ? [] : LONG_LEASE });
      const run = await fixtureRun({ rounds, holdFrom: 20, partialBytes: 100_000 }).submitTo(cluster.client);
      await run.held();
      await cluster[role].kill();
      run.release();
      const successor = await (role === 'worker' ? cluster.add(role, LONG_LEASE) : cluster[role].start());
      await run.expectUndisturbed(cluster);
      if (role === 'worker') expect(run.tries().filter((pid) => pid === successor.child.pid)).toHaveLength(20);
      else expect(run.tries()).toHaveLength(48);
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
    await until(() => first.every((service) => service.entries('lost the lease')[0]?.level === 'warn'));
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
    await cluster.add('worker', LONG_LEASE);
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
    const watcher = start(cluster.script, ['watch', seen[0].id, '--server', cluster.server]);
    await until(() => watcher.stderr.includes(seen[0].id));
    expect(await cluster.coordinator.kill('SIGTERM')).toBe(0);
    await until(() => watcher.stderr.includes('trying again'));
    await cluster.coordinator.start();
    run.release();
    expect((await waiting).provenance).toMatchObject({
      executor: 'cluster',
      runId: seen[0].id,
      submitter: 'anonymous',
    });
    expect([seen.at(-1).digest, (await waiting).digest]).toEqual(Array(2).fill(digestFor({ rounds })));
    const { code, stderr } = await watcher.ended;
    expect([code, stderr.match(/^no answer from .*; trying again$/gm).length]).toEqual([0, 1]);
  });
});

describe.skipIf(withoutRedis)('a worker that gets SIGTERM', () => {
  test('finishes the batch that it has, takes no other, and leaves the registry', async () => {
    const cluster = await (await newCluster()).addAll({ worker: LONG_LEASE });
    const run = await fixtureRun({ rounds: [10], holdFrom: 3 }).submitTo(cluster.client);
    await run.held();
    const ended = cluster.worker.kill('SIGTERM');
    await until(() => cluster.worker.entries('stopping').length);
    run.release();
    expect(await ended).toBe(0);
    expect((await cluster.client.get(run.id)).progress.batchesDone).toBe(4);
    expect(await cluster.client.workers()).toEqual([]);
  });

  test('gives up a batch at the deadline, and that does not count against it, even if it was a suspect', async () => {
    const cluster = await newCluster();
    await cluster.addRedis();
    await Promise.all([cluster.add('coordinator'), cluster.add('aggregator')]);
    const run = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(cluster.client);
    const job = `{tailgrid}:batches-one:b-${run.id}-0-0`;
    await until(() => cluster.redis.call('EXISTS', job));
    // BullMQ's count of stalls.
    await cluster.redis.call('HSET', job, 'stc', 2);
    const worker = await cluster.add('worker', ['--drain', '100ms', ...LONG_LEASE]);
    await run.held();
    const setbacks = () => cluster.redis.call('HGETALL', `{tailgrid}:run:${run.id}:setbacks`);
    expect(await setbacks()).toEqual(['alone0', '1']);
    expect(await worker.kill('SIGTERM')).toBe(0);
    expect(await setbacks()).toEqual([]);
    run.release();
    await worker.start();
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

test.skipIf(withoutRedis)('a run ends although its study blocks each coordinator for several leases', async () => {
  const cluster = await (await newCluster({ flags: ['--lease', '500ms'] })).addAll();
  await cluster.add('coordinator');
  const run = await fixtureRun({ rounds: [3, 3], stallMs: 2000 }).submitTo(cluster.client);
  await run.expectUndisturbed(cluster);
});

test.skipIf(withoutRedis)('a submission whose answer is lost is repeated, and starts one run', async () => {
  const cluster = await newCluster();
  await cluster.addRedis();
  const coordinator = await cluster.add('coordinator');
  const proxy = cluster.own(await startProxy(Number(coordinator.server.split(':')[1])));
  const client = cluster.clientOf({ server: new URL(proxy.url).host });
  await client.list();
  proxy.loseReplies();
  const submitting = client.submit(fixtureRun({ rounds }).submission);
  const { runId } = await until(() => coordinator.entries('accepted a run')[0]);
  proxy.cut();
  expect((await submitting).id).toBe(runId);
  expect(await client.list()).toHaveLength(1);
});
