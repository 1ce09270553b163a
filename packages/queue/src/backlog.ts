import type { Redis } from 'ioredis';
import { fromRedis } from './errors.ts';
import { PREFIX } from './layout.ts';
import type { Needs } from './registry.ts';
import { storedRunCodec } from './run-record.ts';
import { script } from './script.ts';

/** What is left of the open round of a running run. */
export interface Backlog extends Needs {
  readonly runId: string;
  /** Batches without a result, whether or not they have been admitted to the queue. */
  readonly remaining: number;
  /** Results that the aggregator has not collected. */
  readonly unfolded: number;
}

const backlogScript = script<
  never,
  [runId: Buffer, version: Buffer, remaining: number, unfolded: number, stored: Buffer][]
>(
  [],
  `local runs = {}
  for _, runId in ipairs(call('SMEMBERS', prefix .. 'running')) do
    local version, batches, done, folded, stored =
      unpack(call('HMGET', prefix .. 'run:' .. runId, 'version', 'batches', 'batchesDone', 'folded', 'stored'))
    table.insert(runs, {runId, version, batches - (done or 0), (done or 0) - (folded or 0), stored, call('ZSCORE', prefix .. 'runs', runId)})
  end
  table.sort(runs, function(a, b) return tonumber(a[6]) < tonumber(b[6]) end)
  return runs`,
);

/** Of every running run, the oldest first. */
export async function backlogs(redis: Redis): Promise<Backlog[]> {
  return (await backlogScript(redis, {})).map(([runId, version, remaining, unfolded, stored]) => ({
    runId: String(runId),
    engineVersion: String(version),
    model: storedRunCodec.decode(stored).model,
    remaining,
    unfolded,
  }));
}

/** How often a run has ended in each way, since Redis was empty, and when one last did, or 0. */
export async function endings(redis: Redis): Promise<{ state: string; count: number; lastMs: number }[]> {
  const ended = await fromRedis(redis.hgetall(`${PREFIX}:runs:ended`));
  return ['succeeded', 'failed', 'cancelled'].map((state) => ({
    state,
    count: Number(ended[state] ?? 0),
    lastMs: Number(ended[`${state}:at`] ?? 0),
  }));
}

export async function redisUsage(redis: Redis): Promise<{ bytes: number; mostBytes: number; cpuSeconds: number }> {
  const info = await fromRedis(redis.info());
  const figure = (name: string): number => Number(new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1] ?? 0);
  return {
    bytes: figure('used_memory'),
    mostBytes: figure('maxmemory'),
    cpuSeconds: figure('used_cpu_sys') + figure('used_cpu_user'),
  };
}
