import { randomBytes } from 'node:crypto';
import type { Run, RunState, StoredRun, Submission } from '@tailgrid/contracts';
import { ENGINE_VERSION, runInputOf, sha256 } from '@tailgrid/engine';
import type { Redis } from 'ioredis';
import { fromRedis, Refused } from './errors.ts';
import { FORMAT_VERSION, PREFIX, runKey } from './layout.ts';
import { noSuchRun, readRun, storedRunCodec, submissionCodec } from './run-record.ts';
import { type Argument, runScript, script } from './script.ts';

export interface RunLimits {
  /** How many runs may be running at once. */
  readonly mostRuns: number;
  /** How long a run is kept once it has ended. */
  readonly keepMs: number;
}

export type NewRun = Omit<StoredRun, 'formatVersion' | 'id' | 'study' | 'engineVersion' | 'inputHash'>;

interface Submitted {
  readonly run: Run;
  readonly created: boolean;
}

export interface RunQuery {
  readonly state?: RunState;
  readonly size: number;
  /** The `next` of the page before. */
  readonly before?: number;
}

const CHUNK_BYTES = 1 << 20;

export const SUBMIT_ARGUMENTS = [
  'stored',
  'submission',
  'version',
  'inputHash',
  'key',
  'webhook',
  'mostRuns',
  'keepMs',
] as const;
type SubmitArgument = (typeof SUBMIT_ARGUMENTS)[number];

const SCREEN_RUN = `local earlier = key ~= '' and call('GET', prefix .. 'key:' .. key)
  if earlier then
    return {call('HGET', prefix .. 'run:' .. earlier, 'inputHash') == inputHash and 'known' or 'conflict', earlier}
  end
  if call('SCARD', prefix .. 'running') >= tonumber(mostRuns) then return {'full'} end`;

/** The body of a script, so that a schedule can start a run in the same step as it records the slot. */
export const SUBMIT_RUN = `${SCREEN_RUN}
  call('SET', run .. ':submission', submission)
  call('HSET', run, 'stored', stored, 'version', version, 'inputHash', inputHash, 'key', key, 'keepMs', keepMs,
    'submittedAt', now(), 'round', -1, 'batches', 0, 'checkpointed', 0)
  if webhook ~= '' then call('HSET', run, 'webhook', webhook) end
  if key ~= '' then call('SET', prefix .. 'key:' .. key, runId) end
  call('ZADD', prefix .. 'runs', call('INCR', prefix .. 'runs:count'), runId)
  for _, forgotten in ipairs(call('ZRANGEBYSCORE', prefix .. 'runs:expiry', 0, now() - 1)) do
    call('ZREM', prefix .. 'runs', forgotten)
    call('ZREM', prefix .. 'runs:expiry', forgotten)
  end
  start()
  return {'created', runId}`;

type Admission = [outcome: Buffer, runId?: Buffer];

const screenScript = script<'key' | 'inputHash' | 'mostRuns', Admission | null>(
  ['key', 'inputHash', 'mostRuns'],
  SCREEN_RUN,
);

const submitScript = runScript<SubmitArgument, Admission>(SUBMIT_ARGUMENTS, SUBMIT_RUN);

const cancelScript = runScript([], `finish('cancelled')`);

const resumeScript = runScript<'mostRuns', Buffer | null>(
  ['mostRuns'],
  `if field('state') ~= 'failed' and field('state') ~= 'cancelled' then return end
  if call('SCARD', prefix .. 'running') >= tonumber(mostRuns) then return 'full' end
  call('DEL', run .. ':setbacks')
  call('HDEL', run, 'failure', 'endedAt', 'expiresAt', 'tries', 'tryFailure', 'deliveredAt')
  call('ZREM', prefix .. 'runs:expiry', runId)
  for _, key in ipairs(keysOfRun()) do call('PERSIST', key) end
  start()`,
);

type Claim = Pick<NewRun, 'submitter' | 'idempotencyKey'>;

function keyOf({ submitter, idempotencyKey }: Claim): string {
  return idempotencyKey === undefined ? '' : sha256(JSON.stringify([submitter, idempotencyKey]));
}

/** The runs of a cluster, from the outside. */
export class RunStore {
  readonly #redis: Redis;
  readonly #limits: RunLimits;

