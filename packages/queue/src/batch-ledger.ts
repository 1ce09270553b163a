import type { BatchJob } from '@tailgrid/contracts';
import type { Redis } from 'ioredis';
import { type Argument, runScript, type Script } from './script.ts';

type Place = 'runId' | 'round' | 'index';

/** A step that does nothing, with a nil reply, unless the run still waits for this batch. */
function ifWanted<Name extends string>(names: Name[], body: string): Script<Name | Place, number | null> {
  return runScript(
    ['round', 'index', ...names],
    `if field('state') ~= 'running' or field('round') ~= round or call('SISMEMBER', run .. ':pending', index) == 0 then
      return
    end
    ${body}`,
  );
}

const wantedScript = ifWanted([], 'return 1');

// On a large cluster, a hint for each batch would cost more than the batch. The aggregator can use only the next one
// in order, and the coordinator loses nothing by refilling its window a thirty-second at a time.
const storeScript = ifWanted(
  ['partial', 'work'],
  `call('HSET', run .. ':partials', index, partial)
  call('SREM', run .. ':pending', index)
  local done = call('HINCRBY', run, 'batchesDone', 1)
  call('HINCRBYFLOAT', run, 'workDone', work)
  if index == field('folded') then hint('aggregator', runId) end
  if done % (1 + math.floor(call('SCARD', run .. ':pending') / 32)) == 0 then hint('coordinator', runId) end
  return 1`,
);

const setbackScript = ifWanted(
  ['kind', 'most', 'failure'],
  `if call('HINCRBY', run .. ':setbacks', kind .. index, 1) <= tonumber(most) then return 1 end
  fail(failure)`,
);

const refundScript = ifWanted(
  ['kind'],
  `if call('HINCRBY', run .. ':setbacks', kind .. index, -1) <= 0 then call('HDEL', run .. ':setbacks', kind .. index) end`,
);

export interface Setback {
  /** Each kind is counted apart. */
  readonly kind: string;
  /** How many of the kind a batch may have. */
  readonly most: number;
  /** What the run fails with after that. */
  readonly failure: string;
}

/** What a worker may record of one batch. It needs no lease, since a batch gives the same bits whoever evaluates it. */
export class BatchLedger {
  readonly #redis: Redis;
  readonly #place: Record<Place, Argument>;
  readonly #work: number;

  constructor(redis: Redis, { runId, round, index, work }: BatchJob) {
    this.#redis = redis;
    this.#place = { runId, round, index };
    this.#work = work;
  }

  async isWanted(): Promise<boolean> {
    return (await wantedScript(this.#redis, this.#place)) !== null;
  }

  /** Only a batch's first result is stored and counted. Returns whether this was it. */
  async store(partial: Uint8Array): Promise<boolean> {
    return (await storeScript(this.#redis, { ...this.#place, partial, work: this.#work })) !== null;
  }

  /** Returns whether the batch is still wanted. */
  async count(setback: Setback): Promise<boolean> {
    return (await setbackScript(this.#redis, { ...this.#place, ...setback })) !== null;
  }

  /** Takes back a setback that was counted in advance. */
  async refund(kind: string): Promise<void> {
    await refundScript(this.#redis, { ...this.#place, kind });
  }
}
