import type { Kernel, Variable, Vec, WritableTable } from '@tailgrid/kernel';
import { PPE_YEARS } from '../savings-model.ts';

/** The PPE (provision pour participation aux excédents): profits that are the policyholders', but not yet credited. */
export class ProfitSharingReserve {
  /** Newest first. */
  readonly #vintages: WritableTable;
  readonly #total: Variable;

  constructor(kernel: Kernel, vintages: readonly number[]) {
    this.#vintages = kernel.array(PPE_YEARS);
    this.#total = kernel.variable();
    for (const [age, amount] of vintages.entries()) {
      this.#vintages.set(age, amount);
      this.#total.increase(amount);
    }
  }

  total(): Vec {
    return this.#total.get();
  }

  /** The vintage that reaches its eighth year, and must be credited now. */
  due(): Vec {
    return this.#vintages.at(PPE_YEARS - 1);
  }

  /** Takes `released`, which is at least what is due, from the oldest vintages first, and opens a new one. */
  closeYear(released: Vec, allocated: Vec): void {
    let toTake = released.sub(this.due());
    let total = allocated;
    for (let age = PPE_YEARS - 1; age > 0; age--) {
      const vintage = this.#vintages.at(age - 1);
      const taken = toTake.min(vintage);
      this.#vintages.set(age, vintage.sub(taken));
      toTake = toTake.sub(taken);
      total = total.add(vintage.sub(taken));
    }
    this.#vintages.set(0, allocated);
    this.#total.set(total);
  }
}
