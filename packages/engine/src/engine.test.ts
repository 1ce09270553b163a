import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codecOf } from '@tailgrid/contracts';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { built } from '../../../test/support/product.ts';
import {
  ComputationFailed,
  decodeArchive,
  ENGINE_VERSION,
  encodeArchive,
  Fold,
  InlineEvaluator,
  recheck,
  runLocally,
  ThreadPool,
} from './index.ts';
import { append, digits, submissionOf } from './testing/digits.ts';

const inline = () => new InlineEvaluator([digits]);
const resultOf = (archive) => digits.result.decode(archive.result);
const FOUR = { first: '0123', second: '/4:0/4:1/4:2/4:3', warnings: [] };

test('partials fold in index order and once, whatever their order of arrival and wherever a checkpoint falls', () => {
  const arrivals = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 0, 2, 5], { minLength: 9 });
  fc.assert(
    fc.property(arrivals, fc.nat(9), (order, cut) => {
      const first = new Fold(append, {
        task: 'append',
        batches: 6,
        folded: 0,
        total: append.total.encode(''),
        fingerprints: new Uint8Array(),
      });
      for (const index of order.slice(0, cut)) first.add(index, append.partial.encode(index));
      const second = new Fold(append, first.record());
      for (const index of order) second.add(index, append.partial.encode(index));
      expect(second.complete).toBe(true);
      expect(append.total.decode(second.record().total)).toBe('012345');
    }),
    { seed: 1 },
  );
});

test.each([1, 3, 4, 6])(
  'a run checkpointed after %d batches goes on to the same rounds, with only the rest to do',
  async (done) => {
    const submission = submissionOf({ batches: 4 });
    const checkpoints = [];
    const whole = await runLocally(digits, submission, {
      evaluator: inline(),
      onProgress: (_, state) => checkpoints.push(state()),
    });
    const seen = [];
    const { rounds } = decodeArchive(encodeArchive(checkpoints[done - 1]));
    const resumed = await runLocally(digits, submission, {
      evaluator: inline(),
      resumeFrom: rounds,
      onProgress: ({ workDone }) => seen.push(workDone),
    });
    expect(resultOf(resumed)).toEqual(FOUR);
    expect(resumed.rounds).toEqual(whole.rounds);
    expect(seen).toEqual([1, 2, 3, 4, 5, 6, 7, 8].slice(done));
  },
);

test('a study may not begin a round before the last has ended', async () => {
  const hasty = {
    ...digits,
    run: (request, executor) => Promise.all([digits.run(request, executor), digits.run(request, executor)]),
  };
  await expect(runLocally(hasty, submissionOf({ batches: 1 }), { evaluator: inline() })).rejects.toThrow(
    'before the last had ended',
  );
});

test('a recheck finds the batch whose stored fingerprint is not its own', async () => {
  const archive = await runLocally(digits, submissionOf({ batches: 4 }), { evaluator: inline() });
  archive.rounds[1].fingerprints[2 * 8] ^= 1;
  const outcome = await recheck(digits, archive, { evaluator: inline(), pick: () => [0, 2] });
  expect(outcome).toEqual({ result: archive.result, checked: 4, differing: [{ round: 1, batch: 2 }] });
});

test('an archive that is damaged, or of a later format, is refused', () => {
  expect(() => decodeArchive(new Uint8Array([0xff, 0xff]), 'run.pb')).toThrow('run.pb: is not a Tailgrid run');
  expect(() => decodeArchive(codecOf('RunArchive').encode({ formatVersion: 99 }))).toThrow('needs a later Tailgrid');
});

describe('a thread pool', () => {
  let evaluator;
  const run = (request, signal) => runLocally(digits, submissionOf(request), { evaluator, signal });
  beforeAll(async () => {
    const dist = await built({ thread: 'packages/engine/src/testing/thread.ts' }, ENGINE_VERSION);
    evaluator = new ThreadPool({ script: pathToFileURL(join(dist, 'thread.js')), threads: 2, backend: 'wasm' });
  });
  afterAll(() => evaluator.close());

  test('serves more runs at once than its threads remember', async () => {
    const results = await Promise.all(Array.from({ length: 40 }, (_, name) => run({ batches: 4, name })));
    expect(results.map(resultOf)).toEqual(new Array(40).fill(FOUR));
  });

  test('passes on a failed computation as such', async () => {
    await expect(run({ batches: 4, failAt: 2 })).rejects.toEqual(new ComputationFailed('batch 2 is NaN'));
  });

  test('outlives a thread that dies, and one that is stopped in an endless batch', async () => {
    await expect(run({ batches: 4, exitAt: 1 })).rejects.toThrow('a thread exited with code 7');
    await expect(run({ batches: 4, hangAt: 0 }, AbortSignal.timeout(500))).rejects.toThrow('timeout');
    expect(resultOf(await run({ batches: 4 }))).toEqual(FOUR);
  });
});

test.each([
  ['is of another engine version', 'thread.js', 'the installed engine version is now later'],
  ['is missing', 'gone.js', 'Cannot find module'],
])('a thread whose script %s evaluates nothing, and the batch is not blamed', async (_, file, cause) => {
  const dist = await built({ thread: 'packages/engine/src/testing/thread.ts' }, 'later');
  const evaluator = new ThreadPool({ script: pathToFileURL(join(dist, file)), threads: 1, backend: 'wasm' });
  const refusal = { name: 'ThreadCannotStart', message: expect.stringContaining(cause) };
  await expect(evaluator.start()).rejects.toMatchObject(refusal);
  await expect(runLocally(digits, submissionOf({ batches: 4 }), { evaluator })).rejects.toMatchObject(refusal);
  await evaluator.close();
});
