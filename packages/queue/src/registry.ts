import { codecOf, type ModelIdentity, type WorkerStatus } from '@tailgrid/contracts';
import { isSameModel } from '@tailgrid/engine';
import type { Redis } from 'ioredis';
import { FORMAT_VERSION, laneOf } from './layout.ts';
import { script } from './script.ts';

export const ROLES = ['coordinator', 'worker', 'aggregator'] as const;
export type Role = (typeof ROLES)[number];

export interface Member {
  readonly role: Role;
  readonly status: WorkerStatus;
}

const codec = codecOf('ClusterMember');

const announceScript = script(
  ['id', 'member', 'lanes', 'lifeMs'],
  `call('HSET', prefix .. 'members', id, member)
  call('ZADD', prefix .. 'members:expiry', now() + lifeMs, id)
  for _, lane in ipairs(cjson.decode(lanes)) do call('ZADD', prefix .. 'versions', 'GT', now() + lifeMs, lane) end`,
);

// It must answer even while Redis refuses writes, so the tidying may fail.
const listScript = script<never, Buffer[]>(
  [],
  `local gone, live = {}, {}
  for _, id in ipairs(call('ZRANGEBYSCORE', prefix .. 'members:expiry', 0, now())) do
    gone[id] = true
    redis.pcall('HDEL', prefix .. 'members', id)
    redis.pcall('ZREM', prefix .. 'members:expiry', id)
  end
  local members = call('HGETALL', prefix .. 'members')
  for i = 1, #members, 2 do
    if not gone[members[i]] then table.insert(live, members[i + 1]) end
  end
  return live`,
);

/** Counts a service as live for `lifeMs` from now, by Redis's clock. */
export async function announce(redis: Redis, member: Member, lifeMs: number): Promise<void> {
  const encoded = codec.encode({ formatVersion: FORMAT_VERSION, ...member });
  const { id, engineVersion, models } = member.status;
  const lanes = JSON.stringify([undefined, ...models].map((model) => laneOf(engineVersion, model)));
  await announceScript(redis, { id, member: encoded, lanes, lifeMs });
}

/** What decides which workers may work on a run. */
export interface Needs {
  readonly engineVersion: string;
  readonly model?: ModelIdentity;
}

export function workersFor({ engineVersion, model }: Needs, members: readonly Member[]): WorkerStatus[] {
  return members
    .filter(({ role, status }) => role === 'worker' && status.engineVersion === engineVersion)
    .map(({ status }) => status)
    .filter(({ models }) => !model || models.some((offered) => isSameModel(offered, model)));
}

export async function liveMembers(redis: Redis): Promise<Member[]> {
  const members = (await listScript(redis, {})).map((bytes) => codec.decode(bytes));
  return members.flatMap(({ role, status }) => (status ? [{ role: role as Role, status }] : []));
}
