import { randomUUID } from 'node:crypto';
import type { Submission, WorkerStatus } from '@tailgrid/contracts';
import { type Archive, decodeArchive } from '@tailgrid/engine';
import { Channel, type ClientOptions } from './channel.ts';
import { CallRefused, RunFailed, ServerUnreachable } from './errors.ts';
import { Patience, type PatienceOptions } from './patience.ts';
import { capitals, type Priority, type RunStatus, type State, statusOf } from './run-status.ts';
import { ScheduleClient } from './schedules.ts';
import { assertSendable } from './service.ts';

export interface SubmitOptions {
  /** The same key and request are the same run, so a call with your own key is safe to repeat. Random by default. */
  readonly key?: string;
  readonly priority?: Priority;
  /** The name of a webhook that the operator has listed, which is told when the run ends. */
  readonly webhook?: string;
}

export interface WaitOptions extends PatienceOptions {
  onStatus?(run: RunStatus): void;
}

/** A connection to a cluster's coordinator. Its methods throw `InvalidInput`, `CallRefused` or `ServerUnreachable`. */
export class ClusterClient {
  readonly schedules: ScheduleClient;
  readonly #channel: Channel;

  constructor(options: ClientOptions) {
    this.#channel = new Channel(options);
    this.schedules = new ScheduleClient(this.#channel);
  }

  /** Starts a run. A call that gets no answer may yet have been accepted, so it is repeated, with the same key. */
  submit(submission: Submission, options: SubmitOptions & PatienceOptions = {}): Promise<RunStatus> {
    const keyed = { ...options, key: options.key ?? randomUUID() };
    const patience = this.#patience(options);
    return patience.persist(() => this.#submitOnce(submission, keyed));
  }

  /** Submits a run, waits for it through any outage, and fetches it. Throws `RunFailed` unless it succeeds. */
  async run(submission: Submission, options: SubmitOptions & WaitOptions = {}): Promise<Archive> {
    const keyed = { ...options, key: options.key ?? randomUUID() };
    const patience = this.#patience(options);
    let runId: string | undefined;
    return patience.persist(async () => {
      if (runId === undefined) {
        runId = (await this.#submitOnce(submission, keyed)).id;
      }
      try {
        const run = await this.#watchOnce(runId, options, patience);
        if (run.state !== 'succeeded') throw new RunFailed(run);
        return await this.fetch(runId);
      } catch (error) {
        if (!(error instanceof CallRefused && ['NOT_FOUND', 'FAILED_PRECONDITION'].includes(error.status))) throw error;
        // A fail-over can lose the last writes to Redis: the end of the run, or all of it. The key finds what is left.
        runId = undefined;
        throw new ServerUnreachable(error.message);
      }
    });
  }

  /** Waits, through any outage, until a run has ended in any way. */
  watch(runId: string, options: WaitOptions = {}): Promise<RunStatus> {
    const patience = this.#patience(options);
    return patience.persist(() => this.#watchOnce(runId, options, patience));
  }

  async get(runId: string): Promise<RunStatus> {
    return statusOf(await this.#channel.call('GetRun', { runId }));
  }

  /** The newest first. */
  async list({ state, limit = 50 }: { state?: State; limit?: number } = {}): Promise<RunStatus[]> {
    const runs: RunStatus[] = [];
    let pageToken = '';
    do {
      const query = { state: `RUN_STATE_${capitals(state ?? 'unspecified')}`, pageSize: limit - runs.length } as const;
      const page = await this.#channel.call('ListRuns', { ...query, pageToken });
      runs.push(...page.runs.map((run) => statusOf({ run })));
      pageToken = page.nextPageToken;
    } while (pageToken && runs.length < limit);
    return runs;
  }

  async cancel(runId: string): Promise<RunStatus> {
    return statusOf(await this.#channel.call('CancelRun', { runId }));
  }

  async resume(runId: string): Promise<RunStatus> {
    return statusOf(await this.#channel.call('ResumeRun', { runId }));
  }

  /** The inputs, the rounds and the result of a run that has succeeded. */
  async fetch(runId: string): Promise<Archive> {
    const chunks: Uint8Array[] = [];
    for await (const { chunk } of this.#channel.stream('FetchRun', { runId })) chunks.push(chunk);
    return decodeArchive(Buffer.concat(chunks), `run ${runId}`);
  }

  async workers(): Promise<WorkerStatus[]> {
    return (await this.#channel.call('ListWorkers', {})).workers;
  }

  close(): void {
    this.#channel.close();
  }

  #patience(options: PatienceOptions): Patience {
    return new Patience(options, () => this.#channel.hasConnected);
  }

  async #submitOnce(submission: Submission, { key, priority = 'normal', webhook }: SubmitOptions): Promise<RunStatus> {
    assertSendable(submission);
    const request = {
      submission,
      idempotencyKey: key,
      webhook,
      priority: `RUN_PRIORITY_${capitals(priority)}`,
    } as const;
    return statusOf(await this.#channel.call('SubmitRun', request));
  }

  async #watchOnce(runId: string, { onStatus }: WaitOptions, patience: Patience): Promise<RunStatus> {
    for await (const response of this.#channel.stream('WatchRun', { runId })) {
      const run = statusOf(response);
      patience.renew();
      onStatus?.(run);
      if (run.state !== 'running') return run;
    }
    throw new ServerUnreachable('the coordinator stopped reporting before the run had ended');
  }
}
