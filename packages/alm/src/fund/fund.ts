import type { Index, Kernel, Mask, Variable, Vec } from '@tailgrid/kernel';
import { parRate, type YearEnd } from '@tailgrid/market';
import { wholePower } from '@tailgrid/numerics';
import type { Opening } from '../opening.ts';
import type { SavingsModel } from '../savings-model.ts';
import type { Accounts } from './accounts.ts';
import { Assets } from './assets.ts';
import type { BondScheduleTables } from './bond-book.ts';
import { exitsForfeitInterest } from './crediting-terms.ts';
import { type AssumptionScales, type Bonus, type Entitlements, Policies } from './policies.ts';
import { ProfitSharing } from './profit-sharing.ts';
import { ProfitSharingReserve } from './profit-sharing-reserve.ts';

export interface FundInputs {
  readonly bondSchedule: BondScheduleTables;
  readonly scales: AssumptionScales & { readonly expense: Vec };
}

type Lines<Name extends keyof Accounts> = Pick<Accounts<Vec>, Name>;

type Crediting = Lines<
  | 'gainsForCrediting'
  | 'financialIncome'
  | 'policyholdersShare'
  | 'ppeReleased'
  | 'ppeAllocated'
  | 'guaranteeShortfall'
  | 'credited'
>;

/** The fund is wound up early once its reserves fall to this share of today's. */
const EMPTY = 1e-9;

/** A French with-profits fund in run-off, on one path. */
export class Fund {
  readonly #kernel: Kernel;
  readonly #opening: Opening;
  readonly #model: SavingsModel;
  readonly #expenseScale: Vec;
  readonly #assets: Assets;
  readonly #policies: Policies;
  readonly #ppe: ProfitSharingReserve;
  readonly #capitalisationReserve: Variable;
  /** 1 until the fund is wound up, then 0. */
  readonly #inBusiness: Variable;

  constructor(kernel: Kernel, opening: Opening, { bondSchedule, scales }: FundInputs) {
    this.#kernel = kernel;
    this.#opening = opening;
    this.#model = opening.model;
    this.#expenseScale = scales.expense;
    this.#assets = new Assets(kernel, opening, bondSchedule);
    this.#policies = new Policies(kernel, opening, scales);
    this.#ppe = new ProfitSharingReserve(kernel, opening.model.profitSharingReserve);
    this.#capitalisationReserve = kernel.variable(opening.model.capitalisationReserve);
    this.#inBusiness = kernel.variable(1);
  }

