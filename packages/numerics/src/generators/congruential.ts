// Generators that multiply modulo something, and so jump by a modular power (Brown 1994).
import { repeated, type SequentialGenerator, TWO_32 } from './generator.ts';

/** x becomes a x + c, modulo m. */
interface Congruence<Whole> {
  readonly a: Whole;
  readonly c: Whole;
  readonly m: Whole;
}

function jumped(x: bigint, { a, c, m }: Congruence<bigint>, steps: bigint): bigint {
  const [factor, term] = repeated([a, c], steps, [1n, 0n], ([a1, c1], [a2, c2]) => [(a1 * a2) % m, (a1 * c2 + c1) % m]);
  return (factor * x + term) % m;
}

function jumpedNumber(x: number, { a, c, m }: Congruence<number>, steps: bigint): number {
  return Number(jumped(BigInt(x), { a: BigInt(a), c: BigInt(c), m: BigInt(m) }, steps));
}

/** Park and Miller 1988. */
export const MINIMAL_STANDARD = { a: 16807, c: 0, m: 2147483647 } as const;

/** `a` times `m` must be below 2^53. */
export function linearCongruential(seed: number, congruence: Congruence<number>): SequentialGenerator {
  const { a, c, m } = congruence;
  let x = seed;
  const output = (): number => {
    x = (a * x + c) % m;
    return x;
  };
  return {
    output,
    word: () => Math.floor((output() / m) * TWO_32),
    jump(outputs) {
      x = jumpedNumber(x, congruence, outputs);
    },
  };
}

export const WICHMANN_HILL = [
  { a: 170, c: 0, m: 30323 },
  { a: 172, c: 0, m: 30307 },
  { a: 171, c: 0, m: 30269 },
] as const;

/** Wichmann and Hill 1982, algorithm AS 183. */
export function wichmannHill(seeds: readonly number[]): SequentialGenerator {
  const parts = WICHMANN_HILL.map((congruence, i) => linearCongruential(seeds[i], congruence));
  const output = (): number => parts.reduce((sum, part, i) => sum + Number(part.output()) / WICHMANN_HILL[i].m, 0) % 1;
  return {
    output,
    word: () => Math.floor(output() * TWO_32),
    jump(outputs) {
      for (const part of parts) part.jump(outputs);
    },
  };
}

/** Multiplying 16 bits by a and adding the carry is the same as multiplying by a modulo 2^16 a - 1. */
export const MULTIPLY_WITH_CARRY = [36969, 18000].map((a) => ({ a, c: 0, m: a * 0x1_0000 - 1 }));

/** Marsaglia 1997. */
export function multiplyWithCarry(seeds: readonly number[]): SequentialGenerator {
  const [high, low] = MULTIPLY_WITH_CARRY.map((congruence, i) => linearCongruential(seeds[i], congruence));
  const word = (): number => ((Number(high.output()) << 16) ^ (Number(low.output()) & 0xffff)) >>> 0;
  return {
    output: word,
    word,
    jump(outputs) {
      high.jump(outputs);
      low.jump(outputs);
    },
  };
}

const PCG_MULTIPLIER = 0x2360ed051fc65da44385df649fccf645n;

/** PCG XSL RR 128/64 (O'Neill 2014). The increment must be odd. */
export function pcg64(seed: bigint, increment: bigint): SequentialGenerator {
  let state = seed;
  const output = (): bigint => {
    state = BigInt.asUintN(128, state * PCG_MULTIPLIER + increment);
    const folded = BigInt.asUintN(64, (state >> 64n) ^ state);
    return BigInt.asUintN(64, ((folded << 64n) | folded) >> (state >> 122n));
  };
  return {
    output,
    word: () => Number(output() >> 32n),
    jump(outputs) {
      state = jumped(state, { a: PCG_MULTIPLIER, c: increment, m: 1n << 128n }, outputs);
    },
  };
}
