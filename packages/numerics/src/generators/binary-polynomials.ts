// Polynomials whose coefficients are bits, held as integers: bit i stands for x^i.

/** Each bit is the exclusive or of those so many places before it. `order` bits fix the whole sequence. */
export interface Recurrence {
  readonly order: number;
  readonly lags: readonly number[];
}

function powersIn(polynomial: bigint): number[] {
  return [...polynomial.toString(2)].reverse().flatMap((bit, power) => (bit === '1' ? [power] : []));
}

/** The shortest recurrence that gives the next `count` bits (Berlekamp and Massey; Massey 1969). */
export function shortestRecurrence(nextBit: () => number, count: number): Recurrence {
  const sequence = BigInt(`0b${Array.from({ length: count }, nextBit).reverse().join('')}`);
  // With each candidate go its errors on the bits still to come, so that no step has to add up a long product.
  let [current, errors] = [1n, sequence];
  let [former, formerErrors] = [1n, sequence << 1n];
  let [order, changedAt] = [0, -1];
  for (let n = 0; n < count; n++, errors >>= 1n) {
    if (BigInt.asUintN(1, errors) === 0n) continue;
    const mended = [current ^ (former << BigInt(n - changedAt)), errors ^ formerErrors];
    if (2 * order <= n) [former, formerErrors, order, changedAt] = [current, errors, n + 1 - order, n];
    [current, errors] = mended;
  }
  return { order, lags: powersIn(current).slice(1) };
}

/** The steps, all below the order, whose states add up to the state after `steps` (Haramoto and others 2008). */
export function equivalentSteps({ order, lags }: Recurrence, steps: bigint): Set<number> {
  const shifts = lags.map((lag) => BigInt(order - lag));
  let remainder = 1n;
  for (const bit of steps.toString(2)) {
    const square = BigInt(`0b${[...remainder.toString(2)].join('0')}`);
    remainder = square << BigInt(bit);
    for (let excess = remainder >> BigInt(order); excess > 0n; excess = remainder >> BigInt(order)) {
      remainder = shifts.reduce((sum, shift) => sum ^ (excess << shift), BigInt.asUintN(order, remainder));
    }
  }
  return new Set(powersIn(remainder));
}
