import type { Executor, Round, Task } from '@tailgrid/engine';
import type { CapitalRequest } from '../request.ts';

export const MOST_PROJECTIONS = 1e11;

/** Counts the projections of every round before it starts, so that no method can leave any out or overspend. */
export class MeteredExecutor implements Executor<CapitalRequest> {
  readonly #executor: Executor<CapitalRequest>;
  readonly #budget: number;
  #spent = 0;

  constructor(executor: Executor<CapitalRequest>, budget: number) {
    this.#executor = executor;
    this.#budget = budget;
  }

  get spent(): number {
    return this.#spent;
  }

  get remaining(): number {
    return this.#budget - this.#spent;
  }

  run<Batch, Partial, Total>(
    task: Task<CapitalRequest, Batch, Partial, Total>,
    round: Round<Batch, Total>,
  ): Promise<Total> {
    for (let batch = 0; batch < round.batches; batch++) this.#spent += round.workAt(batch);
    if (!(this.remaining >= 0))
      throw new Error(`${round.label} would take the projections to ${this.#spent}, past ${this.#budget}`);
    return this.#executor.run(task, round);
  }
}
