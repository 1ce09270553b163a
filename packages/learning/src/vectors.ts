/** Four running sums keep the processor's adders busy, in an order that is still fixed. */
export function dot(a: Float64Array, b: Float64Array, first = 0, end = a.length): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = first;
  for (; i + 3 < end; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < end; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

/** target -= factor * source, from `first` on. */
export function subtractMultiple(target: Float64Array, factor: number, source: Float64Array, first = 0): void {
  const end = target.length;
  let i = first;
  for (; i + 3 < end; i += 4) {
    target[i] -= factor * source[i];
    target[i + 1] -= factor * source[i + 1];
    target[i + 2] -= factor * source[i + 2];
    target[i + 3] -= factor * source[i + 3];
  }
  for (; i < end; i++) target[i] -= factor * source[i];
}

export function zeroVectors(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}

/** Solves L x = b in place, for the rows of a lower-triangular L. */
export function solveLower(lower: readonly Float64Array[], b: Float64Array): Float64Array {
  for (let i = 0; i < lower.length; i++) b[i] = (b[i] - dot(lower[i], b, 0, i)) / lower[i][i];
  return b;
}

/** Solves Lᵀ x = b in place. */
export function solveLowerTransposed(lower: readonly Float64Array[], b: Float64Array): Float64Array {
  for (let i = lower.length - 1; i >= 0; i--) {
    const row = lower[i];
    const x = b[i] / row[i];
    b[i] = x;
    for (let j = 0; j < i; j++) b[j] -= x * row[j];
  }
  return b;
}
