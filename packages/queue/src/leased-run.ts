import { codecOf, type Estimate, type RoundRecord } from '@tailgrid/contracts';
import type { Redis } from 'ioredis';
import { fromRedis, Interrupted } from './errors.ts';
import { assertStorable, runKey } from './layout.ts';
import type { Membership } from './membership.ts';
import { estimateCodec } from './run-record.ts';
import { type Argument, runScript, type Script } from './script.ts';

export interface Window {
  /** How many of a run's batches may be queued or under way. */
  readonly pending: number;
  /** How far the batches may run ahead of the aggregator. */
  readonly unfolded: number;
}

export interface FoldPosition {
  readonly round: number;
  readonly folded: number;
}

type Fence = 'runId' | 'role' | 'holder';

/** A step that is refused, with a nil reply, unless its caller still holds the run's lease. */
function fenced<Name extends string, Reply = number>(names: Name[], body: string): Script<Name | Fence, Reply | null> {
  return runScript(['role', 'holder', ...names], `if field(role) ~= holder then return end\n${body}`);
}

// The steps keep one rule: each batch below 'admitted' is in the checkpoint, among the partials, or pending. Redis can
// lose its last steps, but only whole ones, so the rule survives; a caller that is then ahead of Redis is refused.

const openScript = fenced(
  ['round', 'label', 'batches', 'record'],
  `if tonumber(round) ~= count('round') + 1 or count('checkpointed') < count('batches') then return end
  call('HSET', run .. ':rounds', round, record)
  call('DEL', run .. ':setbacks')
  call('HSET', run, 'round', round, 'label', label, 'batches', batches,
    'admitted', 0, 'batchesDone', 0, 'folded', 0, 'checkpointed', 0)
  hint('aggregator', runId)
  return 1`,
);

const admitScript = fenced<'round' | keyof Window, number[] | Buffer>(
  ['round', 'pending', 'unfolded'],
  `if tonumber(round) ~= count('round') then return end
  if count('checkpointed') == count('batches') then return 'complete' end
  local first, admitted = count('admitted'), {}
  local limit = math.min(count('batches'), first + pending - call('SCARD', run .. ':pending'), count('folded') + unfolded)
  for index = first, limit - 1 do
    call('SADD', run .. ':pending', index)
    table.insert(admitted, index)
  end
  if limit > first then call('HSET', run, 'admitted', limit) end
  return admitted`,
);

const collectScript = fenced<'round' | 'folded', [openRound: number, ...partials: Buffer[]]>(
  ['round', 'folded'],
  `local reply, bytes, index = {count('checkpointed') < count('batches') and count('round') or -1}, 0, tonumber(folded)
  if reply[1] < 0 or reply[1] ~= tonumber(round) then return reply end
  if index ~= count('checkpointed') and call('HEXISTS', run .. ':partials', index - 1) == 0 then return end
  while #reply <= 1000 and bytes < 4e6 do
    local partial = call('HGET', run .. ':partials', index)
    if not partial then break end
    table.insert(reply, partial)
    bytes, index = bytes + #partial, index + 1
  end
  if index ~= count('folded') then
    call('HSET', run, 'folded', index)
    hint('coordinator', runId)
  end
  return reply`,
);

const checkpointScript = fenced(
  ['round', 'folded', 'record'],
  `if tonumber(round) ~= count('round') or tonumber(folded) <= count('checkpointed') then return end
  local first = count('checkpointed')
  for index = first, folded - 1 do
    if call('HEXISTS', run .. ':partials', index) == 0 then return end
  end
  for index = first, folded - 1 do call('HDEL', run .. ':partials', index) end
  call('HSET', run .. ':rounds', round, record)
  call('HSET', run, 'checkpointed', folded)
  hint('coordinator', runId)
  return 1`,
);

const estimateScript = fenced(['estimate'], `call('HSET', run, 'estimate', estimate) return 1`);

