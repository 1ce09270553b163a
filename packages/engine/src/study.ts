import type { Codec, Estimate, MessageCodec, ModelIdentity } from '@tailgrid/contracts';
import type { Backend } from '@tailgrid/kernel';
import type { ModelHost } from './models/host.ts';

export type { Backend };

/**
 * A deterministic program: it asks an executor for rounds of batches, and makes a result of their totals.
 * It knows nothing of Redis, gRPC, files or the clock, so that replaying it over stored totals recovers a run.
 */
export interface Study<Request = unknown, Result extends StudyResult = StudyResult> {
  readonly name: string;
  /** Decoding checks the request against every rule and limit, and throws `InvalidInput`. */
  readonly request: Codec<Request>;
  readonly result: MessageCodec<Result, 'warnings'>;
  /** Every task that `run` may ask for. */
  readonly tasks: readonly Task<Request>[];
  /** What work is counted in, in the plural: "projections". */
  readonly workUnit: string;
  /** The work of all rounds together, or a bound on it where later rounds depend on earlier ones. */
  plannedWork(request: Request): number;
  /** The user's model that its batches will open, if any. */
  modelNeeded?(request: Request): ModelIdentity | undefined;
  /** Must be light: anything heavy is a batch, since a coordinator runs many studies on one thread. */
  run(request: Request, executor: Executor<Request>): Promise<Result>;
}

/** What a thread needs of a study. */
export type Work<Request = unknown> = Pick<Study<Request>, 'name' | 'request' | 'tasks'>;

export interface StudyResult {
  readonly warnings: string[];
}

/** One kind of batch: how a worker evaluates it, and how an aggregator merges what comes back. */
export interface Task<Request = unknown, Batch = unknown, Partial = unknown, Total = unknown> {
  readonly name: string;
  readonly batch: Codec<Batch>;
  readonly partial: Codec<Partial>;
  readonly total: Codec<Total>;
  /** A pure function of the request and the batch, best kept between 0.2 and 2 seconds. */
  evaluate(batch: Batch, workspace: Workspace<Request>): Partial;
  /** Called in the order of the batches. It may change `total` in place and return it. */
  fold(total: Total, partial: Partial): Total;
  /** The study's headline figure so far, for those who watch a run. */
  estimate?(total: Total): Estimate | undefined;
}

/** A task whose batches are whole studies, and so must be awaited. They still wait for nothing outside their thread. */
export interface AsyncTask<Request, Batch, Partial, Total>
  extends Omit<Task<Request, Batch, Partial, Total>, 'evaluate'> {
  evaluate(batch: Batch, workspace: Workspace<Request>): Promise<Partial>;
}

/** What a thread keeps between the batches of a run. It is only a cache, and may be dropped at any time. */
export interface Workspace<Request> {
  readonly request: Request;
  readonly backend: Backend;
  readonly models: ModelHost;
  /** Calls `build` once for this workspace; the function itself is the key. */
  once<Value>(build: (workspace: Workspace<Request>) => Value): Value;
}

/** Batches that may be evaluated in any order. They are made on demand, so a round can be far larger than memory. */
export interface Round<Batch, Total> {
  /** For progress reports: "valuing primaries". */
  readonly label: string;
  readonly batches: number;
  readonly initial: Total;
  batchAt(index: number): Batch;
  /** In the study's unit. */
  workAt(index: number): number;
}

export interface Executor<Request> {
  /** Evaluates a round and folds it. Rounds are numbered by their order, so each must end before the next begins. */
  run<Batch, Partial, Total>(task: Task<Request, Batch, Partial, Total>, round: Round<Batch, Total>): Promise<Total>;
}

/** A failure that the same batch would meet again, such as a NaN in a projection. It is not retried. */
export class ComputationFailed extends Error {
  override readonly name: string = 'ComputationFailed';
}
