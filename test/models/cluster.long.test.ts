import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lastingCluster, newCluster } from '../cluster/fixture/index.ts';
import { cliScript, tailgrid } from '../support/product.ts';
import { withoutPython } from '../support/python.ts';
import { until, withoutRedis } from '../support/redis.ts';
import {
  example,
  FAULT_MESSAGES,
  FAULTY,
  faulty,
  inTail,
  resultFor,
  SMALL,
  servePython,
  submissionFor,
  written,
} from './support.ts';

async function submitted(cluster, model, method = SMALL, options = {}) {
  return (await cluster.client.submit(await submissionFor(model, method), options)).id;
}

async function expectLocalDigest(cluster, id, model, method = SMALL) {
  const { state, failure, digest } = await cluster.ended(id);
  expect({ state, failure, digest }).toEqual({ state: 'succeeded', digest: (await resultFor(model, method)).digest });
}

const started = async (worker, options = {}) =>
  (await newCluster({ script: await cliScript(), ...options })).addAll({ worker });

const waitsFor = (cluster, id, pattern) => cluster.statusWhen(id, ({ waitingFor }) => pattern.test(waitingFor.join()));

describe.skipIf(withoutRedis)('a worker outlives a model that goes wrong, and serves the next run', () => {
  const file = written({ 'faulty.js': FAULTY });
  let cluster;
  beforeAll(async () => {
    cluster = await lastingCluster({ script: await cliScript(), flags: [] });
    await cluster.addAll({ worker: ['--model', `faulty=${file}`] });
  });
  afterAll(() => cluster.close());

  test.each(['throws', 'hangs', 'nan', 'list', 'exits', 'random'])('%s', async (fault) => {
    const bystander = await submitted(cluster, { name: 'guarantee' });
    const run = await cluster.ended(await submitted(cluster, faulty(file, fault)));
    expect(run).toMatchObject({ state: 'failed', failure: expect.stringMatching(FAULT_MESSAGES[fault]) });
    expect(await cluster.ended(bystander)).toMatchObject({ state: 'succeeded' });
    await expectLocalDigest(cluster, await submitted(cluster, faulty(file, '')), faulty(file, ''));
    expect(cluster.worker.alive).toBe(true);
  });
});

