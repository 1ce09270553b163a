import type { Index, Kernel, Table, Vec, WritableTable } from '@tailgrid/kernel';
import { type Cohort, type YearlyTerms, yearlyTermsOf } from '../cohorts.ts';
import type { LapseShock, Opening } from '../opening.ts';
import type { SavingsModel } from '../savings-model.ts';
import { exitsForfeitInterest, targetBonusRate } from './crediting-terms.ts';
import { dynamicLapse } from './dynamic-lapse.ts';

export interface AssumptionScales {
  readonly mortality: Vec;
  readonly lapse: Vec;
}

/** Sums over the policies in force at the start of a year. */
export interface Entitlements {
  readonly reserves: Vec;
  /** The part of them that gets the year's rate. */
  readonly creditedReserves: Vec;
  readonly guaranteedInterest: Vec;
  /** What the target yield would give them above their guarantees. */
  readonly targetBonus: Vec;
  /** The reserves, each times its profit-sharing rate. */
  readonly participatingReserves: Vec;
  readonly fees: Vec;
}

/** How a year's profit sharing is spread. */
export interface Bonus {
  /** The share of its target bonus that every policy gets. */
  readonly shareOfTarget: Vec;
  /** A further rate on every reserve that is credited. */
  readonly extraRate: Vec;
}

type Totals<Name extends string> = Readonly<Record<Name, Vec>>;

/** The contracts. All flows fall at the year end. */
export class Policies {
  readonly #kernel: Kernel;
  readonly #model: SavingsModel;
  readonly #scales: AssumptionScales;
  readonly #lapseShock?: LapseShock;
  readonly #exitsForfeit: boolean;
  readonly #cohortsInForce: number[];
  readonly #contract: Readonly<Record<'profitSharingRate' | 'fee' | 'unitCost', Table>>;
  /** By year and cohort. */
  readonly #terms: Readonly<Record<keyof YearlyTerms, Table>>;
  readonly #reserve: WritableTable;
  readonly #count: WritableTable;
  readonly #dynamicLapse: WritableTable;
  /** Kept between the steps of a year: the share of policies that stay, and the target rate less the guarantee. */
  readonly #staying: WritableTable;
  readonly #targetBonusRate: WritableTable;

