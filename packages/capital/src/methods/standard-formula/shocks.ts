import type { Shock } from '@tailgrid/alm';
import { type RateDirection, rateShock } from '@tailgrid/market';
import type { Parameters } from './parameters.ts';
import type { StandardFormulaMethod } from './settings.ts';

/** Each applies only to the policies whose best estimate it raises (Articles 137, 138, 142 and 143). */
export const POLICY_SHOCKS = ['mortality', 'longevity', 'catastrophe', 'lapseUp', 'lapseDown', 'massLapse'] as const;

const FUND_SHOCKS = ['ratesUp', 'ratesDown', 'equityType1', 'equityType2', 'property', 'spread', 'expenses'] as const;

export const SHOCK_NAMES = [...FUND_SHOCKS, ...POLICY_SHOCKS] as const;

export type ShockName = (typeof SHOCK_NAMES)[number];

export function shocksOf(method: StandardFormulaMethod): Record<ShockName, Shock> {
  const { parameters, symmetricAdjustment = 0 } = method;
  const { interestRate, equity, property, spread, life } = parameters;
  const rates = (direction: RateDirection): Shock => ({
    kind: 'rates',
    move: (maturity, basicRate) =>
      rateShock(direction, basicRate, relativeShock(interestRate, direction, maturity), interestRate.leastRise),
  });
  return {
    ratesUp: rates('up'),
    ratesDown: rates('down'),
    equityType1: { kind: 'equity', type: 1, fall: equity.type1 + symmetricAdjustment },
    equityType2: { kind: 'equity', type: 2, fall: equity.type2 + symmetricAdjustment },
    property: { kind: 'property', fall: property.fall },
    spread: { kind: 'spread', fall: (quality, duration) => spreadFall(spread, quality, duration) },
    expenses: { kind: 'expenses', rise: life.expenses, extraInflation: life.expenseInflation },
    mortality: { kind: 'mortality', scale: 1 + life.mortality, addedInFirstYear: 0 },
    longevity: { kind: 'mortality', scale: 1 - life.longevity, addedInFirstYear: 0 },
    catastrophe: { kind: 'mortality', scale: 1, addedInFirstYear: life.catastrophe },
    lapseUp: { kind: 'lapses', scale: 1 + life.lapseUp, mostFall: 0 },
    lapseDown: { kind: 'lapses', scale: 1 - life.lapseDown, mostFall: life.lapseDownLimit },
    massLapse: { kind: 'massLapse', share: life.massLapse },
  };
}

function relativeShock({ shocks }: Parameters['interestRate'], direction: RateDirection, maturity: number): number {
  const before = shocks.findLast((row) => row.maturity <= maturity) ?? shocks[0];
  const after = shocks.find((row) => row.maturity >= maturity) ?? before;
  if (before === after) return before[direction];
  const weight = (maturity - before.maturity) / (after.maturity - before.maturity);
  return before[direction] + weight * (after[direction] - before[direction]);
}

/** Article 176. */
function spreadFall({ bands, leastDuration }: Parameters['spread'], quality: string, modifiedDuration: number): number {
  const duration = Math.max(modifiedDuration, leastDuration);
  const band = bands.findLast(({ creditQuality, above }) => creditQuality === quality && above < duration);
  return band ? Math.min(1, band.base + band.slope * (duration - band.above)) : 0;
}
