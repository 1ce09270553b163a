import { parentPort, workerData } from 'node:worker_threads';
import { type BatchOrder, InlineEvaluator } from './evaluator.ts';
import { type Backend, ComputationFailed, type Study } from './study.ts';

export interface ThreadSettings {
  readonly backend: Backend;
}

export type ThreadReply = { readonly knownHashes: string[] } & (
  | { readonly partial: Uint8Array }
  | { readonly failure: string; readonly certain: boolean }
);

/** The body of a thread of a `ThreadPool`. */
export function serveBatches(studies: readonly Study[]): void {
  const port = parentPort;
  if (!port) throw new Error('serveBatches must run in a worker thread');
  const evaluator = new InlineEvaluator(studies, (workerData as ThreadSettings).backend);
  port.on('message', async (order: BatchOrder) => {
    const outcome = await evaluator.evaluate(order).then(
      (partial) => ({ partial: new Uint8Array(partial) }),
      (error: unknown) => ({
        failure: error instanceof Error ? error.message : String(error),
        certain: error instanceof ComputationFailed,
      }),
    );
    port.postMessage({ ...outcome, knownHashes: evaluator.knownHashes } satisfies ThreadReply);
  });
}
