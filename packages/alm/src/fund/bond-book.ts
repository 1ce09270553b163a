import type { Index, Kernel, Table, Variable, Vec, WritableTable } from '@tailgrid/kernel';
import type { YearEnd } from '@tailgrid/market';
import type { Opening } from '../opening.ts';
import { tradeTo } from './trade.ts';

export interface BondScheduleTables {
  readonly cashFlows: Table;
  readonly bookReleases: Table;
}

/** All the bonds as one ladder of yearly amounts, so that a projection costs the same however many lines there are. */
export class BondBook {
  readonly marketValue: Variable;
  readonly bookValue: Variable;
  readonly #kernel: Kernel;
  readonly #cashFlows: WritableTable;
  readonly #bookReleases: WritableTable;
  readonly #longestTerms: readonly number[];
  readonly #purchaseTerm: number;

  constructor(kernel: Kernel, opening: Opening, schedule: BondScheduleTables) {
    const [years] = schedule.cashFlows.shape;
    this.marketValue = kernel.variable(opening.marketValues.bonds);
    this.bookValue = kernel.variable(opening.bondBookValue);
    this.#kernel = kernel;
    this.#cashFlows = kernel.array(years);
    this.#bookReleases = kernel.array(years);
    this.#longestTerms = opening.scenarioShape.longestTerms;
    this.#purchaseTerm = opening.model.crediting.marketTerm;
    kernel.loop(0, this.#longestTerms[0] + 1, (year) => {
      this.#cashFlows.set(year, schedule.cashFlows.at(year));
      this.#bookReleases.set(year, schedule.bookReleases.at(year));
    });
  }

  /** Takes the year's coupons and redemptions, and values what is left. */
  collectIncome(year: Index, market: YearEnd): { readonly received: Vec; readonly income: Vec } {
    const [received, released] = [this.#cashFlows.at(year), this.#bookReleases.at(year)];
    this.bookValue.decrease(released);
    this.marketValue.set(
      this.#kernel.sum(1, this.#endOfLadder(year), (term) =>
        this.#cashFlows.at(year.plus(term)).mul(market.zeroCoupon(term)),
      ),
    );
    return { received, income: received.sub(released) };
  }

  /** Sells a share of every bond, or buys new ones at par. Returns the gain realised. */
  tradeTo(target: Vec, year: Index, parRate: Vec): Vec {
    const { kept, bought, bookValue, realisedGain } = tradeTo(target, this.marketValue.get(), this.bookValue.get());
    const coupon = bought.mul(parRate);
    const rescale = (term: Index, newCoupon?: Vec): void => {
      const due = year.plus(term);
      const cashFlow = this.#cashFlows.at(due).mul(kept);
      this.#cashFlows.set(due, newCoupon ? cashFlow.add(newCoupon) : cashFlow);
      this.#bookReleases.set(due, this.#bookReleases.at(due).mul(kept));
    };
    this.#kernel.loop(1, this.#purchaseTerm + 1, (term) => rescale(term, coupon));
    this.#kernel.loop(this.#purchaseTerm + 1, this.#endOfLadder(year), (term) => rescale(term));

    const redemption = year.plus(this.#purchaseTerm);
    this.#cashFlows.set(redemption, this.#cashFlows.at(redemption).add(bought));
    this.#bookReleases.set(redemption, this.#bookReleases.at(redemption).add(bought));
    this.marketValue.set(target);
    this.bookValue.set(bookValue);
    return realisedGain;
  }

  #endOfLadder(year: Index): Index {
    return this.#kernel.lookup(this.#longestTerms, year).plus(1);
  }
}
