import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { until, withoutRedis } from '../support/redis.ts';
import { chain, submissionOf } from './fixture/chain.ts';
import { command, fixtureRun, LONG_LEASE, lastingCluster, newCluster } from './fixture/index.ts';

describe.skipIf(withoutRedis)('runs', () => {
  let cluster;
  let client;
  beforeAll(async () => {
    cluster = await (await lastingCluster({ flags: LONG_LEASE })).addAll({ coordinator: ['--max-runs', '30'] });
    client = cluster.client;
  });
  afterAll(() => cluster.close());

  const keysOf = (run) => cluster.redis.call('KEYS', `*${run.id}*`);

  test('the same key and request are the same run, before, halfway and after; another request is refused', async () => {
    const run = fixtureRun({ rounds: [10], holdFrom: 5 });
    const submit = async () => (await client.submit(run.submission, { key: 'Q4: {a}' })).id;
    const ids = await Promise.all([submit(), submit(), submit()]);
    await run.held();
    ids.push(await submit());
    await expect(client.submit(submissionOf({ rounds: [11] }), { key: 'Q4: {a}' })).rejects.toMatchObject({
      status: 'ALREADY_EXISTS',
    });
    // Were it decoded first, this one would be invalid input.
    await expect(client.submit(submissionOf({}), { key: 'Q4: {a}' })).rejects.toMatchObject({
      status: 'ALREADY_EXISTS',
    });
    run.release();
    await cluster.ended(ids[0]);
    ids.push(await submit());
    expect(new Set(ids).size).toBe(1);
    expect(run.tries()).toHaveLength(10);
  });

  test('cancelling stops the batch under way and empties the queue, and resuming goes on from there', async () => {
    const run = await fixtureRun({ rounds: [3, 100], holdFrom: 90 }).submitTo(client);
    await run.held();
    expect((await client.cancel(run.id)).state).toBe('cancelled');
    await until(async () => (await client.workers())[0]?.batchesUnderWay === 0);
    await until(async () => (await keysOf(run)).every((key) => !key.includes('batches-')));
    await expect(client.fetch(run.id)).rejects.toMatchObject({ status: 'FAILED_PRECONDITION' });
    expect(run.tries()).toHaveLength(94);
    run.release();
    await client.resume(run.id);
    await run.expectUndisturbed(cluster);
    expect(run.tries()).toHaveLength(104);
  });

  test('cancelling or resuming after completion keeps the result', async () => {
    const { provenance, result } = await client.run(submissionOf({ rounds: [2] }));
    expect((await client.cancel(provenance.runId)).state).toBe('succeeded');
    expect((await client.resume(provenance.runId)).state).toBe('succeeded');
    expect((await client.fetch(provenance.runId)).result).toEqual(result);
  });

  test('a small run ends while a large one of its priority has barely moved', async () => {
    const large = await fixtureRun({ rounds: [100_000], batchMs: 20 }).submitTo(client);
    await until(() => large.tries().length > 0);
    await (await fixtureRun({ rounds: [3, 3] }).submitTo(client)).expectUndisturbed(cluster);
    expect((await client.cancel(large.id)).progress.workDone).toBeLessThan(1000);
  });

  test('batches are taken by priority, whatever the order of submission', async () => {
    const blocker = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(client);
    await blocker.held();
    const runs = {};
    for (const priority of ['low', 'normal', 'high']) {
      const run = await fixtureRun({ rounds: [1], holdFrom: 0 }).submitTo(client, { priority });
      await until(async () => (await keysOf(run)).some((key) => key.includes('batches-')));
      runs[priority] = run;
    }
    blocker.release();
    for (const priority of ['high', 'normal', 'low']) {
      expect(await until(() => Object.keys(runs).find((name) => runs[name].tries().length > 0))).toBe(priority);
      const run = runs[priority];
      delete runs[priority];
      run.release();
    }
  });

  test('Redis holds a window of batches and the partials since a checkpoint, and in the end only the archive', async () => {
    const run = await fixtureRun({ rounds: [100], holdFrom: 80, partialBytes: 100_000 }).submitTo(client);
    await cluster.statusWhen(run.id, ({ progress }) => progress.estimate?.value === 80);
    const key = `{tailgrid}:run:${run.id}`;
    expect(await cluster.redis.call('HLEN', `${key}:partials`)).toBeLessThanOrEqual(11);
    expect(await cluster.redis.call('SCARD', `${key}:pending`)).toBeLessThanOrEqual(4);
    run.release();
    await run.expectUndisturbed(cluster);
    expect((await keysOf(run)).sort()).toEqual([key, `${key}:archive`]);
  });

  test('a request far above 4 MiB is run, and comes back whole', async () => {
    const submission = submissionOf({ rounds: [3], ballast: 'abcdefg'.repeat(2_000_000) });
    const archive = await client.run(submission);
    expect(Buffer.compare(archive.submission.request, submission.request)).toBe(0);
    expect(chain.result.decode(archive.result).links).toBe(3);
  });

  test('a run of many rounds, some of them empty, has the right digest', async () => {
    const rounds = Array.from({ length: 60 }, (_, i) => i % 3);
    await (await fixtureRun({ rounds }).submitTo(client)).expectUndisturbed(cluster);
  });

  test('a run past the limit is refused, and those at the limit all end right', async () => {
    await until(async () => (await client.list({ state: 'running' })).length === 0);
    const runs = Array.from({ length: 30 }, (_, seed) => fixtureRun({ seed, rounds: [3], holdFrom: 0 }));
    await Promise.all(runs.map((run) => run.submitTo(client)));
    await expect(client.submit(submissionOf({ rounds: [1] }))).rejects.toMatchObject({ status: 'RESOURCE_EXHAUSTED' });
    // Were it decoded first, this one would be invalid input.
    await expect(client.submit(submissionOf({}))).rejects.toMatchObject({ status: 'RESOURCE_EXHAUSTED' });
    for (const run of runs) run.release();
    for (const run of runs) await run.expectUndisturbed(cluster);
  });

  test.each([
    ['an unknown study', { study: 'other' }, {}, 'study: must be one of chain, got "other"'],
    ['a request that its study refuses', submissionOf({}), {}, 'rounds: must be a list'],
    ['a huge request', { request: new Uint8Array(65 << 20) }, {}, 'a cluster takes at most 67108864'],
    ['an empty key', {}, { key: '' }, 'idempotencyKey: must be 1 to 200'],
    ['a long key', {}, { key: 'k'.repeat(201) }, 'idempotencyKey: must be 1 to 200'],
    ['endless warnings', { warnings: Array(10_001).fill('') }, {}, 'the limit is 10000'],
  ])('%s is invalid input', async (_, change, options, message) => {
    const refusal = client.submit({ ...submissionOf({ rounds: [1] }), ...change }, options);
    await expect(refusal).rejects.toMatchObject({ name: 'InvalidInput', message: expect.stringContaining(message) });
  });

  test('the server itself refuses a message above 64 MiB', async () => {
    const refusal = cluster.clientOf(cluster).submit({ ...submissionOf({}), request: new Uint8Array(64 << 20) });
    await expect(refusal).rejects.toMatchObject({ status: 'RESOURCE_EXHAUSTED' });
  });

  test('a run stored in a later format is refused, and left out of the list', async () => {
    const { runId } = (await client.run(submissionOf({ rounds: [1] }))).provenance;
    await cluster.redis.call('HSET', `{tailgrid}:run:${runId}`, 'stored', Buffer.from([0x08, 2]));
    await expect(client.get(runId)).rejects.toThrow('stored in format 2, which needs a later Tailgrid');
    expect((await client.list()).map(({ id }) => id)).not.toContain(runId);
  });

  test('the commands show, list, cancel, watch, resume and workers tell the state of things', async () => {
    const tailgrid = (...args) => command(args, { TAILGRID_SERVER: cluster.server });
    const json = async (...args) => JSON.parse((await tailgrid(...args, '--json')).stdout);
    const run = await fixtureRun({ rounds: [10], holdFrom: 4 }).submitTo(client, { key: 'a\u202eb' });
    await cluster.statusWhen(run.id, ({ progress }) => progress.estimate?.value === 4);

    const [shown, listed, workers, unknown] = await Promise.all([
      tailgrid('show', run.id),
      json('list', '--state', 'running'),
      json('workers'),
      tailgrid('show', '0123456789abcdef'),
    ]);
    expect(shown.stdout).toMatch(/Done +4 of 10 links\nEstimate +links 4\b/);
    expect(shown.stdout).not.toContain('\u202e');
    expect(listed).toMatchObject([{ id: run.id, state: 'running', priority: 'normal' }]);
    expect(workers).toMatchObject([{ pid: cluster.worker.child.pid, threads: 1, engineVersion: 'one' }]);
    expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('there is no run') });

    expect((await json('cancel', run.id)).state).toBe('cancelled');
    expect(await tailgrid('watch', run.id)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('was cancelled'),
    });
    expect((await json('resume', run.id)).state).toBe('running');
    run.release();
    expect(await json('watch', run.id)).toMatchObject({ state: 'succeeded' });
  });
});

test.skipIf(withoutRedis)(
  'a run is forgotten, with its key, a set time after it ends, unless it is resumed',
  async () => {
    const cluster = await newCluster();
    await cluster.addRedis();
    const { client } = await cluster.add('coordinator', ['--keep', '2s']);
    const submit = async (key) => (await client.submit(submissionOf({ rounds: [9] }), { key })).id;
    const [resumed, forgotten] = [await submit('a'), await submit('b')];
    await client.cancel(resumed);
    await client.resume(resumed);
    await client.cancel(forgotten);
    await until(async () => (await cluster.redis.call('KEYS', `*${forgotten}*`)).length === 0);
    await expect(client.get(forgotten)).rejects.toMatchObject({ status: 'NOT_FOUND' });
    const again = await submit('b');
    expect(await submit('a')).toBe(resumed);
    expect(await cluster.redis.call('ZRANGE', '{tailgrid}:runs', 0, -1)).toEqual([resumed, again]);
  },
);
