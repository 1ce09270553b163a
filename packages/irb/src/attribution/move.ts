import type { Drivers, RegimeName } from '@tailgrid/credit';
import type { Loan } from '../loans/fields.ts';
import { Weighting } from '../loans/weighting.ts';
import type { Driver } from '../settings.ts';

/** A loan at one date. */
export interface Standing {
  readonly loan: Loan;
  readonly regime: RegimeName;
}

/** A set of drivers is the sum of their bits. */
export const BIT: Readonly<Record<Driver, number>> = { ead: 1, lgd: 2, maturity: 4, pd: 8, segment: 16, regime: 32 };

/** All that bears on the RWA of a performing loan, besides its four numbers. */
const SEGMENT_FIELDS = [
  'assetClass',
  'approach',
  'turnover',
  'subordinated',
  'shortTerm',
  'collateral',
  'securedShare',
  'smeTotalOwed',
  'infrastructure',
  'guaranteedShare',
  'guarantorClass',
  'guarantorPd',
  'guarantorLgd',
] as const;

/** A loan that performs at both dates. */
export class Move {
  readonly from: Drivers;
  readonly to: Drivers;
  /** Under the opening segment and regime. */
  readonly weighting: Weighting;
  /** The drivers that differ between the dates. */
  readonly changed: number;
  readonly #opening: Standing;
  readonly #closing: Standing;
  /** An LGD that neither date gives is the supervisor's, and moves with the segment and the regime. */
  readonly #lgdIsSupervisory: boolean;
  readonly #weightings: Weighting[];

  constructor(opening: Standing, closing: Standing) {
    this.#opening = opening;
    this.#closing = closing;
    this.#lgdIsSupervisory = opening.loan.lgd === undefined && closing.loan.lgd === undefined;
    this.weighting = new Weighting(opening.loan, opening.regime);
    this.#weightings = [this.weighting];
    const rules =
      (SEGMENT_FIELDS.some((field) => opening.loan[field] !== closing.loan[field]) ? BIT.segment : 0) |
      (opening.regime === closing.regime ? 0 : BIT.regime);
    const from = this.weighting.driversOf(opening.loan);
    const to = this.#weightingWith(this.#lgdIsSupervisory ? 0 : rules).driversOf(
      this.#lgdIsSupervisory ? { ...closing.loan, lgd: from.lgd } : closing.loan,
    );
    this.from = from;
    this.to = to;
    this.changed =
      rules |
      (from.ead === to.ead ? 0 : BIT.ead) |
      (from.pd === to.pd ? 0 : BIT.pd) |
      (from.lgd === to.lgd ? 0 : BIT.lgd) |
      (from.maturity === to.maturity ? 0 : BIT.maturity);
  }

  /** The RWA with these drivers at their closing values, and the rest at their opening ones. */
  rwaWith(drivers: number): number {
    const { from, to } = this;
    const weighting = this.#weightingWith(drivers & this.changed);
    return weighting.rwa({
      ead: (drivers & BIT.ead ? to : from).ead,
      pd: (drivers & BIT.pd ? to : from).pd,
      lgd: this.#lgdIsSupervisory ? weighting.terms.foundationLgd : (drivers & BIT.lgd ? to : from).lgd,
      maturity: (drivers & BIT.maturity ? to : from).maturity,
    });
  }

  #weightingWith(drivers: number): Weighting {
    const { loan } = drivers & BIT.segment ? this.#closing : this.#opening;
    const { regime } = drivers & BIT.regime ? this.#closing : this.#opening;
    const index = Math.floor(drivers / BIT.segment);
    this.#weightings[index] ??= new Weighting(loan, regime);
    return this.#weightings[index];
  }
}
