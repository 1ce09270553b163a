import {
  type AssetClass,
  CAPITAL_RATIO,
  capitalRequirement,
  type Derivatives,
  type Drivers,
  derivativesOf,
  driversOf,
  type Exposure,
  type PdPart,
  pdPartOf,
  type RegimeName,
  type Terms,
  termsOf,
  type Weighted,
  weigh,
  weightPerCapital,
} from '@tailgrid/credit';
import type { Loan } from './fields.ts';

export const totalEad = ({ ead, count = 1 }: Loan): number => ead * count;

/** The covered part of a loan as a claim on its guarantor, if there is one. It gets no supporting factor. */
function guaranteeOf(loan: Loan): (Exposure & { readonly share: number }) | undefined {
  const { guaranteedShare: share, guarantorClass, guarantorPd, guarantorLgd, approach, shortTerm, maturity } = loan;
  if (!share) return undefined;
  const [assetClass, pd] = [guarantorClass as AssetClass, guarantorPd as number];
  return { share, assetClass, pd, lgd: guarantorLgd, approach, shortTerm, maturity, ead: totalEad(loan) };
}

export interface WeightedLoan extends Weighted {
  /** The share that took its guarantor's weight. The workings are always those of the borrower. */
  readonly substitutedShare?: number;
}

/** A guarantee counts only where it lowers RWA. */
export function weighLoan(loan: Loan, regime: RegimeName): WeightedLoan {
  const own = weigh(loan.count === undefined ? loan : { ...loan, ead: totalEad(loan) }, regime);
  const guarantee = guaranteeOf(loan);
  const covered = guarantee && weigh(guarantee, regime);
  if (!(covered && covered.riskWeight < own.riskWeight * own.supportingFactor)) return own;
  const blend = (figure: 'riskWeight' | 'rwa' | 'expectedLoss'): number =>
    (1 - guarantee.share) * own[figure] + guarantee.share * covered[figure];
  return {
    ...own,
    substitutedShare: guarantee.share,
    riskWeight: blend('riskWeight'),
    rwa: blend('rwa'),
    expectedLoss: blend('expectedLoss'),
    capital: CAPITAL_RATIO * blend('rwa'),
  };
}

interface Cover {
  readonly share: number;
  readonly terms: Terms;
  readonly part: PdPart;
  readonly lgd: number;
}

/** A performing loan's RWA as a function of its four drivers, with its segment and the regime held still. */
export class Weighting {
  readonly terms: Terms;
  readonly #cover?: Cover;
  /** The costly part of the formula, for the last PD. */
  #part?: PdPart;
  #pdOfPart = Number.NaN;

  constructor(loan: Loan, regime: RegimeName) {
    this.terms = termsOf(loan, regime);
    const guarantee = guaranteeOf(loan);
    if (!guarantee) return;
    const terms = termsOf(guarantee, regime);
    const { pd, lgd } = driversOf(guarantee, terms);
    this.#cover = { share: guarantee.share, terms, part: pdPartOf(terms, pd), lgd };
  }

  /** With this segment's defaults in the place of what the loan lacks. */
  driversOf(loan: Loan): Drivers {
    const { pd, lgd, maturity } = driversOf(loan, this.terms);
    return { ead: totalEad(loan), pd, lgd, maturity };
  }

  rwa(drivers: Drivers): number {
    const own = this.#ownDensity(drivers);
    const cover = this.#cover;
    const relief = cover ? cover.share * Math.max(0, own - coverWeight(cover, drivers.maturity)) : 0;
    return drivers.ead * (own - relief);
  }

  /** Of RWA for each unit of EAD. */
  derivatives(drivers: Drivers): Derivatives {
    const { terms } = this;
    const cover = this.#cover;
    const own = derivativesOf(terms, drivers.pd, drivers.lgd, drivers.maturity);
    if (!(cover && coverWeight(cover, drivers.maturity) < own.riskWeight * terms.supportingFactor))
      return terms.supportingFactor === 1 ? own : scaled(own, terms.supportingFactor);
    const uncovered = scaled(own, (1 - cover.share) * terms.supportingFactor);
    const covered = derivativesOf(cover.terms, cover.part.pd, cover.lgd, drivers.maturity);
    return {
      ...uncovered,
      riskWeight: uncovered.riskWeight + cover.share * covered.riskWeight,
      maturity: uncovered.maturity + cover.share * covered.maturity,
    };
  }

  #ownDensity({ pd, lgd, maturity }: Drivers): number {
    const { terms } = this;
    if (!this.#part || pd !== this.#pdOfPart) {
      this.#part = pdPartOf(terms, pd);
      this.#pdOfPart = pd;
    }
    return (
      weightPerCapital(terms.scaling) * capitalRequirement(terms, this.#part, lgd, maturity) * terms.supportingFactor
    );
  }
}

function coverWeight({ terms, part, lgd }: Cover, maturity: number): number {
  return weightPerCapital(terms.scaling) * capitalRequirement(terms, part, lgd, maturity);
}

function scaled(derivatives: Derivatives, factor: number): Derivatives {
  return {
    riskWeight: factor * derivatives.riskWeight,
    pd: factor * derivatives.pd,
    lgd: factor * derivatives.lgd,
    maturity: factor * derivatives.maturity,
    pd2: factor * derivatives.pd2,
    pdLgd: factor * derivatives.pdLgd,
    pdMaturity: factor * derivatives.pdMaturity,
    lgdMaturity: factor * derivatives.lgdMaturity,
  };
}
