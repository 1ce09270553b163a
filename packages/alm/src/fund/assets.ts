import type { Index, Kernel, Variable, Vec } from '@tailgrid/kernel';
import type { YearEnd } from '@tailgrid/market';
import type { ByAsset, Gains, Opening } from '../opening.ts';
import { BondBook, type BondScheduleTables } from './bond-book.ts';
import { Holding } from './holding.ts';

export class Assets {
  readonly #bonds: BondBook;
  readonly #equity: Holding;
  readonly #property: Holding;
  /** Earns the one-year rate, and pays it when overdrawn. */
  readonly #cash: Variable;
  readonly #cashRate: Variable;
  readonly #kernel: Kernel;
  readonly #opening: Opening;

  constructor(kernel: Kernel, opening: Opening, schedule: BondScheduleTables) {
    this.#bonds = new BondBook(kernel, opening, schedule);
    this.#equity = new Holding(kernel, opening.model.equity);
    this.#property = new Holding(kernel, opening.model.property);
    this.#cash = kernel.variable(opening.model.cash);
    this.#cashRate = kernel.variable(1 / opening.discountFactors[1] - 1);
    this.#kernel = kernel;
    this.#opening = opening;
  }

  /** Coupons, redemptions, dividends, rent and interest go to cash. Returns the book income of each class. */
  collectIncome(year: Index, market: YearEnd): ByAsset<Vec> {
    const bonds = this.#bonds.collectIncome(year, market);
    const dividends = this.#equity.collectIncome(market.equityReturn);
    const rent = this.#property.collectIncome(market.propertyReturn);
    const interest = this.#cash.get().mul(this.#cashRate.get());
    this.#cash.increase(bonds.received.add(dividends).add(rent).add(interest));
    this.#cashRate.set(market.zeroCoupon(1).reciprocal().sub(1));
    return { bonds: bonds.income, equity: dividends, property: rent, cash: interest };
  }

  pay(amount: Vec): void {
    this.#cash.decrease(amount);
  }

  /** Trades to the target allocation at market prices. Returns the gains realised. */
  rebalance(year: Index, parRate: Vec): Gains<Vec> {
    const total = this.marketValue();
    const [bonds, equity, property] = (['bonds', 'equity', 'property'] as const).map((asset) =>
      total.max(0).mul(this.#opening.allocation[asset]),
    );
    this.#cash.set(total.sub(bonds).sub(equity).sub(property));
    return this.#withGainsOfToday(year, {
      bonds: this.#bonds.tradeTo(bonds, year, parRate),
      equity: this.#equity.tradeTo(equity),
      property: this.#property.tradeTo(property),
    });
  }

  #withGainsOfToday(year: Index, gains: Gains<Vec>): Gains<Vec> {
    const { realisedGains, model } = this.#opening;
    if (!realisedGains) return gains;
    const isFirstYear = this.#kernel.constants(new Float64Array(model.horizon).fill(1, 0, 1)).at(year);
    const total = (asset: keyof Gains): Vec => gains[asset].add(isFirstYear.mul(realisedGains[asset]));
    return { bonds: total('bonds'), equity: total('equity'), property: total('property') };
  }

  realiseEquityGains(wanted: Vec): Vec {
    return this.#equity.realiseGains(wanted);
  }

  marketValue(): Vec {
    return this.#total('marketValue');
  }

  bookValue(): Vec {
    return this.#total('bookValue');
  }

  #total(value: 'marketValue' | 'bookValue'): Vec {
    return [this.#bonds, this.#equity, this.#property].reduce(
      (sum, asset) => sum.add(asset[value].get()),
      this.#cash.get(),
    );
  }
}
