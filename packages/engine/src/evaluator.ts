import { type BackendName, ChosenBackend, type UsedBackend } from '@tailgrid/native';
import { studyNamed, taskNamed } from './catalogue.ts';
import { sha256 } from './hash.ts';
import { type ModelHost, NO_MODELS } from './models/host.ts';
import type { Backend, Work, Workspace } from './study.ts';

/** A run's request, known by the hash of its content. */
export interface RunInput {
  readonly study: string;
  readonly hash: string;
  readonly request: Uint8Array;
}

export function runInputOf({ study, request }: Pick<RunInput, 'study' | 'request'>): RunInput {
  return { study, request, hash: sha256(`${study}\n${sha256(request)}`) };
}

export interface BatchOrder {
  readonly input: RunInput;
  readonly task: string;
  readonly batch: Uint8Array;
}

/** Turns batches into partial results: a thread pool, or the calling thread. */
export interface Evaluator {
  /** How many batches it can work on at once. */
  readonly threads: number;
  /** What has computed so far. */
  readonly backend: UsedBackend;
  evaluate(order: BatchOrder, signal?: AbortSignal): Promise<Uint8Array>;
}

export function workspaceFor<Request>(
  request: Request,
  backend: Backend,
  models: ModelHost = NO_MODELS,
): Workspace<Request> {
  const built = new Map<unknown, unknown>();
  const workspace: Workspace<Request> = {
    request,
    backend,
    models,
    once<Value>(build: (workspace: Workspace<Request>) => Value): Value {
      if (!built.has(build)) built.set(build, build(workspace));
      return built.get(build) as Value;
    },
  };
  return workspace;
}

/** Runs take turns on a worker, and one that has been forgotten must be compiled again. Large requests are kept fewer. */
const MOST_WORKSPACES = 16;
const MOST_REQUEST_BYTES = 8 << 20;

/** Evaluates batches on the calling thread, keeping the workspaces of the runs that it saw last. */
export class InlineEvaluator implements Evaluator {
  readonly threads = 1;
  readonly #chosen: ChosenBackend;
  readonly #studies: readonly Work[];
  readonly #models: ModelHost;
  readonly #workspaces = new Map<string, { readonly workspace: Workspace<unknown>; readonly bytes: number }>();

  constructor(studies: readonly Work[], backend: BackendName = 'wasm', models: ModelHost = NO_MODELS) {
    this.#models = models;
    this.#studies = studies;
    this.#chosen = new ChosenBackend(backend);
  }

  get backend(): UsedBackend {
    return this.#chosen.used;
  }

  /** What kept a kernel from running as native code, if anything went wrong. */
  get backendFault(): string | undefined {
    return this.#chosen.fault;
  }

  /** The inputs whose request need not be sent again. */
  get knownHashes(): string[] {
    return [...this.#workspaces.keys()];
  }

  async evaluate({ input, task: taskName, batch }: BatchOrder): Promise<Uint8Array> {
    const study = studyNamed(this.#studies, input.study);
    const task = taskNamed(study, taskName);
    return task.partial.encode(await task.evaluate(task.batch.decode(batch), this.#workspace(study, input)));
  }

  #workspace(study: Work, { hash, request }: RunInput): Workspace<unknown> {
    const kept = this.#workspaces.get(hash) ?? {
      workspace: workspaceFor(study.request.decode(request), this.#chosen.backend, this.#models),
      bytes: request.length,
    };
    this.#workspaces.delete(hash);
    this.#workspaces.set(hash, kept);
    while (this.#holdsTooMuch()) this.#workspaces.delete(this.knownHashes[0]);
    return kept.workspace;
  }

  #holdsTooMuch(): boolean {
    const kept = [...this.#workspaces.values()];
    const bytes = kept.reduce((total, one) => total + one.bytes, 0);
    return kept.length > MOST_WORKSPACES || (kept.length > 2 && bytes > MOST_REQUEST_BYTES);
  }
}
