import { betaCdf } from './distributions.ts';
import { clamp } from './elementary.ts';
import { bisect } from './roots.ts';

/** The rank, from 1, of the quantile at `probability` among `count` values: ceil(probability * count). */
export function quantileRank(probability: number, count: number): number {
  // (1 - 0.995) * 10000 is a little over 50 in binary, and a bare ceiling would take the 51st.
  return Math.max(1, Math.ceil(probability * count * (1 - 1e-9)));
}

/**
 * The fractional ranks whose values enclose the true quantile with this confidence, whatever the distribution
 * (Hutson 1999). Whole ranks would overshoot the confidence, and by much in a small tail.
 * With too few values, `low` is below 1 or `high` is above `count`: the sample gives no bound on that side.
 */
export function quantileRankInterval(
  probability: number,
  count: number,
  confidence: number,
): { low: number; high: number } {
  const rankBelowWith = (chance: number): number =>
    bisect((rank) => betaCdf(probability, rank, count + 1 - rank) - chance, 1e-6, count + 1 - 1e-6);
  return { low: rankBelowWith((1 + confidence) / 2), high: rankBelowWith((1 - confidence) / 2) };
}

/** Ranks count from 1. A fractional one lies between its neighbours, and one past either end takes that end. */
export function valueAtRank(sorted: ArrayLike<number>, rank: number): number {
  const within = clamp(rank, 1, sorted.length);
  const whole = Math.floor(within);
  return whole === within
    ? sorted[whole - 1]
    : sorted[whole - 1] + (within - whole) * (sorted[whole] - sorted[whole - 1]);
}

/**
 * The weights of the smallest values, in order, in the smooth quantile of Harrell and Davis (1982).
 * They sum to 1, and stop where the rest is below 1e-9.
 */
export function harrellDavisWeights(probability: number, count: number): number[] {
  const [a, b] = [(count + 1) * probability, (count + 1) * (1 - probability)];
  const negligibleBelow = a - 8 * Math.sqrt(a);
  const weights: number[] = [];
  let reached = 0;
  for (let rank = 1; reached < 1 - 1e-9; rank++) {
    const next = rank < negligibleBelow ? 0 : betaCdf(rank / count, a, b);
    weights.push(next - reached);
    reached = next;
  }
  return weights.map((weight) => weight / reached);
}
