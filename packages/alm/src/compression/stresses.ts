import type { Stress } from '../risk-factors.ts';

const CRASH = { equity: 0.6, property: 0.75, spread: 2.5 };

/**
 * What a compressed book is tried on: first years about as bad as the regulation's, whatever the run's risk factors.
 * The first is no stress at all.
 */
export const COMPRESSION_STRESSES: Readonly<Record<string, Stress>> = {
  none: {},
  ratesUp: { rateLevel: 0.02 },
  ratesDown: { rateLevel: -0.02 },
  crash: CRASH,
  mortalityUp: { mortality: 1.15 },
  mortalityDown: { mortality: 0.8 },
  lapsesUp: { lapse: 1.5 },
  lapsesDown: { lapse: 0.5 },
  expensesUp: { expense: 1.1 },
  crashAndRatesUp: { ...CRASH, rateLevel: 0.01, lapse: 1.25 },
  crashAndRatesDown: { ...CRASH, rateLevel: -0.01, lapse: 0.75 },
};
