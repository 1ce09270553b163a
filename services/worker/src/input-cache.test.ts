import { runInputOf } from '@tailgrid/engine';
import { expect, test, vi } from 'vitest';
import { InputCache } from './input-cache.ts';

const submissionOf = (runId) => ({ study: 'any', request: Buffer.from(runId) });
const jobOf = (runId) => ({ runId, inputHash: runInputOf(submissionOf(runId)).hash });

test('a request is read once, however many batches ask for it at once, until many others have pushed it out', async () => {
  const read = vi.fn(async (runId) => submissionOf(runId));
  const cache = new InputCache(read);
  await Promise.all([cache.inputOf(jobOf('a')), cache.inputOf(jobOf('a'))]);
  expect(read).toHaveBeenCalledTimes(1);
  for (let other = 0; other < 1000; other++) await cache.inputOf(jobOf(String(other)));
  await cache.inputOf(jobOf('a'));
  expect(read).toHaveBeenCalledTimes(1002);
});

test('a request that does not match its hash is refused, and not kept', async () => {
  const cache = new InputCache(
    vi.fn(async (runId) => submissionOf(runId)).mockResolvedValueOnce(submissionOf('damaged')),
  );
  await expect(cache.inputOf(jobOf('a'))).rejects.toThrow('does not match its hash');
  expect(String((await cache.inputOf(jobOf('a'))).request)).toBe('a');
});
