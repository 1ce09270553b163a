import { parentPort, workerData } from 'node:worker_threads';
import type { BackendName, UsedBackend } from '@tailgrid/native';
import { type BatchOrder, InlineEvaluator } from './evaluator.ts';
import { type Failure, failureOf } from './failure.ts';
import { hostOver } from './models/host.ts';
import type { LineEnd } from './models/line.ts';
import type { Work } from './study.ts';
import { ENGINE_VERSION } from './version.ts';

export interface ThreadSettings {
  readonly backend: BackendName;
  readonly engineVersion: string;
  readonly line: LineEnd;
}

interface ThreadState {
  readonly knownHashes: string[];
  readonly backend: UsedBackend;
  readonly backendFault?: string;
}

export type ThreadReply = ThreadState & ({ readonly partial: Uint8Array } | { readonly failure: Failure });

export type ThreadMessage = 'started' | ThreadReply;

/** The body of a thread of a `ThreadPool`. */
export function serveBatches(studies: readonly Work[]): void {
  const port = parentPort;
  if (!port) throw new Error('serveBatches must run in a worker thread');
  const { backend, engineVersion, line } = workerData as ThreadSettings;
  // A thread is read from disk when it is needed, which can be after an upgrade in place.
  if (engineVersion !== ENGINE_VERSION) {
    throw new Error(`the installed engine version is now ${ENGINE_VERSION}, and this process is of ${engineVersion}`);
  }
  const evaluator = new InlineEvaluator(studies, backend, hostOver(line));
  port.postMessage('started' satisfies ThreadMessage);
  port.on('message', async (order: BatchOrder) => {
    const outcome = await evaluator.evaluate(order).then(
      (partial) => ({ partial: new Uint8Array(partial) }),
      (error: unknown) => ({ failure: failureOf(error) }),
    );
    const { knownHashes, backend, backendFault } = evaluator;
    port.postMessage({ ...outcome, knownHashes, backend, backendFault } satisfies ThreadReply);
  });
}
