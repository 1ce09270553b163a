import { expect, onTestFinished, test, vi } from 'vitest';
import { watchForIdling } from './idle-watch.ts';

test('a worker is stuck only if it goes on idling after it has connected afresh, and until it takes a batch', async () => {
  const onIdling = vi.fn();
  const looks = [];
  const watch = watchForIdling({
    intervalMs: 1,
    couldWork: () => new Promise((answer) => looks.push(answer)),
    onIdling,
  });
  onTestFinished(watch.stop);
  const idleFor = async (count) => {
    for (let look = 0; look <= count; look++) {
      await vi.waitUntil(() => looks.length > 0, { interval: 2, timeout: 30_000 });
      if (look < count) looks.pop()(true);
    }
    return [onIdling.mock.calls.length, watch.isStuck()];
  };
  expect(await idleFor(2)).toEqual([0, false]);
  expect(await idleFor(1)).toEqual([1, false]);
  expect(await idleFor(3)).toEqual([2, true]);
  watch.tookBatch();
  expect(await idleFor(1)).toEqual([2, false]);
});
