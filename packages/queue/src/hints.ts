import type { Redis } from 'ioredis';

/** The topic on which a run's start is told. Every other topic is a run's id or an outbox. */
export const NEW_RUNS = 'runs';

/**
 * News that something in Redis has changed. A hint can be lost, so it only cuts a wait short:
 * whoever listens also looks on a timer, and decides from what is stored.
 */
export class Hints {
  readonly #listeners = new Map<string, Set<() => void>>();
  readonly #longestWaitMs: number;

  constructor(subscriber: Redis | undefined, longestWaitMs: number) {
    this.#longestWaitMs = longestWaitMs;
    subscriber?.on('message', (_channel: string, topic: string) => {
      for (const listener of this.#listeners.get(topic) ?? []) listener();
    });
  }

  /** Yields at once, and then after each hint or wait, until `signal` aborts. Hints during a turn make one more turn. */
  async *turns(topic: string, signal: AbortSignal): AsyncGenerator<void> {
    let due = false;
    let wake = (): void => {};
    const ring = (): void => {
      due = true;
      wake();
    };
    const listeners = this.#listeners.get(topic) ?? new Set();
    this.#listeners.set(topic, listeners.add(ring));
    const timer = setInterval(ring, this.#longestWaitMs);
    signal.addEventListener('abort', ring);
    try {
      while (!signal.aborted) {
        due = false;
        yield;
        if (!due) await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      clearInterval(timer);
      signal.removeEventListener('abort', ring);
      listeners.delete(ring);
      if (listeners.size === 0) this.#listeners.delete(topic);
    }
  }
}
