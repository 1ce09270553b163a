import { type ScenarioShape, yearlyDiscountFactors } from '@tailgrid/market';
import { sum, weightedSum } from '@tailgrid/numerics';
import { type BondSchedule, bondSchedule, redemptionYear } from './bond-schedule.ts';
import { type Cohort, cohortsOf } from './cohorts.ts';
import type { SavingsFund, SavingsModel } from './savings-model.ts';

export type ByAsset<Amount = number> = Readonly<Record<'bonds' | 'equity' | 'property' | 'cash', Amount>>;

export type Gains<Amount = number> = Omit<ByAsset<Amount>, 'cash'>;

/** The fund today, as it follows from the model. */
export interface Opening {
  readonly model: SavingsModel;
  readonly cohorts: readonly Cohort[];
  readonly scenarioShape: ScenarioShape;
  /** Of years 0, 1, 2 and so on, as far as the last bond that the fund can buy. */
  readonly discountFactors: Float64Array;
  /** Bonds are priced on these, so that a volatility adjustment does not move the assets. */
  readonly basicDiscountFactors: Float64Array;
  /** The basic discount factors over the others. */
  readonly uplifts: Float64Array;
  readonly bondSchedule: BondSchedule;
  readonly marketValues: ByAsset;
  readonly allocation: ByAsset;
  readonly bondBookValue: number;
  readonly reserves: number;
  /** Book assets less the reserves, the PPE and the capitalisation reserve. Profits are paid out, so it never changes. */
  readonly shareCapital: number;
  /** After a shock: from sales made today. They enter the first year's accounts. */
  readonly realisedGains?: Gains;
  readonly lapseShock?: LapseShock;
  /** After a shock to inflation: the yearly growth of the model's `expenseRate`, which is otherwise level. */
  readonly expenseRateGrowth?: number;
}

export interface LapseShock {
  /** By cohort. They multiply its whole lapse rate. */
  readonly scales: readonly number[];
  readonly mostFall: number;
}

export function scenarioShapeOf({ horizon, bonds, crediting }: SavingsFund): ScenarioShape {
  const lastRedemption = bonds.reduce((last, bond) => Math.max(last, redemptionYear(bond)), 0);
  const longestTerms = Array.from({ length: horizon }, (_, row) =>
    Math.max(crediting.marketTerm, lastRedemption - row - 1),
  );
  return { longestTerms };
}

export function openingOf(model: SavingsModel): Opening {
  const { horizon, bonds, equity, property, cash } = model;
  const { longestTerms } = scenarioShapeOf(model);
  const lastYear = horizon + longestTerms[0];
  const discountFactors = yearlyDiscountFactors(model.curve, lastYear);
  const basicDiscountFactors = model.basicCurve ? yearlyDiscountFactors(model.basicCurve, lastYear) : discountFactors;
  const uplifts = basicDiscountFactors.map((factor, year) => factor / discountFactors[year]);
  const schedule = bondSchedule(bonds, uplifts);
  const marketValues = {
    bonds: weightedSum(schedule.cashFlows, discountFactors.subarray(1)),
    equity: equity.marketValue,
    property: property.marketValue,
    cash,
  };
  const bondBookValue = sum(bonds.map(({ bookValue }) => bookValue));
  const reserves = sum(model.modelPoints.map(({ reserve }) => reserve));
  const bookAssets = bondBookValue + equity.bookValue + property.bookValue + cash;
  return {
    model,
    cohorts: cohortsOf(model),
    scenarioShape: { longestTerms },
    discountFactors,
    basicDiscountFactors,
    uplifts,
    bondSchedule: schedule,
    marketValues,
    allocation: model.allocation ?? sharesOf(marketValues),
    bondBookValue,
    reserves,
    shareCapital: bookAssets - reserves - sum(model.profitSharingReserve) - model.capitalisationReserve,
  };
}

function sharesOf({ bonds, equity, property, cash }: ByAsset): ByAsset {
  const total = bonds + equity + property + cash;
  if (total === 0) return { bonds: 0, equity: 0, property: 0, cash: 1 };
  return { bonds: bonds / total, equity: equity / total, property: property / total, cash: cash / total };
}
