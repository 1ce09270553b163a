import { setTimeout as sleep } from 'node:timers/promises';
import type { BatchJob, ModelIdentity } from '@tailgrid/contracts';
import { isSameModel } from '@tailgrid/engine';
import { type BatchConsumer, BatchQueue, type Membership } from '@tailgrid/queue';
import { Seats } from './seats.ts';

const PAUSE_WHEN_OUTRANKED_MS = 100;

export interface LaneOptions {
  readonly threads: number;
  /** A batch has been taken from a queue, and may have to wait for a thread. */
  onBatch(): void;
  evaluate(job: BatchJob, stalls: number): Promise<void>;
}

interface Lane {
  readonly model?: ModelIdentity;
  readonly queue: BatchQueue;
  readonly consumer: BatchConsumer;
}

/**
 * The queues that a worker takes from: the common one, and one for each user's model that it has.
 * Each may hand it a batch for every thread, so they take turns for the threads, and give way to a higher priority.
 */
export class Lanes {
  readonly #member: Membership;
  readonly #options: LaneOptions;
  readonly #seats: Seats;
  #lanes: Lane[] = [];
  #changes: Promise<void> = Promise.resolve();
  #closed = false;

  private constructor(member: Membership, options: LaneOptions) {
    this.#member = member;
    this.#options = options;
    this.#seats = new Seats(options.threads);
  }

  static async open(member: Membership, options: LaneOptions): Promise<Lanes> {
    const lanes = new Lanes(member, options);
    await lanes.#join(undefined);
    return lanes;
  }

  /** Takes from the queues of these models, and of no others. */
  offer(models: readonly ModelIdentity[]): Promise<void> {
    const change = this.#changes.then(async () => {
      const gone = this.#lanes.filter(({ model }) => model && !models.some((other) => isSameModel(other, model)));
      this.#lanes = this.#lanes.filter((lane) => !gone.includes(lane));
      for (const { consumer, queue } of gone)
        void consumer.close().then(
          () => queue.close(),
          () => {},
        );
      for (const model of models)
        if (!this.#lanes.some((lane) => lane.model && isSameModel(lane.model, model))) await this.#join(model);
    });
    this.#changes = change.catch(() => {});
    return change;
  }

  async anyWaiting(): Promise<boolean> {
    return (await Promise.all(this.#lanes.map(({ queue }) => queue.waiting()))).some((count) => count > 0);
  }

  reconnect(): void {
    for (const { consumer } of this.#lanes) void consumer.close(true);
    this.#lanes = this.#lanes.map((lane) => ({ ...lane, consumer: this.#consume(lane.queue) }));
  }

  /** Waits for the batches under way. Those that have no thread yet are left, and their coordinator queues them again. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#lanes.map(({ consumer }) => consumer.close()));
  }

  async #join(model: ModelIdentity | undefined): Promise<void> {
    const queue = await BatchQueue.open(this.#member, model);
    if (!this.#closed) this.#lanes.push({ model, queue, consumer: this.#consume(queue) });
  }

  #consume(queue: BatchQueue): BatchConsumer {
    const { threads, onBatch, evaluate } = this.#options;
    return queue.consume(threads, async (job, stalls, rank) => {
      onBatch();
      const attempt = async (): Promise<'over' | 'outranked'> => {
        if (this.#closed) return 'over';
        const others = this.#lanes.filter((lane) => lane.queue !== queue);
        if ((await Promise.all(others.map((lane) => lane.queue.outranks(rank)))).includes(true)) return 'outranked';
        await evaluate(job, stalls);
        return 'over';
      };
      while ((await this.#seats.take(attempt)) === 'outranked') await sleep(PAUSE_WHEN_OUTRANKED_MS);
    });
  }
}
