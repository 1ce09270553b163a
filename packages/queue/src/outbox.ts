import type { Run } from '@tailgrid/contracts';
import type { Redis } from 'ioredis';
import { fromRedis } from './errors.ts';
import { PREFIX } from './layout.ts';
import { readRun } from './run-record.ts';
import { script } from './script.ts';

/** The news that a run has ended. A run that is resumed ends again, and has another notice. */
export interface Notice {
  readonly id: string;
  /** This one included. */
  readonly tries: number;
}

const ENDING = `local outbox, ending = prefix .. 'outbox:' .. webhook, prefix .. 'run:' .. id`;

const takeScript = script<'webhook' | 'most' | 'holdMs', [id: Buffer, tries: number][]>(
  ['webhook', 'most', 'holdMs'],
  `local taken = {}
  for _, id in ipairs(call('ZRANGEBYSCORE', prefix .. 'outbox:' .. webhook, 0, now(), 'LIMIT', 0, most)) do
    ${ENDING}
    if call('EXISTS', ending) == 0 then
      call('ZREM', outbox, id)
    else
      call('ZADD', outbox, now() + holdMs, id)
      table.insert(taken, {id, call('HINCRBY', ending, 'tries', 1)})
    end
  end
  return taken`,
);

const postponeScript = script(
  ['webhook', 'id', 'delayMs'],
  `call('ZADD', prefix .. 'outbox:' .. webhook, 'XX', now() + delayMs, id)`,
);

/** Shows a try in the run's status, unless the run has since been resumed or forgotten. */
const recordScript = script<'webhook' | 'id' | 'failure' | 'retryMs', number | null>(
  ['webhook', 'id', 'failure', 'retryMs'],
  `${ENDING}
  local lifeMs, tries = call('PTTL', ending), call('HGET', ending, 'tries')
  if not tries then return end
  local runId, number = string.match(id, '(%x+)-(%d+)')
  local run = prefix .. 'run:' .. runId
  local latest = call('HMGET', run, 'endings', 'state')
  if latest[1] == number and latest[2] ~= 'running' then
    call('HSET', run, 'tries', tries, 'tryFailure', failure)
    if failure == '' then call('HSET', run, 'deliveredAt', now()) end
  end
  if failure ~= '' and lifeMs > 2 * retryMs then
    call('ZADD', outbox, now() + retryMs, id)
    return 1
  end
  call('ZREM', outbox, id)
  call('DEL', ending)`,
);

/** The notices that one webhook is owed. The step that ends a run adds its notice, so none is lost with a process. */
export class Outbox {
  readonly #redis: Redis;
  readonly #webhook: string;

  constructor(redis: Redis, webhook: string) {
    this.#redis = redis;
    this.#webhook = webhook;
  }

  size(): Promise<number> {
    return fromRedis(this.#redis.zcard(`${PREFIX}:outbox:${this.#webhook}`));
  }

  /** Those that are due. They come due again after `holdMs`, in case the caller dies. */
  async take(most: number, holdMs: number): Promise<Notice[]> {
    const taken = await takeScript(this.#redis, { webhook: this.#webhook, most, holdMs });
    return taken.map(([id, tries]) => ({ id: String(id), tries }));
  }

  async hold({ id }: Notice, holdMs: number): Promise<void> {
    await postponeScript(this.#redis, { webhook: this.#webhook, id, delayMs: holdMs });
  }

  /** The run as it was when it ended. */
  async runOf({ id }: Notice): Promise<Run> {
    return (await readRun(this.#redis, id)).run;
  }

  async delivered({ id }: Notice): Promise<void> {
    await recordScript(this.#redis, { webhook: this.#webhook, id, failure: '', retryMs: 0 });
  }

  /** Returns whether the notice is young enough to be tried again. */
  async failed({ id }: Notice, failure: string, retryMs: number): Promise<boolean> {
    return (await recordScript(this.#redis, { webhook: this.#webhook, id, failure, retryMs })) !== null;
  }
}
