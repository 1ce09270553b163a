import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Client, credentials } from '@grpc/grpc-js';
import { Queue } from 'bullmq';
import { service as health } from 'grpc-health-check';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/product.ts';
import { freePort, startProxy, until, withoutRedis } from '../support/redis.ts';
import { digestFor } from './fixture/chain.ts';
import { command, fixtureRun, newCluster } from './fixture/index.ts';

const rounds = [7, 1, 40];

function healthOf({ server }) {
  const { path, requestSerialize, responseDeserialize } = health.Check;
  const client = new Client(server, credentials.createInsecure());
  return new Promise((resolve) =>
    client.makeUnaryRequest(path, requestSerialize, responseDeserialize, { service: '' }, (_, reply) =>
      resolve(reply?.status),
    ),
  ).finally(() => client.close());
}

/** Returns a way to put Redis back as it is now, as a power cut or a fail-over to a lagging replica would. */
function snapshot(redis) {
  const copy = scratchFolder();
  cpSync(redis.folder, copy, { recursive: true });
  return async () => {
    await redis.kill();
    rmSync(join(redis.folder, 'appendonlydir'), { recursive: true, force: true });
    cpSync(copy, redis.folder, { recursive: true });
    await redis.start();
  };
}

describe.skipIf(withoutRedis)('a run goes on to the same digest', () => {
  test('when Redis restarts; meanwhile health is bad and calls fail at once', async () => {
    const cluster = await (await newCluster()).addAll();
    const run = await fixtureRun({ rounds, holdFrom: 20 }).submitTo(cluster.client);
    await run.held();
    expect(await healthOf(cluster)).toBe('SERVING');
    await cluster.redis.kill();
    run.release();
    await until(async () => (await healthOf(cluster)) === 'NOT_SERVING');
    await expect(cluster.client.get(run.id)).rejects.toMatchObject({ name: 'ServerUnreachable' });
    await cluster.redis.start();
    await run.expectUndisturbed(cluster);
    expect(await healthOf(cluster)).toBe('SERVING');
  });

  test('when Redis is full for a while; meanwhile health is bad, and the run and new submissions say why', async () => {
    const cluster = await (await newCluster()).addAll();
    const run = await fixtureRun({ rounds, holdFrom: 20 }).submitTo(cluster.client);
    await run.held();
    await cluster.redis.call('CONFIG', 'SET', 'maxmemory', '1');
    run.release();
    await until(async () => (await healthOf(cluster)) === 'NOT_SERVING');
    expect((await cluster.client.get(run.id)).waitingFor).toEqual(['Redis, which is out of memory (OOM)']);
    await expect(cluster.client.submit(run.submission, { patienceMs: 0 })).rejects.toThrow('Redis is out of memory');
    await cluster.redis.call('CONFIG', 'SET', 'maxmemory', '0');
    await run.expectUndisturbed(cluster);
    await until(async () => (await healthOf(cluster)) === 'SERVING');
  });

  test('when Redis loses whole rounds, and then the whole run, under services that remember them', async () => {
    const cluster = await newCluster({ flags: ['--lease', '2s'] });
    await cluster.addRedis();
    await Promise.all([cluster.add('coordinator'), cluster.add('aggregator')]);
    const backToNothing = snapshot(cluster.redis);
    const run = fixtureRun({ rounds, holdFrom: 20, partialBytes: 100_000 });
    const seen = [];
    const waiting = cluster.client.run(run.submission, { onStatus: (status) => seen.push(status) });
    await until(() => seen.at(-1)?.progress.rounds === 1);
    const backToFirstRound = snapshot(cluster.redis);
    await cluster.add('worker');

    for (const [setback, rollBack] of [backToFirstRound, backToNothing].entries()) {
      await until(() => run.tries(19).length > setback && run.tries(20).length > setback);
      await rollBack();
    }
    await until(() => run.tries(19).length > 2);
    run.release();
    await waiting;
    expect(seen.at(-1)).toMatchObject({ digest: digestFor({ rounds }), progress: { workDone: 48 } });
    expect(seen.at(-1).id).not.toBe(seen[0].id);
  });

  test('when Sentinel fails over to a replica', async () => {
    const cluster = await newCluster();
    const locked = ['requirepass hunter2', 'masterauth hunter2'];
    const master = await cluster.addRedis(locked);
    const replica = await cluster.addRedis([...locked, `replicaof 127.0.0.1 ${master.port}`]);
    await until(async () => (await replica.call('INFO')).includes('master_link_status:up'));
    const watching = [`sentinel monitor main 127.0.0.1 ${master.port} 1`, 'sentinel down-after-milliseconds main 1500'];
    const sentinel = await cluster.addRedis(
      [...watching, 'sentinel failover-timeout main 2000', 'sentinel auth-pass main hunter2'],
      ['--sentinel'],
    );
    cluster.url = `redis+sentinel://:hunter2@127.0.0.1:${await freePort()},127.0.0.1:${sentinel.port}/main`;
    await cluster.addAll();
    const run = await fixtureRun({ rounds, holdFrom: 20 }).submitTo(cluster.client);
    await run.held();
    await until(() => replica.call('EXISTS', `{tailgrid}:run:${run.id}`));
    await until(async () => (await sentinel.call('SENTINEL', 'REPLICAS', 'main')).flat().includes('ok'));
    await master.kill();
    run.release();
    await run.expectUndisturbed(cluster);
    expect((await replica.call('ROLE'))[0]).toBe('master');
  });

  test('when every connection is cut, again and again', async () => {
    const cluster = await newCluster();
    const proxy = cluster.own(await startProxy((await cluster.addRedis()).port));
    cluster.url = proxy.url;
    await cluster.addAll();
    const run = await fixtureRun({ rounds: [20, 20, 20], batchMs: 10 }).submitTo(cluster.client);
    for (const begun of [5, 20, 41]) {
      await until(() => run.tries().length >= begun);
      proxy.cut();
    }
    await run.expectUndisturbed(cluster);
  });

  test('when a worker is handed no batches although some are waiting: it says so, and connects afresh', async () => {
    const cluster = await (await newCluster({ flags: ['--lease', '500ms'] })).addAll();
    const connection = new Redis(cluster.url);
    const queue = new Queue('batches-one', { connection, prefix: '{tailgrid}' });
    const listeners = async () => (await connection.client('LIST')).match(/^id=\d+(?= .* cmd=bzpopmin)/gm) ?? [];
    const [first] = await until(async () => {
      const ids = await listeners();
      return ids.length > 0 && ids;
    });
    await queue.pause();
    const run = await fixtureRun({ rounds }).submitTo(cluster.client);
    await until(() => cluster.worker.log.includes('batches are waiting and none arrives'));
    await until(async () => (await listeners()).some((id) => id !== first));
    await queue.resume();
    connection.disconnect();
    await run.expectUndisturbed(cluster);
  });
});

describe.skipIf(withoutRedis)('a service does not start', () => {
  test('on a Redis that may evict keys', async () => {
    const redis = await (await newCluster()).addRedis(['maxmemory-policy allkeys-lru']);
    const { code, stderr } = await command(['worker', '--redis', redis.url]);
    expect(stderr).toBe('error: Redis must have maxmemory-policy noeviction, and has allkeys-lru\n');
    expect(code).toBe(2);
  });

  test.each(['redis://127.0.0.1:PORT', 'redis+sentinel://127.0.0.1:PORT/main'])(
    'when %s does not answer',
    async (url) => {
      const port = await freePort();
      const { code, stderr } = await command(['aggregator', '--redis', url.replace('PORT', port)]);
      expect(stderr).toContain(`cannot reach Redis at 127.0.0.1:${port}`);
      expect(code).toBe(3);
    },
  );
});
