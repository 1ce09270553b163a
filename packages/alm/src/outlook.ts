import { COLUMN, forwardScenario, type Uncertainty } from '@tailgrid/market';
import { exp } from '@tailgrid/numerics';
import { type BondSchedule, bondSchedule } from './bond-schedule.ts';
import type { Opening } from './opening.ts';
import type { Stress } from './risk-factors.ts';

/** What all the secondary scenarios of one valuation have in common. */
export interface Outlook extends Uncertainty {
  readonly forwards: Float64Array;
  readonly bondSchedule: BondSchedule;
  readonly mortalityScale: number;
  readonly lapseScale: number;
  readonly expenseScale: number;
}

/** A slope shock turns the curve about this term, and moves all terms beyond twice it alike. */
const PIVOT_YEARS = 10;

/** Of years 0, 1, 2 and so on: today's for the first year, and then those of the curve that `stress` leaves. */
export function discountFactorsAfter(opening: Opening, { rateLevel = 0, rateSlope = 0 }: Stress): Float64Array {
  return opening.discountFactors.map((factor, year) => {
    const term = Math.max(0, year - 1);
    const shift = rateLevel + rateSlope * (Math.min(term / PIVOT_YEARS, 2) - 1);
    return factor * exp(-term * shift);
  });
}

/** For a valuation at one year, after a first year that went as `stress` says. */
export function outlookAfter(opening: Opening, stress: Stress): Outlook {
  const { equity, property, spread } = stress;
  const forwards = forwardScenario(opening.scenarioShape, discountFactorsAfter(opening, stress));
  if (equity !== undefined) forwards[COLUMN.equityReturn] = equity;
  if (property !== undefined) forwards[COLUMN.propertyReturn] = property;
  return {
    forwards,
    bondSchedule:
      spread === undefined ? opening.bondSchedule : bondSchedule(opening.model.bonds, opening.uplifts, spread),
    mortalityScale: stress.mortality ?? 1,
    lapseScale: stress.lapse ?? 1,
    expenseScale: stress.expense ?? 1,
    volatilityScale: stress.volatility ?? 1,
    settledYears: 1,
  };
}

/** For a valuation today, when the first year is as uncertain as any other. */
export function outlookToday(opening: Opening): Outlook {
  return { ...outlookAfter(opening, {}), settledYears: 0 };
}
