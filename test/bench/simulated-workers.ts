import { setTimeout as sleep } from 'node:timers/promises';
import { codecOf } from '@tailgrid/contracts';
import { InlineEvaluator } from '@tailgrid/engine';
import { studies } from '@tailgrid/library/studies';
import { createLogger } from '@tailgrid/queue';
import { startWorker } from '@tailgrid/worker';

const [batchCodec, sumsCodec] = [codecOf('NestedBatch'), codecOf('NestedSums')];
const AT_ONCE = 50;
const real = new InlineEvaluator(studies);

/** Waits instead of projecting, and gives made-up sums of the true size, which the aggregator folds as any others. */
async function pretend(order, batchMs) {
  if (order.task !== 'nested') return real.evaluate(order);
  const { primaries, groups } = batchCodec.decode(order.batch);
  const length = (primaries.end - primaries.first) * (groups.end - groups.first);
  // Uneven, as real batches are, so that results arrive out of order.
  await sleep(batchMs * (0.75 + Math.random() / 2));
  return sumsCodec.encode({ primaries, groups, sums: Array.from({ length }, Math.random) });
}

/** The product's workers in this process, each with its own connections, heartbeat and locks, but with no threads. */
export async function startSimulatedWorkers({ url, workers, threads, batchMs, leaseMs }) {
  const times = { leaseMs, drainMs: 0, batchTimeoutMs: 60_000 };
  const options = { redis: { url }, log: createLogger('error'), threads, ...times };
  const pool = { evaluate: (order) => pretend(order, batchMs), async close() {} };
  for (let started = 0; started < workers; started += AT_ONCE) {
    const length = Math.min(AT_ONCE, workers - started);
    await Promise.all(Array.from({ length }, () => startWorker(options, () => pool)));
  }
}
