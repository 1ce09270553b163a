import type { Kernel, Variable, Vec } from '@tailgrid/kernel';
import type { SavingsModel } from '../savings-model.ts';
import { tradeTo } from './trade.ts';

/** Equity or property. */
export class Holding {
  readonly marketValue: Variable;
  readonly bookValue: Variable;
  readonly #incomeYield: number;

  constructor(kernel: Kernel, { marketValue, bookValue, incomeYield }: SavingsModel['equity']) {
    this.marketValue = kernel.variable(marketValue);
    this.bookValue = kernel.variable(bookValue);
    this.#incomeYield = incomeYield;
  }

  /** Follows the market for a year, and returns the dividends or rent. */
  collectIncome(totalReturn: Vec): Vec {
    const withIncome = this.marketValue.get().mul(totalReturn);
    const income = withIncome.mul(this.#incomeYield);
    this.marketValue.set(withIncome.sub(income));
    return income;
  }

  /** Returns the gain realised. */
  tradeTo(target: Vec): Vec {
    const { bookValue, realisedGain } = tradeTo(target, this.marketValue.get(), this.bookValue.get());
    this.marketValue.set(target);
    this.bookValue.set(bookValue);
    return realisedGain;
  }

  /** Sells and buys back, to book up to `wanted` of the unrealised gains. Returns the gain realised. */
  realiseGains(wanted: Vec): Vec {
    const realised = wanted.min(this.marketValue.get().sub(this.bookValue.get())).max(0);
    this.bookValue.increase(realised);
    return realised;
  }
}
