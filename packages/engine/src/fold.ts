import type { Estimate, RoundRecord } from '@tailgrid/contracts';
import { FINGERPRINT_BYTES, fingerprintOf } from './hash.ts';
import type { Task } from './study.ts';

/** Merges a round's partial results in the order of their batches, whatever order they arrive in, and each once. */
export class Fold {
  readonly #task: Task;
  readonly #batches: number;
  readonly #fingerprints: Uint8Array;
  readonly #early = new Map<number, Uint8Array>();
  #total: unknown;
  #folded: number;

  /** Goes on from a record: a round's opening one, or a checkpoint. */
  constructor(task: Task, from: RoundRecord) {
    this.#task = task;
    this.#batches = from.batches;
    this.#folded = from.folded;
    this.#total = task.total.decode(from.total);
    this.#fingerprints = new Uint8Array(from.batches * FINGERPRINT_BYTES);
    this.#fingerprints.set(from.fingerprints);
  }

  /** The batches below this index are in the total. */
  get folded(): number {
    return this.#folded;
  }

  get complete(): boolean {
    return this.#folded === this.#batches;
  }

  add(index: number, partial: Uint8Array): void {
    if (!(index >= 0 && index < this.#batches))
      throw new RangeError(`no batch ${index} in a round of ${this.#batches}`);
    if (index < this.#folded) return;
    this.#early.set(index, partial);
    for (let next = this.#early.get(this.#folded); next; next = this.#early.get(this.#folded)) {
      this.#total = this.#task.fold(this.#total, this.#task.partial.decode(next));
      this.#fingerprints.set(fingerprintOf(next), this.#folded * FINGERPRINT_BYTES);
      this.#early.delete(this.#folded++);
    }
  }

  estimate(): Estimate | undefined {
    return this.#task.estimate?.(this.#total);
  }

  /** Costs as much as the total is large, so a checkpoint is not for every batch. */
  record(): RoundRecord {
    return {
      task: this.#task.name,
      batches: this.#batches,
      folded: this.#folded,
      total: this.#task.total.encode(this.#total),
      fingerprints: this.#fingerprints.slice(0, this.#folded * FINGERPRINT_BYTES),
    };
  }
}
