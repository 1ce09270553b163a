import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codecOf } from '@tailgrid/contracts';
import { loadRunFile } from '@tailgrid/library/run-files';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cliScript, json, scratchFolder, settings, tailgrid } from '../support/product.ts';
import { withoutRedis } from '../support/redis.ts';
import { lastingCluster } from './fixture/index.ts';

const savings = ['examples/savings/run.yaml', ...settings('method.primaries=400', 'method.secondaries=128')];

describe.skipIf(withoutRedis)('the savings example', () => {
  let cluster;
  let server;
  beforeAll(async () => {
    cluster = await (await lastingCluster({ script: await cliScript(), flags: [] })).addAll();
    server = ['--server', cluster.server];
  });
  afterAll(() => cluster.close());

  test('has one digest from run, from one worker and from three, and can be fetched and verified later', async () => {
    const [local, fromOne] = await Promise.all([
      json('run', ...savings),
      json('submit', ...savings, ...server, '--wait'),
    ]);
    await Promise.all([cluster.add('worker'), cluster.add('worker')]);
    const { id } = await json('submit', ...savings, ...server);
    const { progress } = await json('watch', id, ...server);
    const out = scratchFolder();
    const fromThree = await json('fetch', id, ...server, '--out', out);

    expect(local.digest).toMatch(/^[\da-f]{64}$/);
    expect([fromOne.digest, fromThree.digest]).toEqual([local.digest, local.digest]);
    expect(progress.workDone).toBe(local.projections);
    expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toEqual(fromThree);
    expect((await tailgrid(['verify', out, '--sample', '1'])).code).toBe(0);
  });

  test('gives with seed 0, twice over gRPC, what it gives locally, and not what seed 1 gives', async () => {
    const withSeed = (seed) => json('submit', ...savings, ...settings(`seed=${seed}`), ...server, '--wait');
    const [local, first, second, other] = await Promise.all([
      json('run', ...savings, ...settings('seed=0')),
      ...[0, 0, 1].map(withSeed),
    ]);
    expect([first.digest, second.digest]).toEqual([local.digest, local.digest]);
    expect(other.digest).not.toBe(local.digest);
  });

  test.each([
    ['compressed', [...savings, ...settings('model.compression.points=5')]],
    ['as a valuation', ['examples/valuation/run.yaml', ...settings('scenarios.paths=3000')]],
  ])('has one digest locally and on the cluster, %s', async (_, runFile) => {
    const [local, remote] = await Promise.all([
      json('run', ...runFile),
      json('submit', ...runFile, ...server, '--wait'),
    ]);
    expect(remote.digest).toBe(local.digest);
  });

  test('is refused with too many scenarios, even by a client that does not check', async () => {
    const codec = codecOf('CapitalRequest');
    const submission = await loadRunFile(savings[0]);
    const request = codec.decode(submission.request);
    request.method.full.primaries = 4e9;
    const refusal = cluster.client.submit({ ...submission, request: codec.encode(request) });
    await expect(refusal).rejects.toMatchObject({
      name: 'InvalidInput',
      message: expect.stringMatching(/primaries: must be at most/),
    });
  });
});
