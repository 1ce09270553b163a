import { mean, type Rows, weightedSum } from '@tailgrid/numerics';
import { deviationOf } from './rows.ts';

/** Beyond this, taking two inputs as independent describes another population than the one given. */
const STRONG = 0.3;
const MOST_NAMED = 3;

/** Pearson's, and 0 with a constant column. */
export function correlationsOf(columns: readonly Float64Array[]): number[][] {
  const scores = columns.map((column) => {
    const [centre, deviation] = [mean(column), deviationOf(column)];
    return column.map((value) => deviation && (value - centre) / deviation);
  });
  return scores.map((one) => scores.map((other) => weightedSum(one, other) / one.length));
}

export function correlationWarnings(inputs: readonly string[], correlations: Rows): string[] {
  const strong = inputs
    .flatMap((first, i) => inputs.slice(0, i).map((second, j) => ({ first, second, size: correlations[i][j] })))
    .filter(({ size }) => Math.abs(size) > STRONG)
    .sort((a, b) => Math.abs(b.size) - Math.abs(a.size));
  if (strong.length === 0) return [];
  const named = strong
    .slice(0, MOST_NAMED)
    .map(({ first, second, size }) => `${second} and ${first} (${size.toFixed(2)})`);
  return [
    `Some inputs are correlated, most of all ${named.join(', ')}. Accumulated local effects allow for that; the other measures of an input's effect take the inputs as independent.`,
  ];
}
