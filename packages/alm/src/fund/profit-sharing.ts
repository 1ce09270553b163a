import type { Vec } from '@tailgrid/kernel';
import type { SavingsModel } from '../savings-model.ts';
import type { Entitlements } from './policies.ts';

export interface ProfitSharingBasis {
  readonly entitlements: Entitlements;
  readonly expenses: Vec;
  /** At the start of the year. */
  readonly ppe: Vec;
  readonly netAssets: Vec;
}

/** One rule for the policyholders' profits: `share` of the financial income, plus `offset`. */
interface Rule {
  readonly share: Vec;
  readonly offset: Vec;
}

/**
 * The policyholders' part of a year's income, net of fees: the better of their contracts' terms and the legal minimum
 * (Code des assurances, articles A132-10 to A132-17). The income on net assets is the shareholders' alone.
 */
export class ProfitSharing {
  /** What earns the financial income, at book value. */
  readonly investedFunds: Vec;
  readonly #contractual: Rule;
  readonly #legal: Rule;

  constructor({ entitlements, expenses, ppe, netAssets }: ProfitSharingBasis, law: SavingsModel['crediting']) {
    const { reserves, participatingReserves, fees } = entitlements;
    const provisions = reserves.add(ppe);
    const technicalIncome = fees.sub(expenses);
    this.investedFunds = provisions.add(netAssets.max(0));
    this.#contractual = { share: participatingReserves.div(this.investedFunds), offset: fees.neg() };
    this.#legal = {
      share: provisions.mul(law.financialShare).div(this.investedFunds),
      offset: technicalIncome.max(0).mul(law.technicalShare).sub(fees),
    };
  }

  /** Their share of one more unit of gains, once fees are covered. */
  get shareOfGains(): Vec {
    return this.#contractual.share.max(this.#legal.share);
  }

  owedOn(financialIncome: Vec): Vec {
    const under = ({ share, offset }: Rule): Vec => financialIncome.mul(share).add(offset);
    return under(this.#contractual).max(under(this.#legal)).max(0);
  }

  /** The further income at which they would be owed `amount`; none where no income would do. */
  incomeLacking(financialIncome: Vec, amount: Vec): Vec {
    const under = ({ share, offset }: Rule): Vec => share.gt(0).select(amount.sub(offset).div(share), Infinity);
    const needed = under(this.#contractual).min(under(this.#legal));
    return amount.gt(this.owedOn(financialIncome)).and(needed.lt(Infinity)).select(needed.sub(financialIncome), 0);
  }
}
