import { Queue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { fromRedis } from './errors.ts';
import { PREFIX } from './layout.ts';
import { type Membership, within } from './membership.ts';

export interface Alarm {
  readonly cron: string;
  readonly timeZone: string;
}

const QUEUE = 'schedules';
/** While an alarm is far off, BullMQ waits ten seconds at a time for Redis to answer. */
const SILENCE_MS = 20_000;

/**
 * A BullMQ job scheduler for each schedule, which wakes one coordinator of any engine version. BullMQ may drop a ring
 * or repeat it, so a ring says only that it is time to look: the store knows which slots have been dealt with.
 */
export class ScheduleAlarms {
  readonly #member: Membership;
  /** BullMQ's worker needs a connection whose commands wait for Redis. */
  readonly #patient: Redis;
  readonly #queue: Queue;
  readonly #worker: Worker;

  constructor(member: Membership, onRing: (name: string) => Promise<void>) {
    const { redis, log, leaseMs, beatMs } = member;
    const onError = (error: Error): void => log.debug({ error }, 'the alarms of schedules met an error');
    this.#member = member;
    this.#patient = redis
      .duplicate({
        maxRetriesPerRequest: null,
        enableOfflineQueue: true,
        autoResendUnfulfilledCommands: true,
        socketTimeout: SILENCE_MS,
      })
      .on('error', onError);
    this.#queue = new Queue(QUEUE, { connection: redis, prefix: PREFIX, streams: { events: { maxLen: 100 } } });
    this.#worker = new Worker(QUEUE, ({ name }) => onRing(name), {
      connection: this.#patient,
      prefix: PREFIX,
      lockDuration: leaseMs,
      stalledInterval: leaseMs,
      runRetryDelay: beatMs,
      drainDelay: 1,
    });
    this.#queue.on('error', onError);
    this.#worker.on('error', onError);
  }

  async set(name: string, { cron, timeZone }: Alarm): Promise<void> {
    const job = { name, opts: { removeOnComplete: true, removeOnFail: true } };
    await fromRedis(this.#queue.upsertJobScheduler(name, { pattern: cron, tz: timeZone }, job));
  }

  async clear(name: string): Promise<void> {
    await fromRedis(this.#queue.removeJobScheduler(name));
  }

  async stop(): Promise<void> {
    await within(this.#member.beatMs, this.#worker.close());
    this.#patient.disconnect();
  }
}
