import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BatchJob } from '@tailgrid/contracts';
import { ComputationFailed, type Evaluator, ModelLost, ThreadCannotStart } from '@tailgrid/engine';
import {
  assertStorable,
  BatchLedger,
  Interrupted,
  liveMembers,
  type Membership,
  messageOf,
  readRun,
  readSubmission,
  runLog,
  workersFor,
} from '@tailgrid/queue';
import { BatchTally } from './batch-tally.ts';
import { InputCache } from './input-cache.ts';
import { Turnstile } from './turnstile.ts';

const MOST_TRIES = 3;
/** One stall is no evidence: a machine that is lost stalls all its batches, and redoing each alone would be slow. */
const STALLS_BEFORE_SUSPICION = 2;
const MOST_TRIES_ALONE = 2;
/** Every worker looks at its programs in one beat, and announces what it found in the next. */
const BEATS_TO_NOTICE_A_LOSS = 3;

/**
 * Evaluates a batch and records how it went.
 *
 * A batch that kills its worker takes that worker's other batches with it, and from outside they look alike. So a batch
 * that keeps stalling is tried with its worker to itself, and only those tries count against its run.
 */
export class BatchRunner {
  /** Resolves, with the cause, once this worker has proved unable to evaluate any batch. */
  readonly broken: Promise<Error>;
  #break = (_cause: Error): void => {};
  readonly #member: Membership;
  readonly #evaluator: Evaluator;
  readonly #timeoutMs: number;
  readonly #inputs: InputCache;
  readonly #tally: BatchTally;
  readonly #turnstile = new Turnstile();
  #abandoned = false;

  constructor(member: Membership, evaluator: Evaluator, timeoutMs: number) {
    this.broken = new Promise((resolve) => (this.#break = resolve));
    this.#member = member;
    this.#evaluator = evaluator;
    this.#timeoutMs = timeoutMs;
    this.#tally = new BatchTally(member.telemetry);
    this.#inputs = new InputCache((runId) => readSubmission(member.redis, runId));
  }

  /** Returns whether this call stored the batch's result. */
  async run(job: BatchJob, stalls: number): Promise<boolean> {
    const ledger = new BatchLedger(this.#member.redis, job);
    if (!(await ledger.isWanted())) return false;
    if (stalls > 0) this.#tally.retried('stalled');
    if (stalls < STALLS_BEFORE_SUSPICION) return this.#turnstile.together(() => this.#attempt(job, ledger));
    return this.#turnstile.alone(async () => {
      const failure = `${describe(job)} killed its worker each time, ${MOST_TRIES_ALONE} times with no other batch beside it; it may need more memory`;
      // A worker that dies can count nothing, so the try is counted first, and taken back if the worker lives.
      if (!(await ledger.count({ kind: 'alone', most: MOST_TRIES_ALONE, failure }))) return false;
      return this.#attempt(job, ledger).finally(() => ledger.refund('alone'));
    });
  }

  /** From now on a failure is the worker's, which is shutting down, and not the batch's. */
  abandon(): void {
    this.#abandoned = true;
  }

  async #attempt(job: BatchJob, ledger: BatchLedger): Promise<boolean> {
    const log = runLog(this.#member.log, job.runId, job.traceparent).child({ round: job.round, batch: job.index });
    const began = performance.now();
    try {
      const stored = await this.#tally.watch(job, async () => ledger.store(await this.#evaluate(job, ledger)));
      log.debug({ stored, ms: Math.round(performance.now() - began) }, 'evaluated a batch');
      return stored;
    } catch (error) {
      if (error instanceof ThreadCannotStart) this.#break(error);
      if (error instanceof Interrupted || error instanceof ThreadCannotStart || this.#abandoned) {
        log.info({ error }, 'left a batch');
        this.#tally.ended('dropped');
        return false;
      }
      log.error({ error }, 'a batch failed');
      this.#tally.ended('threw');
      const certain =
        error instanceof ComputationFailed || (error instanceof ModelLost && (await this.#lostToAll(job)));
      const cause = certain ? messageOf(error) : `${describe(job)} failed ${MOST_TRIES} times: ${messageOf(error)}`;
      const failure = `${cause} (${this.#member.id} on ${hostname()})`;
      const again = await ledger.count({ kind: 'threw', most: certain ? 0 : MOST_TRIES - 1, failure });
      if (again) this.#tally.retried('threw');
      return false;
    }
  }

  /** If a program has died and no other serves its model, the run may well have killed it, and fails rather than waits. */
  async #lostToAll({ runId }: BatchJob): Promise<boolean> {
    const { redis, beatMs } = this.#member;
    await sleep(BEATS_TO_NOTICE_A_LOSS * beatMs);
    const [{ stored }, members] = await Promise.all([readRun(redis, runId), liveMembers(redis)]);
    return !this.#abandoned && workersFor(stored, members).length === 0;
  }

  async #evaluate(job: BatchJob, ledger: BatchLedger): Promise<Uint8Array> {
    const input = await this.#inputs.inputOf(job);
    const stop = new AbortController();
    const deadline = setTimeout(
      () => stop.abort(new Error(`it took over ${this.#timeoutMs / 1000} s`)),
      this.#timeoutMs,
    );
    const lookout = setInterval(async () => {
      if (this.#member.redis.status !== 'ready') return;
      if (!(await ledger.isWanted().catch(() => true))) stop.abort(new Interrupted('its run no longer waits for it'));
    }, this.#member.beatMs);
    try {
      const partial = await this.#evaluator.evaluate({ input, task: job.task, batch: job.batch }, stop.signal);
      assertStorable(partial);
      return partial;
    } finally {
      clearTimeout(deadline);
      clearInterval(lookout);
    }
  }
}

function describe({ index, round, task }: BatchJob): string {
  return `batch ${index} of round ${round} (${task})`;
}