  constructor(redis: Redis, limits: RunLimits) {
    this.#redis = redis;
    this.#limits = limits;
  }

  submitArguments(submission: Submission, details: NewRun): Record<SubmitArgument, Argument> & { runId: string } {
    const stored: StoredRun = {
      ...details,
      formatVersion: FORMAT_VERSION,
      id: randomBytes(8).toString('hex'),
      study: submission.study,
      engineVersion: ENGINE_VERSION,
      inputHash: runInputOf(submission).hash,
    };
    return {
      ...this.#limits,
      runId: stored.id,
      stored: storedRunCodec.encode(stored),
      submission: submissionCodec.encode(submission),
      version: ENGINE_VERSION,
      inputHash: stored.inputHash,
      key: keyOf(details),
      webhook: details.webhook ?? '',
    };
  }

  /** What `submit` would answer or throw, unless it would start a run. It spares the decoding of a large request. */
  async screen(submission: Submission, claim: Claim): Promise<Submitted | undefined> {
    const inputHash = runInputOf(submission).hash;
    const reply = await screenScript(this.#redis, { ...this.#limits, key: keyOf(claim), inputHash });
    return reply ? this.#submitted(reply) : undefined;
  }

  async submit(submission: Submission, details: NewRun): Promise<Submitted> {
    return this.#submitted(await submitScript(this.#redis, this.submitArguments(submission, details)));
  }

  async #submitted(reply: Admission): Promise<Submitted> {
    const [outcome, runId] = reply.map(String);
    if (outcome === 'full') throw this.full();
    if (outcome === 'conflict') {
      throw new Refused('key-in-use', `the key belongs to the run ${runId}, which has another request`);
    }
    return { run: await this.get(runId), created: outcome === 'created' };
  }

  async get(runId: string): Promise<Run> {
    return (await readRun(this.#redis, runId)).run;
  }

  /** The newest first. A run in a later format is left out. */
  async list({ state, size, before }: RunQuery): Promise<{ runs: Run[]; next?: number }> {
    const runs: Run[] = [];
    for (let next = before; ; ) {
      const below = next === undefined ? '+inf' : `(${next}`;
      const idsAndNumbers = await fromRedis(
        this.#redis.zrevrangebyscore(`${PREFIX}:runs`, below, 0, 'WITHSCORES', 'LIMIT', 0, size + 1),
      );
      if (idsAndNumbers.length === 0) return { runs };
      const found = await Promise.all(idsAndNumbers.filter((_, i) => i % 2 === 0).map((id) => this.#find(id)));
      for (const [i, run] of found.entries()) {
        if (run && (!state || run.state === state)) {
          if (runs.length === size) return { runs, next };
          runs.push(run);
        }
        next = Number(idsAndNumbers[2 * i + 1]);
      }
    }
  }

  async cancel(runId: string): Promise<Run> {
    await cancelScript(this.#redis, { runId });
    return this.get(runId);
  }

  async resume(runId: string): Promise<Run> {
    if (await resumeScript(this.#redis, { runId, mostRuns: this.#limits.mostRuns })) throw this.full();
    return this.get(runId);
  }

  async *archiveChunks(runId: string): AsyncGenerator<Uint8Array> {
    const { state } = await this.get(runId);
    if (state !== 'RUN_STATE_SUCCEEDED') {
      throw new Refused('not-succeeded', `the run ${runId} has no result, since it has not succeeded`);
    }
    const key = runKey(runId, 'archive');
    const bytes = await fromRedis(this.#redis.strlen(key));
    let sent = 0;
    do {
      const chunk = await fromRedis(this.#redis.getrangeBuffer(key, sent, sent + CHUNK_BYTES - 1));
      if (chunk.length === 0) throw noSuchRun(runId);
      sent += chunk.length;
      yield chunk;
    } while (sent < bytes);
  }

  #find(runId: string): Promise<Run | undefined> {
    return this.get(runId).catch((error) => {
      if (error instanceof Refused) return undefined;
      throw error;
    });
  }

  full(): Refused {
    const { mostRuns } = this.#limits;
    return new Refused('too-many-runs', `the cluster is at its limit of ${mostRuns} running runs; try again later`);
  }
}
