import { InvalidInput } from '@tailgrid/contracts';
import { Redis, type RedisOptions } from 'ioredis';
import type { RedisAddress } from './address.ts';
import { fromRedis, messageOf, RedisUnreachable } from './errors.ts';
import type { Logger } from './log.ts';

/** While Redis is away, commands wait for it, as BullMQ's workers need; or they fail at once, as callers need. */
export type Patience = 'wait' | 'fail';

const PATIENCE: Record<Patience, RedisOptions> = {
  wait: { maxRetriesPerRequest: null },
  fail: { maxRetriesPerRequest: 0, enableOfflineQueue: false, autoResendUnfulfilledCommands: false },
};

const SILENCE_MS = 10_000;
const retryDelayMs = (attempt: number): number => Math.min(50 * attempt, 1000);

/** Fails if Redis cannot be reached now. After that, it reconnects for as long as it takes. */
export async function connect({ name, options }: RedisAddress, patience: Patience, log: Logger): Promise<Redis> {
  let everReady = false;
  const redis = new Redis({
    ...options,
    ...PATIENCE[patience],
    lazyConnect: true,
    connectTimeout: SILENCE_MS / 2,
    socketTimeout: SILENCE_MS,
    retryStrategy: retryDelayMs,
    sentinelRetryStrategy: (attempt) => (everReady ? retryDelayMs(attempt) : null),
    sentinelReconnectStrategy: retryDelayMs,
    sentinelCommandTimeout: SILENCE_MS / 5,
    failoverDetector: true,
    // A master that was demoted keeps its connections, and refuses writes.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
  });
  let trouble: string | undefined;
  redis.on('error', (error) => {
    if (everReady && !trouble) log.warn({ redis: name, error }, 'lost Redis');
    trouble ??= messageOf(error);
  });
  redis.on('ready', () => {
    if (trouble) log.info({ redis: name }, 'reached Redis again');
    trouble = undefined;
    everReady = true;
  });
  try {
    await redis.connect();
    // ioredis would stay in database 0, which may be another cluster's.
    if (options.db) await redis.select(options.db);
    return redis;
  } catch (error) {
    redis.disconnect();
    const cause = trouble ?? messageOf(error);
    if (/WRONGPASS|NOAUTH/.test(cause)) throw new InvalidInput(`Redis at ${name} needs another user or password`);
    if (/DB index/.test(cause)) throw new InvalidInput(`Redis at ${name} has no database ${options.db}`);
    throw new RedisUnreachable(`cannot reach Redis at ${name}: ${cause}`);
  }
}

/** A reply that waits unread while this process computes would otherwise be taken for a dead connection. */
export function allowSilence(redis: Redis, extraMs: number): void {
  redis.options.socketTimeout = SILENCE_MS + extraMs;
}

export interface RedisFinding {
  readonly severity: 'unfit' | 'risky';
  readonly message: string;
}

/** It asks INFO, since hosted servers forbid CONFIG. */
export async function settingsOf(redis: Redis): Promise<(name: string) => string | undefined> {
  const info = await fromRedis(redis.info());
  return (name) => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
}

/** How a server could lose a run. */
export async function inspectRedis(redis: Redis): Promise<RedisFinding[]> {
  const setting = await settingsOf(redis);
  const version = setting('redis_version');
  const policy = setting('maxmemory_policy');
  const findings: RedisFinding[] = [];
  if (version && version.localeCompare('6.2', 'en', { numeric: true }) < 0) {
    findings.push({ severity: 'unfit', message: `Redis must be version 6.2 or later, and is ${version}` });
  }
  if (policy && policy !== 'noeviction') {
    findings.push({ severity: 'unfit', message: `Redis must have maxmemory-policy noeviction, and has ${policy}` });
  }
  if (setting('aof_enabled') === '0') {
    findings.push({ severity: 'risky', message: 'Redis has appendonly off, so a restart of it can lose runs' });
  }
  return findings;
}
