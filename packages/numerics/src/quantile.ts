import { betaCdf, binomialQuantile } from './distributions.ts';

/** The rank, from 1, of the quantile at `probability` among `count` values: ceil(probability * count). */
export function quantileRank(probability: number, count: number): number {
  // (1 - 0.995) * 10000 is a little over 50 in binary, and a bare ceiling would take the 51st.
  return Math.max(1, Math.ceil(probability * count * (1 - 1e-9)));
}

/**
 * The ranks whose values enclose the true quantile with at least this confidence, whatever the distribution.
 * With too few values, `low` is 0 or `high` is `count + 1`: the sample gives no bound on that side.
 */
export function quantileRankInterval(
  probability: number,
  count: number,
  confidence: number,
): { low: number; high: number } {
  const outside = (1 - confidence) / 2;
  return {
    low: binomialQuantile(outside, count, probability),
    high: binomialQuantile(1 - outside, count, probability) + 1,
  };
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
