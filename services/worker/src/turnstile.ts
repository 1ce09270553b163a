/** Lets work through in the order of its arrival: together with other work, or alone. */
export class Turnstile {
  /** When the last work that came alone has ended. */
  #open: Promise<unknown> = Promise.resolve();
  readonly #unfinished = new Set<Promise<unknown>>();

  together<Value>(work: () => Promise<Value>): Promise<Value> {
    return this.#track(this.#open.then(work));
  }

  alone<Value>(work: () => Promise<Value>): Promise<Value> {
    const outcome = this.#track(Promise.allSettled(this.#unfinished).then(work));
    this.#open = outcome.catch(() => {});
    return outcome;
  }

  #track<Value>(outcome: Promise<Value>): Promise<Value> {
    this.#unfinished.add(outcome);
    return outcome.finally(() => this.#unfinished.delete(outcome));
  }
}
