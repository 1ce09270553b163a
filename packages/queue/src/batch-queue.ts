import { type BatchJob, codecOf, type ModelIdentity, type RunPriority } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import { Queue, Worker } from 'bullmq';
import { fromRedis } from './errors.ts';
import { FORMAT_VERSION, laneOf, PREFIX } from './layout.ts';
import type { Membership } from './membership.ts';
import { runScript } from './script.ts';

export type BatchPlace = Pick<BatchJob, 'runId' | 'round' | 'index'>;

export interface BatchConsumer {
  /** Takes no more batches, and waits for those under way unless `force` is set. */
  close(force?: boolean): Promise<void>;
}

/** `stalls` counts the workers that went silent while they had the batch. The lower its `rank`, the higher its priority. */
export type BatchHandler = (job: BatchJob, stalls: number, rank: number) => Promise<void>;

/** BullMQ keeps a job's data as JSON, so a BatchJob travels in base64. */
interface JobData {
  readonly job: string;
}

/** BullMQ takes the lowest first, and a job with none before any. */
const RANK: Record<RunPriority, number> = {
  RUN_PRIORITY_HIGH: 1,
  RUN_PRIORITY_NORMAL: 2,
  RUN_PRIORITY_UNSPECIFIED: 2,
  RUN_PRIORITY_LOW: 3,
};

const codec = codecOf('BatchJob');
const jobIdOf = ({ runId, round, index }: Record<keyof BatchPlace, string | number>): string =>
  `b-${runId}-${round}-${index}`;

const missingScript = runScript<'jobKeyStart' | 'lane', number[]>(
  ['jobKeyStart', 'lane'],
  `call('ZADD', prefix .. 'versions', 'GT', now(), lane)
  local missing = {}
  for _, index in ipairs(call('SMEMBERS', run .. ':pending')) do
    if call('EXISTS', jobKeyStart .. index) == 0 then table.insert(missing, tonumber(index)) end
  end
  return missing`,
);

/**
 * Carries the batches of one lane to its workers. The queue is not the record of what is left to do:
 * a job leaves it after one try, however that ends, and the coordinator queues again whatever is still pending.
 */
export class BatchQueue {
  readonly #member: Membership;
  readonly #lane: string;
  readonly #queue: Queue<JobData>;

  private constructor(member: Membership, lane: string) {
    this.#member = member;
    this.#lane = lane;
    this.#queue = new Queue(`batches-${lane}`, {
      connection: member.redis,
      prefix: PREFIX,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.#queue.on('error', (error) => member.log.debug({ error }, 'the queue met an error'));
  }

  static async open(member: Membership, model?: ModelIdentity): Promise<BatchQueue> {
    const batches = new BatchQueue(member, laneOf(ENGINE_VERSION, model));
    await fromRedis(batches.#queue.waitUntilReady()).catch(async (error: unknown) => {
      await batches.close();
      throw error;
    });
    return batches;
  }

  /** Leaves the jobs, and the member's connection, as they are. */
  close(): Promise<void> {
    return this.#queue.close().catch(() => {});
  }

  async add(jobs: readonly Omit<BatchJob, 'formatVersion'>[], priority: RunPriority): Promise<void> {
    if (jobs.length === 0) return;
    const entries = jobs.map((job) => ({
      name: job.task,
      data: { job: Buffer.from(codec.encode({ ...job, formatVersion: FORMAT_VERSION })).toString('base64') },
      opts: { jobId: jobIdOf(job), priority: RANK[priority] },
    }));
    await fromRedis(this.#queue.addBulk(entries));
  }

  /** The pending batches of a run's open round that are neither waiting nor with a worker. */
  async missing(runId: string, round: number): Promise<number[]> {
    const jobKeyStart = this.#queue.toKey(jobIdOf({ runId, round, index: '' }));
    return (await missingScript(this.#member.redis, { runId, jobKeyStart, lane: this.#lane })).sort((a, b) => a - b);
  }

  /** Leaves a batch that a worker has already taken. */
  async withdraw(places: readonly BatchPlace[]): Promise<void> {
    await fromRedis(Promise.all(places.map((place) => this.#queue.remove(jobIdOf(place)))));
  }

  waiting(): Promise<number> {
    return fromRedis(this.#queue.getJobCountByTypes('wait', 'prioritized'));
  }

  /** Whether a batch of a higher priority than this is waiting. */
  async outranks(rank: number): Promise<boolean> {
    const higher = [...new Set(Object.values(RANK))].filter((other) => other < rank);
    if (higher.length === 0) return false;
    return Object.values(await fromRedis(this.#queue.getCountsPerPriority(higher))).some((count) => count > 0);
  }

  consume(concurrency: number, handle: BatchHandler): BatchConsumer {
    const { redis, log, leaseMs, beatMs } = this.#member;
    const worker = new Worker<JobData>(
      this.#queue.name,
      ({ data, stalledCounter, opts }) =>
        handle(codec.decode(Buffer.from(data.job, 'base64')), stalledCounter, opts.priority ?? 0),
      {
        connection: redis,
        prefix: PREFIX,
        concurrency,
        lockDuration: leaseMs,
        stalledInterval: beatMs,
        runRetryDelay: beatMs,
        drainDelay: 1,
        // BullMQ would blame every batch that shared a worker with a fatal one. The handler tells them apart.
        maxStalledCount: Number.MAX_SAFE_INTEGER,
      },
    );
    worker.on('error', (error) =>
      log[redis.status === 'ready' ? 'warn' : 'debug']({ error }, 'the queue met an error'),
    );
    return worker;
  }
}
