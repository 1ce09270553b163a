import { expect, test } from 'vitest';
import { Reports } from './reports.ts';

const script = new URL(
  `data:text/javascript,${encodeURIComponent(`
    import { parentPort, threadId, workerData } from 'node:worker_threads';
    const archive = Buffer.from(workerData).toString();
    if (archive.startsWith('damaged')) throw new Error('cannot draw this');
    parentPort.postMessage(archive + ' on thread ' + threadId);`)}`,
);

function reportsOver(kept) {
  const fetched = [];
  const store = {
    async get(runId) {
      if (!kept.has(runId)) throw new Error('forgotten');
    },
    async *archiveChunks(runId) {
      fetched.push(runId);
      yield* [runId, ' drawn'].map((text) => Buffer.from(text));
    },
  };
  return { reports: new Reports(store, script), fetched };
}

test('a report is drawn once, off the main thread, and is gone when its run is', async () => {
  const kept = new Set(['a']);
  const { reports, fetched } = reportsOver(kept);
  const [first, second] = await Promise.all([reports.of('a'), reports.of('a')]);
  expect(first).toMatch(/^a drawn on thread [1-9]/);
  expect([second, await reports.of('a'), fetched]).toEqual([first, first, ['a']]);
  kept.clear();
  await expect(reports.of('a')).rejects.toThrow('forgotten');
});

test('a report that fails is not kept, and does not hold up the next', async () => {
  const { reports, fetched } = reportsOver(new Set(['damaged', 'b']));
  const outcomes = await Promise.allSettled([reports.of('damaged'), reports.of('b')]);
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  await expect(reports.of('damaged')).rejects.toThrow('cannot draw this');
  expect(fetched).toEqual(['damaged', 'b', 'damaged']);
});
