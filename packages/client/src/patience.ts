import { setTimeout as sleep } from 'node:timers/promises';
import { ServerUnreachable } from './errors.ts';

export interface PatienceOptions {
  /** How long a cluster that has been reached once may then be away. Five minutes by default. */
  readonly patienceMs?: number;
  /** Called once for each outage that is waited for, as it begins. */
  onOutage?(cause: ServerUnreachable): void;
}

const PATIENCE_MS = 300_000;
const RETRY_MS = 250;

/** Repeats calls through an outage. A cluster that has never been reached is not waited for. */
export class Patience {
  readonly #options: PatienceOptions;
  readonly #wasReached: () => boolean;
  #outageBeganAt: number | undefined;

  constructor(options: PatienceOptions, wasReached: () => boolean) {
    this.#options = options;
    this.#wasReached = wasReached;
  }

  /** The cluster has answered, so the next failure begins another outage. */
  renew(): void {
    this.#outageBeganAt = undefined;
  }

  async persist<Value>(attempt: () => Promise<Value>): Promise<Value> {
    const { patienceMs = PATIENCE_MS, onOutage } = this.#options;
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof ServerUnreachable && this.#wasReached())) throw error;
        const begins = this.#outageBeganAt === undefined;
        this.#outageBeganAt ??= performance.now();
        if (performance.now() - this.#outageBeganAt >= patienceMs) throw error;
        if (begins) onOutage?.(error);
        await sleep(RETRY_MS);
      }
    }
  }
}
