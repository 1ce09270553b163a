import { type Curve, InvalidInput } from '@tailgrid/contracts';
import type { Setting } from '@tailgrid/tables';
import { type SmithWilson, smithWilsonRates } from '../smith-wilson.ts';
import { convergingSmithWilson, fitSmithWilson, parSwap, zeroCoupon } from '../smith-wilson-fit.ts';
import type { SmithWilsonOptions } from './curve-fields.ts';

const LAST_MATURITY = 150;

/** Fits Smith-Wilson to a table's quotes. `setting` is where the options were written. */
export function fitToQuotes(quotes: Curve, options: SmithWilsonOptions, setting: Setting): SmithWilson {
  const { ultimateForwardRate, alpha, paymentsPerYear, creditRiskAdjustment = 0 } = options;
  const { lastLiquidPoint = quotes.maturities[quotes.maturities.length - 1] } = options;
  // EIOPA's rule, for all currencies but the Swedish krona.
  const { convergencePoint = Math.max(lastLiquidPoint + 40, 60) } = options;
  const swaps = options.instruments === 'parSwaps';
  const liquid = quotes.maturities.filter((maturity) => maturity <= lastLiquidPoint);
  const refuseIf = (wrong: boolean, key: keyof SmithWilsonOptions, message: string): void => {
    if (wrong) throw setting.at(key).refusal(message);
  };
  refuseIf(!swaps && paymentsPerYear !== undefined, 'paymentsPerYear', 'applies only to instruments: parSwaps');
  refuseIf(liquid.length === 0, 'lastLiquidPoint', `is before the first maturity, ${quotes.maturities[0]}`);
  refuseIf(
    liquid.some((maturity) => maturity > LAST_MATURITY),
    'lastLiquidPoint',
    `must be at most ${LAST_MATURITY}`,
  );
  refuseIf(
    convergencePoint <= lastLiquidPoint,
    'convergencePoint',
    `must be after the last liquid point, ${lastLiquidPoint}`,
  );
  refuseIf(
    alpha !== undefined && options.convergencePoint !== undefined,
    'convergencePoint',
    'has no effect when alpha is given',
  );
  const instruments = liquid.map((maturity, i) =>
    (swaps ? parSwap : zeroCoupon)(maturity, quotes.rates[i] - creditRiskAdjustment, paymentsPerYear ?? 1),
  );
  try {
    return alpha === undefined
      ? convergingSmithWilson(instruments, ultimateForwardRate, convergencePoint)
      : fitSmithWilson(instruments, ultimateForwardRate, alpha);
  } catch (error) {
    throw error instanceof InvalidInput ? setting.refusal(error.message) : error;
  }
}

/** At each year up to 150, and at each date that an instrument pays on, so that the table too reprices them all. */
export function tabulated(curve: SmithWilson, setting: Setting): Curve {
  const years = Array.from({ length: LAST_MATURITY }, (_, i) => i + 1);
  const table = smithWilsonRates(
    curve,
    [...new Set([...years, ...curve.dates])].sort((a, b) => a - b),
  );
  const broken = table.rates.findIndex(Number.isNaN);
  if (broken < 0) return table;
  throw setting.refusal(
    `gives a negative discount factor at ${table.maturities[broken]} years; a higher alpha may mend it`,
  );
}
