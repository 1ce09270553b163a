import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';
import { fromRedis, messageOf } from './errors.ts';
import { PREFIX } from './layout.ts';

export type Argument = string | number | Uint8Array;

export type Script<Name extends string, Reply> = (redis: Redis, values: Record<Name, Argument>) => Promise<Reply>;

const PRELUDE = `
local call, prefix = redis.call, KEYS[1] .. ':'
local function now()
  local time = call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end
local function hint(role, topic) call('PUBLISH', prefix .. 'hints:' .. role, topic) end
`;

/** How long a webhook is tried. */
const NOTICE_LIFE_MS = 3 * 86_400_000;

const RUN_PRELUDE = `
local run = prefix .. 'run:' .. runId
local function field(name) return call('HGET', run, name) end
local function count(name) return tonumber(field(name)) end
local function keysOfRun()
  local keys = {run}
  for _, part in ipairs({'submission', 'rounds', 'pending', 'partials', 'setbacks', 'archive'}) do
    table.insert(keys, run .. ':' .. part)
  end
  if field('key') ~= '' then table.insert(keys, prefix .. 'key:' .. field('key')) end
  return keys
end
local function start()
  call('HSET', run, 'state', 'running')
  call('SADD', prefix .. 'running', runId)
  call('SADD', prefix .. 'running:' .. field('version'), runId)
  hint('coordinator', 'runs')
  hint('aggregator', 'runs')
end
local function notify(webhook)
  local notice = runId .. '-' .. call('HINCRBY', run, 'endings', 1)
  call('COPY', run, prefix .. 'run:' .. notice)
  call('PEXPIRE', prefix .. 'run:' .. notice, ${NOTICE_LIFE_MS})
  call('ZADD', prefix .. 'outbox:' .. webhook, now(), notice)
  call('PEXPIRE', prefix .. 'outbox:' .. webhook, ${NOTICE_LIFE_MS})
  hint('coordinator', 'outbox:' .. webhook)
end
-- The one way out of 'running': whichever of success, failure and cancellation comes first stands.
local function finish(state, ...)
  if field('state') ~= 'running' then return end
  local expiresAt = now() + count('keepMs')
  call('HDEL', run, 'coordinator', 'aggregator')
  call('HSET', run, 'state', state, 'endedAt', now(), 'expiresAt', expiresAt, ...)
  call('SREM', prefix .. 'running', runId)
  call('SREM', prefix .. 'running:' .. field('version'), runId)
  call('ZADD', prefix .. 'runs:expiry', expiresAt, runId)
  call('HINCRBY', prefix .. 'runs:ended', state, 1)
  call('HSET', prefix .. 'runs:ended', state .. ':at', now())
  if field('webhook') then notify(field('webhook')) end
  for _, key in ipairs(keysOfRun()) do call('PEXPIREAT', key, expiresAt) end
  hint('coordinator', runId)
  hint('aggregator', runId)
end
local function fail(cause) finish('failed', 'failure', string.sub(cause, 1, 2000)) end
`;

/** An atomic step in Lua, in which each argument is a local string of the same name. Text comes back as buffers. */
export function script<Name extends string, Reply = unknown>(
  names: readonly Name[],
  body: string,
): Script<Name, Reply> {
  const source = `${names.map((name, i) => `local ${name} = ARGV[${i + 1}]`).join('\n')}${PRELUDE}${body}`;
  const sha = createHash('sha1').update(source).digest('hex');
  return (redis, values) => {
    const args = [1, PREFIX, ...names.map((name) => onTheWire(values[name]))];
    const reply = redis.callBuffer('evalsha', sha, ...args).catch((error: unknown) => {
      if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
      return redis.callBuffer('eval', source, ...args);
    });
    return fromRedis(reply as Promise<Reply>);
  };
}

/** A script about one run, with `run`, `field`, `count`, `start`, `finish` and `fail` at hand. */
export function runScript<Name extends string, Reply = unknown>(
  names: readonly Name[],
  body: string,
): Script<Name | 'runId', Reply> {
  return script(['runId', ...names], RUN_PRELUDE + body);
}

function onTheWire(value: Argument): string | number | Buffer {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}
