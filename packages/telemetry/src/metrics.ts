/** Metrics bear the names that Prometheus shows, whichever exporter carries them. */
export const COUNTERS = {
  tailgrid_work_total: 'Work in the batches whose result this worker has stored, by unit',
  tailgrid_batches_total: 'Batches that this worker has tried, by outcome: stored, dropped or threw',
  tailgrid_batch_retries_total: 'Batches tried again, by cause: threw, or stalled with an earlier worker',
} as const;

export const BATCH_TIME = {
  name: 'tailgrid_batch_duration_seconds',
  description: 'From the start of a batch to its stored result, by task',
  bounds: [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 300, 3600],
} as const;

/** Read at each scrape. One that ends in `_total` only grows. */
export const READINGS = {
  tailgrid_batches_remaining: 'Batches without a result in the open rounds of this engine version',
  tailgrid_batches_unfolded: 'Results of this engine version that an aggregator has yet to fold',
  tailgrid_services: 'Live services of this engine version, by role',
  tailgrid_threads: 'Worker threads of this engine version, by state: busy or free',
  tailgrid_runs_running: 'Running runs of every engine version',
  tailgrid_runs_held_up: 'Running runs that lack a service of their engine version, or a worker with their model',
  tailgrid_runs_ended_total: 'Runs that have ended, by state',
  tailgrid_run_last_ended_timestamp_seconds: 'When a run last ended, by state, or 0',
  tailgrid_webhook_notices: 'Notices that have yet to be delivered, by webhook',
  tailgrid_slot_last_missed_timestamp_seconds: 'When a slot was last recorded as having no run, by schedule, or 0',
  tailgrid_slots_without_run_total: 'Slots that have had no run, by schedule',
  tailgrid_slot_overdue_seconds: 'How long a slot has been due and not dealt with, by schedule',
  tailgrid_redis_memory_bytes: 'Memory that Redis uses',
  tailgrid_redis_memory_limit_bytes: 'The maxmemory of Redis, or 0 without one',
  tailgrid_redis_cpu_seconds_total: 'CPU time that Redis has used',
  tailgrid_redis_up: 'Whether this service reaches Redis, and Redis takes its writes',
  tailgrid_busy_seconds_total: 'Time in which the main thread of this service was not idle',
} as const;

export type Labels = Readonly<Record<string, string>>;

export type Reading = readonly [name: keyof typeof READINGS, value: number, labels?: Labels];
