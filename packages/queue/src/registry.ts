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

const listScript = script<never, Buffer[]>(
  [],
  `for _, id in ipairs(call('ZRANGEBYSCORE', prefix .. 'members:expiry', 0, now())) do
    call('HDEL', prefix .. 'members', id)
    call('ZREM', prefix .. 'members:expiry', id)
  end
  return call('HVALS', prefix .. 'members')`,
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
