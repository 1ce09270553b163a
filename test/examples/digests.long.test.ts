import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lastingCluster } from '../cluster/fixture/index.ts';
import { servePython } from '../models/support.ts';
import { cliScript, library, root, scratchFolder } from '../support/product.ts';
import { withoutPython } from '../support/python.ts';
import { withoutRedis } from '../support/redis.ts';
import { exampleRunFiles, reductionOf } from './run-files.js';

const IN_PYTHON = 'examples/models/put-python.yaml';
const OWN_MODELS = ['put=examples/models/put.js', 'unit-linked=examples/models/unit-linked.ts'];

describe.skipIf(withoutRedis)('an example has one digest on two threads and through a cluster', () => {
  let cluster;
  beforeAll(async () => {
    cluster = await lastingCluster({ script: await cliScript(), flags: [] });
    await cluster.addAll({ worker: OWN_MODELS.flatMap((model) => ['--model', model]) });
  });
  afterAll(() => cluster.close());

  async function expectOneDigest(runFile, set) {
    const { loadRunFile, resultOf, run } = await library();
    const submission = await loadRunFile(join(root, runFile), { set });
    const out = scratchFolder();
    const [local, archive] = await Promise.all([
      run(submission, { threads: 2, backend: 'wasm', out }),
      cluster.client.run(submission),
    ]);
    expect(local.digest).toMatch(/^[\da-f]{64}$/);
    expect(resultOf(archive)).toMatchObject({ digest: local.digest, provenance: { executor: 'cluster' } });

    const report = readFileSync(join(out, 'report.html'), 'utf8');
    expect(report).toContain('<svg');
    expect(report).toContain('How this result was made');
    expect(report).not.toMatch(/\bNaN\b|\bundefined\b|\[object /);
  }

  test.each(exampleRunFiles.filter((file) => file !== IN_PYTHON))('%s', (file) =>
    expectOneDigest(file, reductionOf(file)),
  );

  test.skipIf(withoutPython)(IN_PYTHON, async () => {
    const { url } = await servePython();
    await cluster.add('worker', ['--model', `put-python=${url}`]);
    await expectOneDigest(IN_PYTHON, [...reductionOf(IN_PYTHON), `model.url=${url}`]);
  });
});
