import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidInput, type WorkerStatus } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import { type Health, NO_TELEMETRY, type Telemetry } from '@tailgrid/telemetry';
import type { Redis } from 'ioredis';
import { type RedisAccess, redisAddressOf } from './address.ts';
import { allowSilence, connect, inspectRedis } from './connection.ts';
import { fromRedis, RedisRefusing } from './errors.ts';
import { Hints } from './hints.ts';
import { PREFIX } from './layout.ts';
import type { Logger } from './log.ts';
import { announce, type Role } from './registry.ts';
import { Stalls } from './stalls.ts';

export interface Monitor {
  readonly telemetry: Telemetry;
  readonly health: Health;
}

export interface ServiceOptions extends Partial<Monitor> {
  readonly redis: RedisAccess;
  readonly log: Logger;
  /** How long a service may be silent before others take over its runs and batches. */
  readonly leaseMs: number;
  /** How long work under way may go on after `stop`. */
  readonly drainMs: number;
}

export interface Service {
  /** Resolves, with the cause, if the service can do no more work and should be stopped. */
  readonly broken?: Promise<Error>;
  stop(): Promise<void>;
}

/** A service's place in a cluster. */
export interface Membership {
  readonly id: string;
  readonly role: Role;
  readonly redis: Redis;
  readonly hints: Hints;
  readonly telemetry: Telemetry;
  readonly log: Logger;
  readonly leaseMs: number;
  /** How often leases are renewed, and stored state is looked at without a hint. */
  readonly beatMs: number;
  /** The lease to ask for now: `leaseMs`, or more while this process is known to stall. */
  leaseNeededMs(): number;
  /** Whether Redis is connected and took the last heartbeat. */
  isHealthy(): boolean;
  /** Why Redis refused the last heartbeat, if it said. */
  refusal(): RedisRefusing | undefined;
  leave(): Promise<void>;
}

export type Load = Pick<WorkerStatus, 'threads' | 'batchesUnderWay' | 'batchesDone' | 'models'>;

const NO_LOAD: Load = { threads: 0, batchesUnderWay: 0, batchesDone: 0, models: [] };
const BEATS_PER_LEASE = 5;

/** Connects to Redis, checks that it is fit, and keeps this service in the registry until it leaves. */
export async function joinCluster(
  role: Role,
  options: ServiceOptions,
  load = (): Load => NO_LOAD,
): Promise<Membership> {
  const { leaseMs, health, telemetry = NO_TELEMETRY } = options;
  const beatMs = Math.ceil(leaseMs / BEATS_PER_LEASE);
  const id = `${role}-${randomBytes(6).toString('hex')}`;
  const log = options.log.child({ service: id });
  const address = redisAddressOf(options.redis);
  const identity = { id, host: hostname(), pid: process.pid, engineVersion: ENGINE_VERSION };
  const startedAt = new Date().toISOString();

  const redis = await connect(address, role === 'worker' ? 'wait' : 'fail', log);
  const subscriber = role === 'worker' ? undefined : await connect(address, 'wait', log);
  const beat = async (lifeMs: number): Promise<void> => {
    const status = { ...identity, startedAt, ...load(), memoryBytes: process.memoryUsage.rss() };
    await announce(redis, { role, status }, lifeMs);
  };
  for (const { severity, message } of await inspectRedis(redis)) {
    if (severity === 'unfit') throw new InvalidInput(message);
    log.warn(message);
  }
  if (subscriber) await fromRedis(subscriber.subscribe(`${PREFIX}:hints:${role}`));
  await beat(leaseMs);
  let missed: unknown;
  const isHealthy = (): boolean => redis.status === 'ready' && missed === undefined;
  // One that Redis only refuses writes stays ready: it can still show why, and hand out results.
  health?.failWhile('ready', 'Redis is away', () => redis.status !== 'ready');
  redis.on('ready', () => (missed = undefined));
  telemetry.observe(() => [
    ['tailgrid_redis_up', Number(isHealthy()), { role }],
    ['tailgrid_busy_seconds_total', performance.eventLoopUtilization().active / 1000, { role }],
  ]);

  const stalls = new Stalls(2 * beatMs);
  const leaseNeededMs = (): number => {
    const allowanceMs = stalls.allowanceMs();
    for (const connection of [redis, subscriber]) if (connection) allowSilence(connection, allowanceMs);
    return leaseMs + allowanceMs;
  };

  const heartbeat = setInterval(() => {
    const lifeMs = leaseNeededMs();
    if (redis.status === 'ready') {
      beat(lifeMs).then(
        () => (missed = undefined),
        (error: unknown) => {
          if (missed === undefined) log.warn({ error }, 'missed a heartbeat');
          missed = error;
        },
      );
    }
    // A connection that only listens would never notice that it had gone dead.
    if (subscriber?.status === 'ready') subscriber.ping().catch(() => {});
  }, beatMs);

  const leave = async (): Promise<void> => {
    clearInterval(heartbeat);
    await within(beatMs, beat(0));
    redis.disconnect();
    subscriber?.disconnect();
  };
  return {
    id,
    role,
    redis,
    hints: new Hints(subscriber, beatMs),
    telemetry,
    log,
    leaseMs,
    beatMs,
    leaseNeededMs,
    isHealthy,
    refusal: () => (missed instanceof RedisRefusing ? missed : undefined),
    leave,
  };
}

/** For shutting down: waits until `work` has ended in any way, or the time is up. */
export async function within(ms: number, work: Promise<unknown>): Promise<void> {
  const ended = new AbortController();
  await Promise.race([work, sleep(ms, undefined, { signal: ended.signal })]).catch(() => {});
  ended.abort();
}
