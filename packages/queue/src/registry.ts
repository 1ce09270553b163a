import { codecOf, type WorkerStatus } from '@tailgrid/contracts';
import type { Redis } from 'ioredis';
import { FORMAT_VERSION } from './layout.ts';
import { script } from './script.ts';

export const ROLES = ['coordinator', 'worker', 'aggregator'] as const;
export type Role = (typeof ROLES)[number];

export interface Member {
  readonly role: Role;
  readonly status: WorkerStatus;
}

const codec = codecOf('ClusterMember');

const announceScript = script(
  ['id', 'member', 'version', 'lifeMs'],
  `call('HSET', prefix .. 'members', id, member)
  call('ZADD', prefix .. 'members:expiry', now() + lifeMs, id)
  call('ZADD', prefix .. 'versions', 'GT', now() + lifeMs, version)`,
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
  await announceScript(redis, { id: member.status.id, member: encoded, version: member.status.engineVersion, lifeMs });
}

export async function liveMembers(redis: Redis): Promise<Member[]> {
  const members = (await listScript(redis, {})).map((bytes) => codec.decode(bytes));
  return members.flatMap(({ role, status }) => (status ? [{ role: role as Role, status }] : []));
}
