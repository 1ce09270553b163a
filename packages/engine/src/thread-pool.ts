import { Worker } from 'node:worker_threads';
import { type BackendName, checkBackend, type UsedBackend } from '@tailgrid/native';
import type { BatchOrder, Evaluator } from './evaluator.ts';
import { errorOf } from './failure.ts';
import { ModelLine } from './models/line.ts';
import type { ReadyModel } from './models/model.ts';
import type { ThreadMessage, ThreadReply, ThreadSettings } from './thread.ts';
import { ENGINE_VERSION } from './version.ts';

/** A fault of the installation or the machine, and never of a batch. */
export class ThreadCannotStart extends Error {
  override readonly name: string = 'ThreadCannotStart';

  constructor(cause: string) {
    super(`a thread cannot start: ${cause}`);
  }
}

export interface ThreadPoolOptions {
  /** A module that calls `serveBatches`. */
  readonly script: URL;
  /** The users' models that batches may open. It is asked each time. */
  readonly models?: () => readonly ReadyModel[];
  readonly threads: number;
  readonly backend: BackendName;
  /** Told once of each fault that keeps a kernel in WebAssembly. By default it is a warning of the process. */
  warn?(fault: string): void;
}

interface Job {
  readonly order: BatchOrder;
  resolve(partial: Uint8Array): void;
  reject(reason: unknown): void;
}

interface Thread {
  readonly worker: Worker;
  readonly line: ModelLine;
  readonly started: Promise<void>;
  knownHashes: string[];
  job?: Job;
}

/**
 * Long-lived threads, one batch on each, so that computing never holds up the main thread's timers and locks.
 * Threads start on demand. One that dies, or whose batch is aborted, fails that batch alone and is replaced.
 */
export class ThreadPool implements Evaluator {
  readonly threads: number;
  backend: UsedBackend;
  readonly #chosen: BackendName;
  readonly #warn: (fault: string) => void;
  readonly #warned = new Set<string>();
  readonly #script: URL;
  readonly #models: () => readonly ReadyModel[];
  readonly #live = new Set<Thread>();
  #waiting: Job[] = [];
  #closed = false;

  constructor({
    script,
    threads,
    backend,
    models = () => [],
    warn = (fault) => process.emitWarning(fault),
  }: ThreadPoolOptions) {
    if (!(Number.isInteger(threads) && threads >= 1)) throw new RangeError(`threads must be 1 or more, got ${threads}`);
    this.#script = script;
    this.#models = models;
    this.threads = threads;
    this.backend = checkBackend(backend);
    this.#chosen = backend;
    this.#warn = warn;
  }

  /** Starts the first thread ahead of any batch, and throws `ThreadCannotStart` if that fails. */
  async start(): Promise<void> {
    await this.#spawn()?.started;
  }

  async evaluate(order: BatchOrder, signal?: AbortSignal): Promise<Uint8Array> {
    signal?.throwIfAborted();
    if (this.#closed) throw new Error('the thread pool is closed');
    let abort = (): void => {};
    try {
      return await new Promise((resolve, reject) => {
        const job: Job = { order, resolve, reject };
        abort = () => this.#abort(job, signal?.reason);
        signal?.addEventListener('abort', abort);
        this.#waiting.push(job);
        this.#dispatch();
      });
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Stops at once, failing whatever is waiting or under way. */
  async close(): Promise<void> {
    this.#closed = true;
    const reason = new Error('the thread pool is closed');
    for (const job of this.#waiting.splice(0)) job.reject(reason);
    await Promise.all([...this.#live].map((thread) => this.#retire(thread, reason)));
  }

  #dispatch(): void {
    while (this.#waiting.length > 0) {
      const thread = [...this.#live].find(({ job }) => !job) ?? this.#spawn();
      if (!thread) return;
      thread.job = this.#waiting.shift() as Job;
      const { order } = thread.job;
      const known = thread.knownHashes.includes(order.input.hash);
      thread.worker.postMessage(known ? { ...order, input: { ...order.input, request: new Uint8Array() } } : order);
    }
  }

  #spawn(): Thread | undefined {
    if (this.#live.size === this.threads) return undefined;
    const line = new ModelLine(this.#models, (hang) => void this.#retire(thread, hang));
    const workerData: ThreadSettings = { backend: this.#chosen, engineVersion: ENGINE_VERSION, line: line.end };
    const worker = new Worker(this.#script, { workerData, transferList: [line.end.port], stdout: true });
    // Standard output is for the result alone, whatever a user's model prints.
    worker.stdout.on('data', (text: Buffer) => process.stderr.write(text));
    const started = new Promise<void>((resolve, reject) => {
      worker.once('message', () => resolve());
      worker.on('error', (error) => reject(new ThreadCannotStart(error?.message ?? String(error))));
      worker.on('exit', (code) => reject(new ThreadCannotStart(`it exited with code ${code}`)));
    });
    const thread: Thread = { worker, line, started, knownHashes: [] };
    worker.on('message', (message: ThreadMessage) => message === 'started' || this.#settle(thread, message));
    const died = (how: string): Promise<void> =>
      started.then(
        () => this.#retire(thread, line.blame(how) ?? new Error(`a thread ${how}`)),
        (reason: unknown) => this.#retire(thread, reason),
      );
    worker.on('error', (error) => died(`crashed: ${error?.message ?? error}`));
    worker.on('exit', (code) => died(`exited with code ${code}`));
    this.#live.add(thread);
    return thread;
  }

  #settle(thread: Thread, reply: ThreadReply): void {
    const { job } = thread;
    thread.job = undefined;
    thread.knownHashes = reply.knownHashes;
    this.#noteBackend(reply);
    if ('partial' in reply) job?.resolve(reply.partial);
    else job?.reject(errorOf(reply.failure));
    this.#dispatch();
  }

  #noteBackend({ backend, backendFault }: ThreadReply): void {
    if (backend === 'native') this.backend = backend;
    if (backendFault === undefined || this.#warned.has(backendFault)) return;
    this.#warned.add(backendFault);
    this.#warn(backendFault);
  }

  #abort(job: Job, reason: unknown): void {
    this.#waiting = this.#waiting.filter((other) => other !== job);
    job.reject(reason);
    const thread = [...this.#live].find((candidate) => candidate.job === job);
    if (thread) void this.#retire(thread, reason);
  }

  async #retire(thread: Thread, reason: unknown): Promise<void> {
    if (!this.#live.delete(thread)) return;
    thread.line.close();
    thread.job?.reject(reason);
    // Later, so that batches aborted by the same signal leave the queue before a thread is started for them.
    queueMicrotask(() => this.#dispatch());
    await thread.worker.terminate();
  }
}