describe.skipIf(withoutRedis)('in a mixed fleet', () => {
  test('a run waits for a worker with its hash, says so, holds up no other, and uses no other worker', async () => {
    const model = { name: 'unit-linked', file: example('unit-linked.ts') };
    const cluster = await started(['--model', `unit-linked=${example('put.js')}`], { flags: [] });
    const id = await submitted(cluster, model);
    await waitsFor(
      cluster,
      id,
      /^a worker with the model unit-linked \(hash \w{12}\), where workers have unit-linked \(hash/,
    );
    const doctor = await tailgrid(['doctor', '--redis', cluster.url]);
    expect(doctor).toMatchObject({ code: 1, stdout: expect.stringContaining('no worker has the model unit-linked') });

    const other = await cluster.ended(await submitted(cluster, { name: 'guarantee' }));
    expect(other.state).toBe('succeeded');
    expect((await cluster.client.get(id)).progress.workDone).toBe(0);

    await cluster.add('worker', ['--model', `unit-linked=${model.file}`]);
    await expectLocalDigest(cluster, id, model);
    const [first] = await until(async () => {
      const workers = await cluster.client.workers();
      return workers[1]?.batchesDone > 0 && workers;
    });
    expect(first.batchesDone).toBe(other.progress.batches);
  });

  test('a worker whose copy has the hash and gives other figures contributes none', async () => {
    const source = `export default () => ({ factors: ['x'], normals: 1, discountFactor: 1, today: 0,
      atOneYear: ({ x }) => x + Number(process.env.MODEL_SHIFT ?? 0) });`;
    const model = { name: 'leaky', file: written({ 'leaky.js': source }) };
    const cluster = await started(['--model', `leaky=${model.file}`], { env: { MODEL_SHIFT: '1' } });
    expect(await cluster.ended(await submitted(cluster, model))).toMatchObject({
      state: 'failed',
      failure: expect.stringMatching(/depends on more than its hash covers.*\(worker-\w+ on /),
      progress: { workDone: 0 },
    });
  });

  test('a run of a model gives way to a run of a higher priority that needs none', async () => {
    const model = { name: 'put', file: example('put.js') };
    const cluster = await started([], { flags: [] });
    await cluster.worker.kill('SIGTERM');
    const low = await submitted(cluster, model, SMALL, { priority: 'low' });
    const method = { name: 'full', primaries: 8000, secondaries: 2000 };
    const high = await submitted(cluster, { name: 'guarantee' }, method, { priority: 'high' });
    await cluster.add('worker', ['--model', `put=${model.file}`]);
    const [last, first] = [await cluster.ended(low), await cluster.ended(high)];
    expect([first.state, last.state]).toEqual(['succeeded', 'succeeded']);
    expect(first.endedAt < last.endedAt).toBe(true);
  });

  test('the queue of a model is removed once no worker has it and no run needs it', async () => {
    const cluster = await newCluster({ script: await cliScript() });
    await cluster.addRedis();
    await cluster.add('coordinator', ['--keep', '1s']);
    const id = await submitted(cluster, { name: 'put', file: example('put.js') });
    const keys = () => cluster.redis.call('KEYS', '{tailgrid}:batches-*-*:meta');
    await until(async () => (await keys()).length === 1);
    await cluster.client.cancel(id);
    await until(async () => (await keys()).length === 0);
    expect(await cluster.redis.call('KEYS', '{tailgrid}:batches-*-*')).toEqual([]);
  });

  test('a worker that cannot read its model does not start', async () => {
    const cluster = await newCluster();
    await cluster.addRedis();
    const ended = await tailgrid(['worker', '--redis', cluster.url, '--model', 'mine=gone.ts']);
    expect(ended).toMatchObject({ code: 2, stderr: 'error: gone.ts: does not exist\n' });
  });
});

describe.skipIf(withoutRedis || withoutPython)('a program', () => {
  test('that a run kills fails that run; the next waits for it to be back, and the worker lives on', async () => {
    const fatal = inTail('os._exit(3)');
    const [mine, theirs] = [await servePython(fatal), await servePython(fatal)];
    const model = { name: 'put', url: mine.url };
    const cluster = await started(['--model', `put=${theirs.url}`]);
    expect(await cluster.ended(await submitted(cluster, { ...model, parameters: { cash: 13 } }))).toMatchObject({
      state: 'failed',
      failure: expect.stringMatching(/the program of the model put does not answer/),
    });

    const next = await submitted(cluster, model);
    await waitsFor(cluster, next, /^a worker with the model put \(hash \w{12}\)$/);
    const another = await servePython(undefined, theirs.port);
    await waitsFor(cluster, next, /where workers have put/);
    await another.kill();
    await servePython(fatal, theirs.port);
    await expectLocalDigest(cluster, next, model);
    expect(cluster.worker.alive).toBe(true);
  });

  test('that dies beside one worker leaves its run to the others', async () => {
    const [doomed, lasting] = [await servePython(), await servePython()];
    const model = { name: 'put', url: lasting.url };
    const method = { name: 'full', primaries: 2000, secondaries: 300 };
    const cluster = await started(['--model', `put=${doomed.url}`]);
    await cluster.add('worker', ['--model', `put=${lasting.url}`]);
    const id = await submitted(cluster, model, method);
    await cluster.statusWhen(id, ({ progress }) => progress.workDone > 1000);
    await doomed.kill();
    await expectLocalDigest(cluster, id, model, method);
    expect(cluster.worker.entries('a model is away')).toHaveLength(1);
  });
});
