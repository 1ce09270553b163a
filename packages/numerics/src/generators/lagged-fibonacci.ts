import { repeated, type SequentialGenerator } from './generator.ts';

const SHORT_LAG = 24;
export const LONG_LAG = 55;

/** Polynomials in a shift by one place, with words for coefficients, reduced by the recurrence. */
function product(a: Uint32Array, b: Uint32Array): Uint32Array {
  const full = new Uint32Array(2 * LONG_LAG - 1);
  for (let i = 0; i < LONG_LAG; i++) for (let j = 0; j < LONG_LAG; j++) full[i + j] += Math.imul(a[i], b[j]);
  for (let power = full.length - 1; power >= LONG_LAG; power--) {
    full[power - SHORT_LAG] += full[power];
    full[power - LONG_LAG] += full[power];
  }
  return full.subarray(0, LONG_LAG);
}

function shiftBy(places: number): Uint32Array {
  return new Uint32Array(LONG_LAG).fill(1, places, places + 1);
}

/** x(n) = x(n - 24) + x(n - 55) modulo 2^32 (Knuth, volume 2, 3.2.2). The history is oldest first, and not all even. */
export function laggedFibonacci(history: ArrayLike<number>): SequentialGenerator {
  let ring = Uint32Array.from(history);
  let oldest = 0;
  const word = (): number => {
    const at = oldest;
    ring[at] += ring[(at + LONG_LAG - SHORT_LAG) % LONG_LAG];
    oldest = (at + 1) % LONG_LAG;
    return ring[at];
  };
  return {
    output: word,
    word,
    jump(outputs) {
      const weights = repeated(shiftBy(1), outputs, shiftBy(0), product);
      const sequence = [...ring.subarray(oldest), ...ring.subarray(0, oldest), ...Array.from(ring, word)];
      ring = ring.map((_, i) => weights.reduce((sum, weight, j) => sum + Math.imul(weight, sequence[i + j]), 0));
      oldest = 0;
    },
  };
}