// Not fenced: every coordinator comes to the same result, and the last step of a study can outlast a lease.
const succeedScript = runScript<'archive' | 'digest', number | null>(
  ['archive', 'digest'],
  `if field('state') ~= 'running' then return end
  call('DEL', run .. ':submission', run .. ':rounds', run .. ':pending', run .. ':partials', run .. ':setbacks')
  call('HDEL', run, 'estimate')
  call('SET', run .. ':archive', archive)
  finish('succeeded', 'digest', digest)
  return 1`,
);

const failScript = fenced(['failure'], `fail(failure) return 1`);

const roundCodec = codecOf('RoundRecord');

/** A run in the hands of the one coordinator or aggregator that holds its lease. Any step may throw `Interrupted`. */
export class LeasedRun {
  readonly id: string;
  /** Aborts when the lease is lost or given up. */
  readonly signal: AbortSignal;
  readonly #redis: Redis;
  readonly #fence: Record<Fence, string>;

  constructor({ redis, role, id: holder }: Pick<Membership, 'redis' | 'role' | 'id'>, id: string, signal: AbortSignal) {
    this.id = id;
    this.signal = signal;
    this.#redis = redis;
    this.#fence = { runId: id, role, holder };
  }

  async hasEnded(): Promise<boolean> {
    return (await fromRedis(this.#redis.hget(runKey(this.id), 'state'))) !== 'running';
  }

  /** The service that holds the lease now, if that is another. */
  async successor(): Promise<string | undefined> {
    const holder = await fromRedis(this.#redis.hget(runKey(this.id), this.#fence.role));
    return holder && holder !== this.#fence.holder ? holder : undefined;
  }

  /** A round as last stored, if it has been opened. */
  async round(round: number): Promise<RoundRecord | undefined> {
    const bytes = await fromRedis(this.#redis.hgetBuffer(runKey(this.id, 'rounds'), String(round)));
    return bytes ? roundCodec.decode(bytes) : undefined;
  }

  async openRound(round: number, label: string, opening: RoundRecord): Promise<void> {
    await this.#step(openScript, { round, label, batches: opening.batches, record: roundCodec.encode(opening) });
  }

  /** Marks as pending the next batches that fit in the window. The caller must then queue them. */
  async admit(round: number, window: Window): Promise<number[] | 'complete'> {
    const reply = await this.#step(admitScript, { round, ...window });
    return Array.isArray(reply) ? reply : 'complete';
  }

  async pending(): Promise<number[]> {
    const members = await fromRedis(this.#redis.smembers(runKey(this.id, 'pending')));
    return members.map(Number).sort((a, b) => a - b);
  }

  /** The round that is still to be folded, if any; and if `position` is in it, the partial results that come next. */
  async collect(position: FoldPosition | undefined): Promise<{ openRound?: number; partials: Uint8Array[] }> {
    const [round, ...partials] = await this.#step(collectScript, position ?? { round: -1, folded: 0 });
    return { openRound: round < 0 ? undefined : round, partials };
  }

  /** Stores a record in place of the partial results that it covers, and returns its size in bytes. */
  async checkpoint(round: number, record: RoundRecord): Promise<number> {
    const encoded = roundCodec.encode(record);
    await this.#step(checkpointScript, { round, folded: record.folded, record: encoded });
    return encoded.length;
  }

  async publishEstimate(estimate: Estimate): Promise<void> {
    await this.#step(estimateScript, { estimate: estimateCodec.encode(estimate) });
  }

  async succeed(archive: Uint8Array, digest: string): Promise<void> {
    assertStorable(archive);
    if (!(await succeedScript(this.#redis, { runId: this.id, archive, digest }))) {
      throw new Interrupted('the run has ended');
    }
  }

  async fail(failure: string): Promise<void> {
    await this.#step(failScript, { failure });
  }

  async #step<Name extends string, Reply>(
    step: Script<Name | Fence, Reply | null>,
    values: Record<NoInfer<Exclude<Name, Fence>>, Argument>,
  ): Promise<Reply> {
    this.signal.throwIfAborted();
    for (const value of Object.values(values)) {
      if (value instanceof Uint8Array) assertStorable(value);
    }
    const reply = await step(this.#redis, { ...this.#fence, ...values } as Record<Name | Fence, Argument>);
    if (reply === null) throw new Interrupted('the run has ended, changed hands or been set back');
    return reply;
  }
}