  /** One year, from 0 for the first. Once the fund is wound up, its accounts are all zero. */
  projectYear(year: Index, market: YearEnd): Accounts<Vec> {
    const { crediting: policy, dynamicLapses } = this.#model;
    const marketRate = parRate(market, policy.marketTerm);
    const netAssets = this.#capitalisationReserve.get().add(this.#opening.shareCapital);

    // 1. Coupons, redemptions, dividends and rent come in.
    const income = this.#assets.collectIncome(year, market);

    // 2. Policyholders die, mature and lapse, and are paid what is guaranteed.
    const { guaranteedBenefits, costs, exits, policies } = this.#policies.decrement(year);
    this.#assets.pay(guaranteedBenefits);

    // 3. Expenses are paid.
    const expenses = this.#payExpenses(year, market.unexpectedInflation?.mul(costs) ?? costs);

    // 4. The assets are rebalanced; gains and losses on bonds go through the capitalisation reserve.
    const gains = this.#assets.rebalance(year, marketRate);
    const bondLossBeyondReserve = this.#absorbBondGains(gains.bonds);

    // 5. That gives the book income, and the rules for sharing it.
    const otherGains = gains.equity.add(gains.property);
    const bookIncome = income.bonds
      .add(income.equity)
      .add(income.property)
      .add(income.cash)
      .add(otherGains)
      .sub(bondLossBeyondReserve);
    const entitlements = this.#policies.entitlements(year, marketRate.add(policy.targetSpread));
    const sharing = new ProfitSharing({ entitlements, expenses, ppe: this.#ppe.total(), netAssets }, policy);

    // 6. The year's rate is decided and served; those who left get their bonus.
    const crediting = this.#decideCrediting(bookIncome, entitlements, sharing);
    const bonus = this.#bonusOf(crediting.credited, entitlements);
    const expectedRate = marketRate.add(dynamicLapses.expectedSpread);
    const { benefits, ...served } = this.#policies.serve(year, bonus, expectedRate);
    this.#assets.pay(benefits.sub(guaranteedBenefits));

    // 7. Shareholders take the profit after tax, or make good the loss.
    const { dividend, tax } = this.#distributeProfit(crediting, expenses);

    // 8. At the horizon, or when no policy is left, everything is sold and shared out.
    const windsUp = this.#isLastYear(year).or(this.#isEmpty(served.reserves));
    const proceeds = this.#liquidationProceeds(served.reserves, sharing);

    return this.#closeAccounts(windsUp, {
      deflator: market.deflator,
      marketRate,
      bondIncome: income.bonds,
      dividends: income.equity,
      rent: income.property,
      cashInterest: income.cash,
      exits,
      policies,
      expenses,
      bondGains: gains.bonds,
      otherGains,
      ...crediting,
      bookYield: crediting.financialIncome.div(sharing.investedFunds),
      guaranteedInterest: entitlements.guaranteedInterest,
      servedRate: this.#asRate(crediting.credited, entitlements),
      ...served,
      liquidation: windsUp.select(proceeds.liquidation, 0),
      tax: tax.add(windsUp.select(proceeds.tax, 0)),
      shareholders: dividend.add(windsUp.select(proceeds.shareholders, 0)),
      ppe: this.#ppe.total(),
      capitalisationReserve: this.#capitalisationReserve.get(),
      shareCapital: this.#kernel.constant(this.#opening.shareCapital),
      bookAssets: this.#assets.bookValue(),
      marketAssets: this.#assets.marketValue(),
    });
  }

  #payExpenses(year: Index, costsAtTodaysPrices: Vec): Vec {
    const priceIndex = this.#byYear(year, (yearEnd) => wholePower(1 + this.#model.expenseInflation, yearEnd));
    const onPolicies = costsAtTodaysPrices.mul(priceIndex.mul(this.#expenseScale));
    const { expenseRate } = this.#model;
    const expenses = expenseRate ? onPolicies.add(this.#expensesOnReserves(year, expenseRate)) : onPolicies;
    this.#assets.pay(expenses);
    return expenses;
  }

  /** They follow the reserves, and not prices. */
  #expensesOnReserves(year: Index, expenseRate: number): Vec {
    const { expenseRateGrowth = 0 } = this.#opening;
    const rate = this.#byYear(year, (yearEnd) => expenseRate * wholePower(1 + expenseRateGrowth, yearEnd));
    return this.#policies.openingReserves(year).mul(rate.mul(this.#expenseScale));
  }

  /** Returns the loss that the reserve was too small to absorb. */
  #absorbBondGains(gains: Vec): Vec {
    const balance = this.#capitalisationReserve.get().add(gains);
    this.#capitalisationReserve.set(balance.max(0));
    return balance.neg().max(0);
  }

