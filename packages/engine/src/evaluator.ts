import { studyNamed, taskNamed } from './catalogue.ts';
import { sha256 } from './hash.ts';
import type { Backend, Study, Workspace } from './study.ts';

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
  readonly backend: Backend;
  evaluate(order: BatchOrder, signal?: AbortSignal): Promise<Uint8Array>;
}

export function workspaceFor<Request>(request: Request, backend: Backend): Workspace<Request> {
  const built = new Map<unknown, unknown>();
  const workspace: Workspace<Request> = {
    request,
    backend,
    once<Value>(build: (workspace: Workspace<Request>) => Value): Value {
      if (!built.has(build)) built.set(build, build(workspace));
      return built.get(build) as Value;
    },
  };
  return workspace;
}

const MOST_WORKSPACES = 4;

/** Evaluates batches on the calling thread, keeping the workspaces of the runs that it saw last. */
export class InlineEvaluator implements Evaluator {
  readonly threads = 1;
  readonly backend: Backend;
  readonly #studies: readonly Study[];
  readonly #workspaces = new Map<string, Workspace<unknown>>();

  constructor(studies: readonly Study[], backend: Backend = 'wasm') {
    this.#studies = studies;
    this.backend = backend;
  }

  /** The inputs whose request need not be sent again. */
  get knownHashes(): string[] {
    return [...this.#workspaces.keys()];
  }

  async evaluate({ input, task: taskName, batch }: BatchOrder): Promise<Uint8Array> {
    const study = studyNamed(this.#studies, input.study);
    const task = taskNamed(study, taskName);
    return task.partial.encode(task.evaluate(task.batch.decode(batch), this.#workspace(study, input)));
  }

  #workspace(study: Study, { hash, request }: RunInput): Workspace<unknown> {
    const workspace = this.#workspaces.get(hash) ?? workspaceFor(study.request.decode(request), this.backend);
    this.#workspaces.delete(hash);
    this.#workspaces.set(hash, workspace);
    if (this.#workspaces.size > MOST_WORKSPACES) this.#workspaces.delete(this.knownHashes[0]);
    return workspace;
  }
}
