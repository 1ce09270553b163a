import { type BackendName, describeBackend, type Evaluator, type InstalledModel, ThreadPool } from '@tailgrid/engine';
import { joinCluster, type Service, type ServiceOptions, within } from '@tailgrid/queue';
import { BatchRunner } from './batch-runner.ts';
import { watchForIdling } from './idle-watch.ts';
import { Lanes } from './lanes.ts';
import { ModelShelf } from './model-shelf.ts';

export interface WorkerOptions extends ServiceOptions {
  readonly threadScript: URL;
  readonly threads: number;
  readonly backend: BackendName;
  /** A batch that takes longer counts as having thrown. */
  readonly batchTimeoutMs: number;
  /** The only users' models that it runs. */
  readonly models?: readonly InstalledModel[];
}

type Pool = Evaluator & Pick<ThreadPool, 'close'>;

async function threadPoolOf({ threadScript, threads, backend, log }: WorkerOptions, shelf: ModelShelf): Promise<Pool> {
  const pool = new ThreadPool({
    script: threadScript,
    threads,
    backend,
    models: () => shelf.ready,
    warn: (fault) => log.warn(fault),
  });
  await pool.start();
  return pool;
}

/** Evaluates batches of this engine version, one on each thread. */
export async function startWorker(options: WorkerOptions, openPool = threadPoolOf): Promise<Service> {
  const { threads, batchTimeoutMs, drainMs } = options;
  const load = { threads, batchesUnderWay: 0, batchesDone: 0 };
  const shelf = new ModelShelf(options.models ?? []);
  const pool = await openPool(options, shelf);
  const member = await joinCluster('worker', options, () => ({ ...load, models: shelf.identities }));
  const runner = new BatchRunner(member, pool, batchTimeoutMs);

  const idleWatch = watchForIdling({
    intervalMs: member.leaseMs,
    couldWork: async () => load.batchesUnderWay === 0 && (await lanes.anyWaiting()),
    onIdling() {
      member.log.error('batches are waiting and none arrives; connecting to the queue afresh');
      lanes.reconnect();
    },
  });
  const lanes: Lanes = await Lanes.open(member, {
    threads,
    onBatch: idleWatch.tookBatch,
    async evaluate(job, stalls) {
      load.batchesUnderWay++;
      try {
        if (await runner.run(job, stalls)) load.batchesDone++;
      } finally {
        load.batchesUnderWay--;
      }
    },
  });
  await shelf.watch(member, () => lanes.offer(shelf.identities));
  options.health?.failWhile('live', 'batches are waiting and none arrives', idleWatch.isStuck);
  member.log.info({ threads, backend: describeBackend(options.backend) }, 'ready');

  return {
    broken: runner.broken,
    async stop() {
      idleWatch.stop();
      shelf.stop();
      const drained = lanes.close();
      await within(drainMs, drained);
      runner.abandon();
      await within(member.beatMs, Promise.all([drained, pool.close()]));
      await member.leave();
    },
  };
}
