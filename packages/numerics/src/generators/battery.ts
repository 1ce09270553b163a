// Four tests from Knuth, volume 2, 3.3.2, and L'Ecuyer and Simard 2007. They find gross faults, and prove nothing.
import { exp, log } from '../elementary.ts';
import { normalCdf } from '../normal.ts';
import { shortestRecurrence } from './binary-polynomials.ts';

export interface BatteryOutcome {
  readonly test: string;
  readonly statistic: number;
  /** What the statistic is near for a perfect generator. */
  readonly expected: number;
  readonly pValue: number;
  readonly passed: boolean;
}

type Finding = Pick<BatteryOutcome, 'statistic' | 'expected' | 'pValue'>;
type Words = () => number;

const FAILS_BELOW = 1e-6;
const CELL_BITS = 12;
const DRAWS_IN_CELL = 64;

/** Two-sided, since too even a spread is a fault too. The cube root is near normal (Wilson and Hilferty 1931). */
function chiSquare(nextCell: Words): Finding {
  const counts = new Uint32Array(1 << CELL_BITS);
  for (let i = 0; i < counts.length * DRAWS_IN_CELL; i++) counts[nextCell()]++;
  const statistic =
    counts.reduce((sum, count) => sum + (count - DRAWS_IN_CELL) * (count - DRAWS_IN_CELL), 0) / DRAWS_IN_CELL;
  const expected = counts.length - 1;
  const variance = 2 / (9 * expected);
  const z = (exp(log(statistic / expected) / 3) - 1 + variance) / Math.sqrt(variance);
  return { statistic, expected, pValue: 2 * normalCdf(-Math.abs(z)) };
}

/** The leading bits of two draws, as one number. */
function pair(nextWord: Words, bitsEach: number): number {
  return (nextWord() >>> (32 - bitsEach)) * (1 << bitsEach) + (nextWord() >>> (32 - bitsEach));
}

const BIRTHDAYS = 65_536;
const BIRTHDAY_BITS = 22;

/** Among the gaps between sorted birthdays, the number of repeats is Poisson. A lattice makes far too many. */
function birthdaySpacings(nextWord: Words): Finding {
  const birthdays = Float64Array.from({ length: BIRTHDAYS }, () => pair(nextWord, BIRTHDAY_BITS)).sort();
  const gaps = birthdays
    .subarray(1)
    .map((day, i) => day - birthdays[i])
    .sort();
  const statistic = gaps.filter((gap, i) => gap === gaps[i - 1]).length;
  const expected = (BIRTHDAYS * BIRTHDAYS * BIRTHDAYS) / (4 * (1 << BIRTHDAY_BITS) * (1 << BIRTHDAY_BITS));
  let pValue = 0;
  for (let n = 0, chance = exp(-expected); chance > 0; chance *= expected / ++n) if (n >= statistic) pValue += chance;
  return { statistic, expected, pValue: Math.min(pValue, 1) };
}

/** More than twice the Mersenne Twister's state, so that its recurrence shows. */
const BITS_FOR_COMPLEXITY = 40_000;

/** Of the 2^n sequences of n bits, about 2^(2 L + 1) / 3 follow a recurrence of order L or less (Rueppel 1986). */
function linearComplexity(nextWord: Words): Finding {
  const { order } = shortestRecurrence(() => nextWord() >>> 31, BITS_FOR_COMPLEXITY);
  const pValue = Math.min(1, exp((2 * order + 1 - BITS_FOR_COMPLEXITY) * Math.LN2) / 3);
  return { statistic: order, expected: BITS_FOR_COMPLEXITY / 2, pValue };
}

/** Reads about a million words. */
export function runBattery(nextWord: Words): BatteryOutcome[] {
  const findings = {
    uniformity: chiSquare(() => nextWord() >>> (32 - CELL_BITS)),
    'serial pairs': chiSquare(() => pair(nextWord, CELL_BITS / 2)),
    'birthday spacings': birthdaySpacings(nextWord),
    'linear complexity': linearComplexity(nextWord),
  };
  return Object.entries(findings).map(([test, finding]) => ({
    test,
    ...finding,
    passed: finding.pValue >= FAILS_BELOW,
  }));
}
