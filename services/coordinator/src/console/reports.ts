import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { RunStore } from '@tailgrid/queue';

const MOST_KEPT = 16;
const LONGEST_MS = 120_000;

/**
 * The reports of finished runs. Drawing one takes seconds, which the main thread's leases would not survive, so it is
 * done on a thread, and one at a time.
 */
export class Reports {
  readonly #store: Pick<RunStore, 'get' | 'archiveChunks'>;
  readonly #script: URL;
  readonly #pages = new Map<string, Promise<string>>();
  #lastDrawn: Promise<unknown> = Promise.resolve();

  /** `script` is given the bytes of an archive as its `workerData`, and posts the page. */
  constructor(store: Pick<RunStore, 'get' | 'archiveChunks'>, script: URL) {
    this.#store = store;
    this.#script = script;
  }

  async of(runId: string): Promise<string> {
    // A run that the cluster has forgotten must not live on here.
    await this.#store.get(runId);
    return this.#pages.get(runId) ?? this.#queue(runId);
  }

  #queue(runId: string): Promise<string> {
    const page = this.#lastDrawn.then(() => this.#draw(runId));
    this.#lastDrawn = page.catch(() => this.#pages.delete(runId));
    this.#pages.set(runId, page);
    const [oldest] = this.#pages.keys();
    if (this.#pages.size > MOST_KEPT) this.#pages.delete(oldest);
    return page;
  }

  async #draw(runId: string): Promise<string> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.#store.archiveChunks(runId)) chunks.push(chunk);
    const thread = new Worker(this.#script, { workerData: Buffer.concat(chunks) });
    try {
      const [page] = await once(thread, 'message', { signal: AbortSignal.timeout(LONGEST_MS) });
      return page;
    } finally {
      await thread.terminate();
    }
  }
}
