import { type BackendName, describeBackend, type Evaluator, ThreadPool } from '@tailgrid/engine';
import { BatchQueue, joinCluster, type Service, type ServiceOptions, within } from '@tailgrid/queue';
import { BatchRunner } from './batch-runner.ts';
import { watchForIdling } from './idle-watch.ts';

export interface WorkerOptions extends ServiceOptions {
  readonly threadScript: URL;
  readonly threads: number;
  readonly backend: BackendName;
  /** A batch that takes longer counts as having thrown. */
  readonly batchTimeoutMs: number;
}

type Pool = Evaluator & Pick<ThreadPool, 'close'>;

async function threadPoolOf({ threadScript, threads, backend, log }: WorkerOptions): Promise<Pool> {
  const pool = new ThreadPool({ script: threadScript, threads, backend, warn: (fault) => log.warn(fault) });
  await pool.start();
  return pool;
}

/** Evaluates batches of this engine version, one on each thread. */
export async function startWorker(options: WorkerOptions, openPool = threadPoolOf): Promise<Service> {
  const { threads, batchTimeoutMs, drainMs } = options;
  const load = { threads, batchesUnderWay: 0, batchesDone: 0 };
  const pool = await openPool(options);
  const member = await joinCluster('worker', options, () => load);
  const queue = await BatchQueue.open(member);
  const runner = new BatchRunner(member, pool, batchTimeoutMs);

  const consume = () =>
    queue.consume(threads, async (job, stalls) => {
      idleWatch.tookBatch();
      load.batchesUnderWay++;
      try {
        if (await runner.run(job, stalls)) load.batchesDone++;
      } finally {
        load.batchesUnderWay--;
      }
    });
  let consumer = consume();
  const idleWatch = watchForIdling({
    intervalMs: member.leaseMs,
    couldWork: async () => load.batchesUnderWay === 0 && (await queue.waiting()) > 0,
    onIdling() {
      member.log.error('batches are waiting and none arrives; connecting to the queue afresh');
      void consumer.close(true);
      consumer = consume();
    },
  });
  options.health?.failWhile('live', 'batches are waiting and none arrives', idleWatch.isStuck);
  member.log.info({ threads, backend: describeBackend(options.backend) }, 'ready');

  return {
    broken: runner.broken,
    async stop() {
      idleWatch.stop();
      const drained = consumer.close();
      await within(drainMs, drained);
      runner.abandon();
      await within(member.beatMs, Promise.all([drained, pool.close()]));
      await member.leave();
    },
  };
}
