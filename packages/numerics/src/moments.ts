/** Running means of several measures, and their sums of squared deviations. */
export interface Moments {
  count: number;
  means: number[];
  squares: number[];
}

export function noMoments(measures: number): Moments {
  return { count: 0, means: new Array(measures).fill(0), squares: new Array(measures).fill(0) };
}

/** Adds one observation of each measure, in place (Welford 1962). */
export function observe(moments: Moments, values: ArrayLike<number>): void {
  const { means, squares } = moments;
  const count = ++moments.count;
  for (let i = 0; i < means.length; i++) {
    const gap = values[i] - means[i];
    means[i] += gap / count;
    squares[i] += gap * (values[i] - means[i]);
  }
}

/** Of a sample of one measure. */
export function momentsOf(values: Iterable<number>): Moments {
  const moments = noMoments(1);
  for (const value of values) observe(moments, [value]);
  return moments;
}

/** The moments of two samples together (Chan, Golub and LeVeque 1979). */
export function pooled(first: Moments, second: Moments): Moments {
  if (first.count === 0) return second;
  const count = first.count + second.count;
  const gaps = first.means.map((mean, i) => second.means[i] - mean);
  return {
    count,
    means: gaps.map((gap, i) => first.means[i] + (gap * second.count) / count),
    squares: gaps.map(
      (gap, i) => first.squares[i] + second.squares[i] + (gap * gap * first.count * second.count) / count,
    ),
  };
}

/** Of the mean of one measure. One observation gives none. */
export function standardError({ count, squares }: Moments, measure: number): number | undefined {
  return count < 2 ? undefined : Math.sqrt(squares[measure] / (count - 1) / count);
}

/** The size of two independent errors together. Math.hypot would leave its last bits to the engine. */
export function inQuadrature(a: number, b: number): number {
  return Math.sqrt(a * a + b * b);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Each value less their mean. */
export function centred(values: readonly number[]): number[] {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** Over the length of `weights`; `values` may be longer. */
export function weightedSum(weights: ArrayLike<number>, values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] * values[i];
  return total;
}
