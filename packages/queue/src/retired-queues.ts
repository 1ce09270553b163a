import type { Redis } from 'ioredis';
import { script } from './script.ts';

// BullMQ's own `obliterate` takes several steps, and would leave the queue paused if it were cut short.
const forgetScript = script(
  ['keepMs'],
  `for _, version in ipairs(call('ZRANGEBYSCORE', prefix .. 'versions', 0, now() - keepMs)) do
    if call('EXISTS', prefix .. 'running:' .. version) == 0 then
      local queue = prefix .. 'batches-' .. version .. ':'
      for holder, range in pairs({wait = 'LRANGE', active = 'LRANGE', prioritized = 'ZRANGE'}) do
        for _, job in ipairs(call(range, queue .. holder, 0, -1)) do call('DEL', queue .. job) end
        call('DEL', queue .. holder)
      end
      for _, part in ipairs({'meta', 'id', 'pc', 'marker', 'events', 'stalled'}) do call('DEL', queue .. part) end
      call('ZREM', prefix .. 'versions', version)
    end
  end`,
);

/**
 * Removes the queue of each engine version that has no running run, and has had no service for `keepMs`,
 * and that of each model which no worker has offered and no run has needed for as long.
 * A run that is resumed later loses nothing, since its coordinator queues whatever is pending.
 */
export async function forgetRetiredQueues(redis: Redis, keepMs: number): Promise<void> {
  await forgetScript(redis, { keepMs });
}
