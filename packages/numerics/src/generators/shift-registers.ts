// Generators whose next state is made of shifts and exclusive ors, and so is linear in the bits of the last.
import { equivalentSteps, type Recurrence, shortestRecurrence } from './binary-polynomials.ts';
import type { SequentialGenerator } from './generator.ts';

/** A state whose first word is at `start`, and wraps round. */
interface Ring {
  words: Int32Array;
  start: number;
}

function jumpRing(ring: Ring, step: () => void, recurrence: Recurrence, steps: bigint): void {
  const { length } = ring.words;
  const taken = equivalentSteps(recurrence, steps);
  const sum = new Int32Array(length);
  for (let done = 0; done < recurrence.order; done++, step()) {
    if (taken.has(done)) for (let i = 0; i < length; i++) sum[i] ^= ring.words[(ring.start + i) % length];
  }
  ring.words = sum;
  ring.start = 0;
}

/** A linear feedback shift register. The history is bits, oldest first; an output is 32 bits, earliest highest. */
export function feedbackShiftRegister(history: readonly number[], lags: readonly number[]): SequentialGenerator {
  const order = history.length;
  const ring = { words: Int32Array.from(history), start: 0 };
  const nextBit = (): number => {
    let bit = 0;
    for (const lag of lags) bit ^= ring.words[(ring.start + order - lag) % order];
    ring.words[ring.start] = bit;
    ring.start = (ring.start + 1) % order;
    return bit;
  };
  const word = (): number => {
    let bits = 0;
    for (let i = 0; i < 32; i++) bits = (bits << 1) | nextBit();
    return bits >>> 0;
  };
  return { output: word, word, jump: (outputs) => jumpRing(ring, nextBit, { order, lags }, 32n * outputs) };
}

const TWISTER_WORDS = 624;
const TWISTER_MIDDLE = 397;
let twisterRecurrence: Recurrence | undefined;

/** MT19937 (Matsumoto and Nishimura 1998), seeded with 32 bits as its authors' init_genrand does. */
export function mersenneTwister(seed: number): SequentialGenerator {
  const ring = { words: new Int32Array(TWISTER_WORDS).fill(seed), start: 0 };
  for (let i = 1; i < TWISTER_WORDS; i++) {
    ring.words[i] = Math.imul(1812433253, ring.words[i - 1] ^ (ring.words[i - 1] >>> 30)) + i;
  }
  const word = (): number => {
    const { words, start } = ring;
    ring.start = (start + 1) % TWISTER_WORDS;
    const joined = (words[start] & 0x80000000) | (words[ring.start] & 0x7fffffff);
    let y = words[(start + TWISTER_MIDDLE) % TWISTER_WORDS] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
    words[start] = y;
    y ^= y >>> 11;
    y ^= (y << 7) & 0x9d2c5680;
    y ^= (y << 15) & 0xefc60000;
    return (y ^ (y >>> 18)) >>> 0;
  };
  return {
    output: word,
    word,
    jump(outputs) {
      twisterRecurrence ??= recurrenceOf(mersenneTwister(1), 19937);
      jumpRing(ring, word, twisterRecurrence, outputs);
    },
  };
}

let xoroshiroRecurrence: Recurrence | undefined;

/** xoroshiro128+ (Blackman and Vigna 2021). The state is the high and low words of s0, then of s1, and not all 0. */
export function xoroshiro128Plus(state: readonly number[]): SequentialGenerator {
  const ring = { words: Int32Array.from(state), start: 0 };
  let lowWord = 0;
  const word = (): number => {
    const { words } = ring;
    const [high0, low0] = [words[0], words[1]];
    const [high, low] = [words[2] ^ high0, words[3] ^ low0];
    lowWord = (low0 + words[3]) >>> 0;
    const highWord = (high0 + words[2] + (lowWord < low0 >>> 0 ? 1 : 0)) >>> 0;
    words[0] = ((high0 << 24) | (low0 >>> 8)) ^ high ^ ((high << 16) | (low >>> 16));
    words[1] = ((low0 << 24) | (high0 >>> 8)) ^ low ^ (low << 16);
    words[2] = (low << 5) | (high >>> 27);
    words[3] = (high << 5) | (low >>> 27);
    return highWord;
  };
  return {
    output: () => (BigInt(word()) << 32n) | BigInt(lowWord),
    word,
    jump(outputs) {
      xoroshiroRecurrence ??= recurrenceOf(xoroshiro128Plus([1, 2, 3, 4]), 128);
      jumpRing(ring, word, xoroshiroRecurrence, outputs);
    },
  };
}

/** The lowest bit of the output follows the same recurrence as the whole state. */
function recurrenceOf(generator: SequentialGenerator, stateBits: number): Recurrence {
  return shortestRecurrence(() => Number(BigInt(generator.output()) & 1n), 2 * stateBits);
}