  /**
   * Aims at the target. A shortfall is met from the PPE, then by realising equity gains, and what the guarantee
   * still lacks falls on the shareholders. An excess is kept in the PPE.
   */
  #decideCrediting(
    bookIncome: Vec,
    { guaranteedInterest, targetBonus, creditedReserves }: Entitlements,
    sharing: ProfitSharing,
  ): Crediting {
    const target = guaranteedInterest.add(targetBonus);
    const ppeReleased = target.sub(sharing.owedOn(bookIncome)).min(this.#ppe.total()).max(this.#ppe.due());
    const gainsForCrediting = this.#assets.realiseEquityGains(
      sharing.incomeLacking(bookIncome, target.sub(ppeReleased)),
    );
    const financialIncome = bookIncome.add(gainsForCrediting);
    const policyholdersShare = sharing.owedOn(financialIncome);
    const available = policyholdersShare.add(ppeReleased);
    const guaranteeShortfall = guaranteedInterest.sub(available).max(0);
    // What leaves the PPE is credited, even beyond the target. With nobody to credit, it goes back, for the winding up.
    const leastCredited = exitsForfeitInterest(this.#model.crediting)
      ? this.#isEmpty(creditedReserves).select(0, ppeReleased)
      : ppeReleased;
    const credited = available.min(target).max(guaranteedInterest).max(leastCredited);
    const ppeAllocated = available.sub(credited).max(0);
    this.#ppe.closeYear(ppeReleased, ppeAllocated);
    return {
      gainsForCrediting,
      financialIncome,
      policyholdersShare,
      ppeReleased,
      ppeAllocated,
      guaranteeShortfall,
      credited,
    };
  }

  /** What is credited above the guarantees fills every policy's target bonus alike, and any more is one rate for all. */
  #bonusOf(credited: Vec, entitlements: Entitlements): Bonus {
    const { guaranteedInterest, targetBonus } = entitlements;
    const bonus = credited.sub(guaranteedInterest);
    const withinTarget = bonus.min(targetBonus);
    return {
      shareOfTarget: targetBonus.gt(0).select(withinTarget.div(targetBonus), 0),
      extraRate: this.#asRate(bonus.sub(withinTarget), entitlements),
    };
  }

  /** Where exits forfeit their interest, a year may leave nobody to credit. */
  #asRate(interest: Vec, { creditedReserves }: Entitlements): Vec {
    const rate = interest.div(creditedReserves);
    return exitsForfeitInterest(this.#model.crediting) ? creditedReserves.gt(0).select(rate, 0) : rate;
  }

  #distributeProfit(crediting: Crediting, expenses: Vec): { readonly dividend: Vec; readonly tax: Vec } {
    const profit = crediting.financialIncome
      .sub(expenses)
      .sub(crediting.policyholdersShare)
      .sub(crediting.guaranteeShortfall);
    const tax = this.#taxOn(profit);
    this.#assets.pay(profit);
    return { dividend: profit.sub(tax), tax };
  }

  /** Policyholders get their reserves, the PPE and their share of any unrealised gains; shareholders get the rest. */
  #liquidationProceeds(reserves: Vec, sharing: ProfitSharing): Lines<'liquidation' | 'tax' | 'shareholders'> {
    const marketValue = this.#assets.marketValue();
    const gains = marketValue.sub(this.#assets.bookValue());
    const policyholdersGains = gains.max(0).mul(sharing.shareOfGains);
    const liquidation = reserves.add(this.#ppe.total()).add(policyholdersGains);
    const tax = this.#taxOn(gains.sub(policyholdersGains));
    return { liquidation, tax, shareholders: marketValue.sub(liquidation).sub(tax) };
  }

  #closeAccounts(windsUp: Mask, accounts: Accounts<Vec>): Accounts<Vec> {
    const wasInBusiness = this.#inBusiness.get().gt(0);
    this.#inBusiness.set(windsUp.select(0, this.#inBusiness.get()));
    const lines = Object.entries(accounts).map(([line, amount]) => [line, wasInBusiness.select(amount, 0)]);
    return { ...Object.fromEntries(lines), deflator: accounts.deflator, marketRate: accounts.marketRate };
  }

  /** Losses earn no tax credit. */
  #taxOn(profit: Vec): Vec {
    return profit.max(0).mul(this.#model.taxRate);
  }

  #isEmpty(reserves: Vec): Mask {
    return reserves.le(EMPTY * this.#opening.reserves);
  }

  #isLastYear(year: Index): Mask {
    return this.#byYear(year, (yearEnd) => yearEnd).ge(this.#model.horizon);
  }

  #byYear(year: Index, valueAt: (yearEnd: number) => number): Vec {
    return this.#kernel.constants(Array.from({ length: this.#model.horizon }, (_, i) => valueAt(i + 1))).at(year);
  }
}
