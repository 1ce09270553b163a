import { expect, test } from 'vitest';
import { runStudy } from './run-study.ts';

test('a study that hides the failure of a round gives no result', async () => {
  const codec = { encode: () => new Uint8Array(), decode: () => ({}) };
  const task = { name: 'any', total: codec };
  const run = (_request, executor) => executor.run(task, { batches: 1 }).catch(() => ({ warnings: [] }));
  const study = { name: 'careless', request: codec, result: codec, run };
  const outcome = runStudy(study, new Uint8Array(), () => Promise.reject(new Error('an outage')));
  await expect(outcome).rejects.toThrow('the study careless ended without a round that it had begun');
});
