import type { Firing } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import {
  backlogs,
  endings,
  liveMembers,
  type Membership,
  Outbox,
  ROLES,
  redisUsage,
  type ScheduleStore,
} from '@tailgrid/queue';
import type { Reading } from '@tailgrid/telemetry';
import { lackingFor } from './lacking.ts';

export const sumOf = <Item>(items: readonly Item[], amountOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0);

/**
 * The cluster as Redis has it, so every coordinator reports the same. Work and services are those of this engine
 * version, so that during an upgrade each version's workers scale on their own batches.
 */
export async function readCluster(
  { redis }: Membership,
  store: ScheduleStore,
  listedWebhooks: readonly string[],
): Promise<Reading[]> {
  if (redis.status !== 'ready') return [];
  const [runs, members, ended, usage, schedules] = await Promise.all([
    backlogs(redis),
    liveMembers(redis),
    endings(redis),
    redisUsage(redis),
    store.list(),
  ]);
  const webhooks = [...new Set([...listedWebhooks, ...schedules.flatMap(({ webhook }) => webhook ?? [])])];
  const notices = await Promise.all(webhooks.map((webhook) => new Outbox(redis, webhook).size()));
  const heldUp = runs.filter((run) => lackingFor(run, members).length > 0);
  const ourRuns = runs.filter(({ engineVersion }) => engineVersion === ENGINE_VERSION);
  const ours = members.filter(({ status }) => status.engineVersion === ENGINE_VERSION);
  const busy = sumOf(ours, ({ status }) => status.batchesUnderWay);
  const version = { engine_version: ENGINE_VERSION };
  return [
    ['tailgrid_batches_remaining', sumOf(ourRuns, ({ remaining }) => remaining), version],
    ['tailgrid_batches_unfolded', sumOf(ourRuns, ({ unfolded }) => unfolded), version],
    ['tailgrid_threads', busy, { ...version, state: 'busy' }],
    ['tailgrid_threads', sumOf(ours, ({ status }) => status.threads) - busy, { ...version, state: 'free' }],
    ...ROLES.map(
      (role): Reading => ['tailgrid_services', ours.filter((one) => one.role === role).length, { ...version, role }],
    ),
    ['tailgrid_runs_running', runs.length],
    ['tailgrid_runs_held_up', heldUp.length],
    ...ended.flatMap(({ state, count, lastMs }): Reading[] => [
      ['tailgrid_runs_ended_total', count, { state }],
      ['tailgrid_run_last_ended_timestamp_seconds', lastMs / 1000, { state }],
    ]),
    ...webhooks.map((webhook, i): Reading => ['tailgrid_webhook_notices', notices[i], { webhook }]),
    ...schedules.flatMap(({ name: schedule, slotsWithoutRun, nextSlot, firings }): Reading[] => [
      ['tailgrid_slot_last_missed_timestamp_seconds', lastMissedMs(firings) / 1000, { schedule }],
      ['tailgrid_slots_without_run_total', slotsWithoutRun, { schedule }],
      ['tailgrid_slot_overdue_seconds', Math.max(0, Date.now() - Date.parse(nextSlot)) / 1000, { schedule }],
    ]),
    ['tailgrid_redis_memory_bytes', usage.bytes],
    ['tailgrid_redis_memory_limit_bytes', usage.mostBytes],
    ['tailgrid_redis_cpu_seconds_total', usage.cpuSeconds],
  ];
}

function lastMissedMs(firings: readonly Firing[]): number {
  const missed = firings.find(({ runId }) => runId === undefined);
  return missed ? Date.parse(missed.recordedAt) : 0;
}
