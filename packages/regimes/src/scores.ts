import type { RegimeDate } from '@tailgrid/contracts';
import { mean } from '@tailgrid/numerics';
import { BASELINES } from './settings.ts';

/** In the order of a date's errors. */
const METHODS = ['autoencoder', ...BASELINES.map((count) => `pca${count}`)];

export interface Score {
  readonly role: string;
  readonly method: string;
  readonly dates: number;
  /** The mean absolute error. */
  readonly errorBp: number;
  /** The root mean square relative error. */
  readonly rmsre: number;
}

export const inBp = (volatility: number): number => 1e4 * volatility;

/** Of each method in turn; none if no date has this role. */
export function scoresOn(role: 'training' | 'test', all: readonly RegimeDate[]): Score[] {
  const dates = all.filter((date) => date.role === role);
  if (dates.length === 0) return [];
  return METHODS.map((method, i) => ({
    role,
    method,
    dates: dates.length,
    errorBp: inBp(mean(dates.map(({ errors }) => errors[i].meanAbsolute))),
    rmsre: Math.sqrt(mean(dates.map(({ errors }) => errors[i].meanSquaredRelative))),
  }));
}
