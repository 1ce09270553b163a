const [CALLS, BUSY, TIMEOUT_MS, NAME_BYTES, ANSWERED] = [0, 1, 2, 3, 4];
const CELLS = 5;
const MOST_NAME_BYTES = 64;

export interface ModelCall {
  /** It differs from one call to the next. */
  readonly number: number;
  readonly name: string;
  readonly timeoutMs: number;
}

/**
 * Which user's model a thread is inside, in memory that it shares with its pool.
 * A thread that hangs or has died can send no message, and this can still be read.
 */
export class ModelActivity {
  readonly memory: SharedArrayBuffer;
  readonly #cells: Int32Array;
  readonly #name: Buffer;
  #lastName = '';
  #frozen = false;

  constructor(memory = new SharedArrayBuffer(4 * CELLS + MOST_NAME_BYTES)) {
    this.memory = memory;
    this.#cells = new Int32Array(memory, 0, CELLS);
    this.#name = Buffer.from(memory, 4 * CELLS);
  }

  /** This is around each projection of a plain function, where atomic stores would cost more than the function. */
  enter(name: string, timeoutMs: number): void {
    if (name !== this.#lastName) this.#cells[NAME_BYTES] = this.#name.write(name);
    this.#lastName = name;
    this.#cells[TIMEOUT_MS] = timeoutMs;
    this.#cells[CALLS]++;
    this.#cells[BUSY] = 1;
  }

  leave(): void {
    if (!this.#frozen) this.#cells[BUSY] = 0;
  }

  /** After `process.exit` a thread can run on for a moment, and would cover its tracks. */
  freeze(): void {
    this.#frozen = true;
  }

  get callUnderWay(): ModelCall | undefined {
    const [busy, number, timeoutMs, nameBytes] = [BUSY, CALLS, TIMEOUT_MS, NAME_BYTES].map((cell) =>
      Atomics.load(this.#cells, cell),
    );
    return busy ? { number, timeoutMs, name: this.#name.toString('utf8', 0, nameBytes) } : undefined;
  }

  /** Blocks the thread until the pool calls `wake`. */
  sleep(): void {
    while (Atomics.exchange(this.#cells, ANSWERED, 0) === 0) Atomics.wait(this.#cells, ANSWERED, 0);
  }

  wake(): void {
    Atomics.store(this.#cells, ANSWERED, 1);
    Atomics.notify(this.#cells, ANSWERED);
  }
}