  constructor(kernel: Kernel, { model, cohorts, lapseShock }: Opening, scales: AssumptionScales) {
    const size = cohorts.length;
    const byCohort = (name: keyof Cohort): Table => kernel.constants(cohorts.map((cohort) => cohort[name] as number));
    const terms = yearlyTermsOf(model, cohorts);
    const byYear = (name: keyof YearlyTerms): Table => kernel.constants(terms[name], [model.horizon, size]);
    this.#kernel = kernel;
    this.#model = model;
    this.#scales = scales;
    this.#lapseShock = lapseShock;
    this.#exitsForfeit = exitsForfeitInterest(model.crediting);
    this.#cohortsInForce = Array.from(
      { length: model.horizon },
      (_, elapsed) => cohorts.filter(({ years }) => years > elapsed).length,
    );
    this.#contract = {
      profitSharingRate: byCohort('profitSharingRate'),
      fee: byCohort('fee'),
      unitCost: byCohort('unitCost'),
    };
    this.#terms = {
      deathRate: byYear('deathRate'),
      lapseRate: byYear('lapseRate'),
      guaranteedRate: byYear('guaranteedRate'),
      matures: byYear('matures'),
    };
    this.#reserve = kernel.array(size);
    this.#count = kernel.array(size);
    this.#dynamicLapse = kernel.array(size);
    this.#staying = kernel.array(size);
    this.#targetBonusRate = kernel.array(size);
    kernel.loop(0, size, (i) => {
      this.#reserve.set(i, byCohort('reserve').at(i));
      this.#count.set(i, byCohort('count').at(i));
    });
  }

  /** Deaths, then maturities, then lapses. `costs` are those of the policies at the start, at today's prices. */
  decrement(year: Index): Totals<'guaranteedBenefits' | 'costs' | 'exits' | 'policies'> {
    return this.#totals(year, ['guaranteedBenefits', 'costs', 'exits', 'policies'], (i) => {
      const staying = this.#lapseRate(year, i).complement().mul(this.#fates(year, i).continuing);
      const count = this.#count.at(i);
      const [reserve, guaranteedRate] = [this.#reserve.at(i), this.#terms.guaranteedRate.at(year, i)];
      this.#staying.set(i, staying);
      this.#count.set(i, count.mul(staying));
      return {
        guaranteedBenefits: this.#exitsForfeit
          ? reserve.mul(staying.complement().add(this.#fates(year, i).maturing.mul(guaranteedRate)))
          : reserve.mul(guaranteedRate.add(1)).mul(staying.complement()),
        costs: count.mul(this.#contract.unitCost.at(i)),
        exits: count.mul(staying.complement()),
        policies: count.mul(staying),
      };
    });
  }

  /** The reserves at the start of the year, until `serve` has closed it. */
  openingReserves(year: Index): Vec {
    return this.#totals(year, ['reserves'], (i) => ({ reserves: this.#reserve.at(i) })).reserves;
  }

  /** `benchmark` is the market rate plus the target spread. */
  entitlements(year: Index, benchmark: Vec): Entitlements {
    const totals = this.#totals(
      year,
      ['reserves', 'creditedReserves', 'guaranteedInterest', 'targetBonus', 'participatingReserves', 'fees'],
      (i) => {
        const reserve = this.#reserve.at(i);
        const guaranteedRate = this.#terms.guaranteedRate.at(year, i);
        const [profitSharingRate, fee] = [this.#contract.profitSharingRate.at(i), this.#contract.fee.at(i)];
        const bonusRate = targetBonusRate(benchmark, { profitSharingRate, fee, guaranteedRate }, this.#model.crediting);
        const credited = this.#exitsForfeit
          ? reserve.mul(this.#staying.at(i).add(this.#fates(year, i).maturing))
          : reserve;
        this.#targetBonusRate.set(i, bonusRate);
        return {
          reserves: reserve,
          creditedReserves: credited,
          guaranteedInterest: credited.mul(guaranteedRate),
          targetBonus: credited.mul(bonusRate),
          participatingReserves: reserve.mul(profitSharingRate),
          fees: reserve.mul(fee),
        };
      },
    );
    // Where the two sums are the same, the kernel drops the one that nothing reads.
    return this.#exitsForfeit ? totals : { ...totals, creditedReserves: totals.reserves };
  }

  /** Serves the year's rate and settles with those who leave. Those who stay judge the rate, and act on it next year. */
  serve(
    year: Index,
    bonus: Bonus,
    expectedRate: Vec,
  ): Totals<'benefits' | 'deaths' | 'maturities' | 'lapses' | 'reserves'> {
    return this.#totals(year, ['benefits', 'deaths', 'maturities', 'lapses', 'reserves'], (i) => {
      const bonusRate = this.#targetBonusRate.at(i).mul(bonus.shareOfTarget).add(bonus.extraRate);
      const servedRate = bonusRate.add(this.#terms.guaranteedRate.at(year, i));
      const opening = this.#reserve.at(i);
      const credited = opening.mul(servedRate.add(1));
      const staying = this.#staying.at(i);
      const reserve = credited.mul(staying);
      const { dying, maturing, continuing } = this.#fates(year, i);
      this.#reserve.set(i, reserve);
      this.#dynamicLapse.set(i, dynamicLapse(servedRate.sub(expectedRate), this.#model.dynamicLapses));
      const onExit = this.#exitsForfeit ? opening : credited;
      const paid = {
        deaths: onExit.mul(dying),
        maturities: credited.mul(maturing),
        lapses: onExit.mul(continuing.sub(staying)),
      };
      const benefits = this.#exitsForfeit ? paid.deaths.add(paid.maturities).add(paid.lapses) : credited.sub(reserve);
      return { benefits, ...paid, reserves: reserve };
    });
  }

  #lapseRate(year: Index, i: Index): Vec {
    const structural = this.#terms.lapseRate.at(year, i).mul(this.#scales.lapse);
    const rate = this.#dynamicLapse.at(i).add(structural).clamp(0, 1);
    if (!this.#lapseShock) return rate;
    const { scales, mostFall } = this.#lapseShock;
    return rate.mul(this.#kernel.constants(scales).at(i)).clamp(rate.sub(mostFall), 1);
  }

  /** Shares of a cohort, before lapses. A certain death stays certain under any stress: it closes the table. */
  #fates(year: Index, i: Index): Totals<'dying' | 'maturing' | 'continuing'> {
    const deathRate = this.#terms.deathRate.at(year, i);
    const dying = deathRate.lt(1).select(deathRate.mul(this.#scales.mortality).min(1), 1);
    const maturing = dying.complement().mul(this.#terms.matures.at(year, i));
    return { dying, maturing, continuing: dying.complement().sub(maturing) };
  }

  #totals<Name extends string>(
    year: Index,
    names: readonly Name[],
    ofCohort: (i: Index) => Totals<Name>,
  ): Totals<Name> {
    return this.#kernel.totals(names, 0, this.#kernel.lookup(this.#cohortsInForce, year), ofCohort);
  }
}
