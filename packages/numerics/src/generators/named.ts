import { fillNormals, normalOfWord, randomWords, type Stream } from '../philox.ts';
import {
  linearCongruential,
  MINIMAL_STANDARD,
  MULTIPLY_WITH_CARRY,
  multiplyWithCarry,
  pcg64,
  WICHMANN_HILL,
  wichmannHill,
} from './congruential.ts';
import type { SequentialGenerator } from './generator.ts';
import { LONG_LAG, laggedFibonacci } from './lagged-fibonacci.ts';
import { feedbackShiftRegister, mersenneTwister, xoroshiro128Plus } from './shift-registers.ts';

export const GENERATOR_NAMES = [
  'philox',
  'lcg',
  'lagged-fibonacci',
  'lfsr',
  'mt19937',
  'pcg64',
  'xoroshiro128plus',
  'marsaglia-multicarry',
  'wichmann-hill',
] as const;

export type GeneratorName = (typeof GENERATOR_NAMES)[number];

/** Of a primitive trinomial, so the period is 2^89 - 1. */
const REGISTER_LAGS = [89, 38];

type Words = () => number;

const nonZeroBelow = (m: number, draw: Words): number => 1 + (draw() % (m - 1));
const wide = (draw: Words): bigint =>
  Array.from({ length: 4 }, draw).reduce((high, low) => (high << 32n) | BigInt(low), 0n);
/** An odd word keeps a state from being all zeros, or all even. */
const startingOdd = (length: number, draw: Words): number[] => [1, ...Array.from({ length: length - 1 }, draw)];

const STARTED: Record<Exclude<GeneratorName, 'philox'>, (draw: Words) => SequentialGenerator> = {
  lcg: (draw) => linearCongruential(nonZeroBelow(MINIMAL_STANDARD.m, draw), MINIMAL_STANDARD),
  'lagged-fibonacci': (draw) => laggedFibonacci(startingOdd(LONG_LAG, draw)),
  lfsr: (draw) =>
    feedbackShiftRegister(
      startingOdd(REGISTER_LAGS[0], draw).map((word) => word & 1),
      REGISTER_LAGS,
    ),
  mt19937: (draw) => mersenneTwister(draw()),
  pcg64: (draw) => pcg64(wide(draw), wide(draw) | 1n),
  xoroshiro128plus: (draw) => xoroshiro128Plus(startingOdd(4, draw).reverse()),
  'marsaglia-multicarry': (draw) => multiplyWithCarry(MULTIPLY_WITH_CARRY.map(({ m }) => nonZeroBelow(m, draw))),
  'wichmann-hill': (draw) => wichmannHill(WICHMANN_HILL.map(({ m }) => nonZeroBelow(m, draw))),
};

function philoxWords(stream: Stream): Words {
  const block = new Uint32Array(4);
  let drawn = 0;
  return () => {
    if (drawn % 4 === 0) block.set(randomWords(stream, 0, drawn / 4));
    return block[drawn++ % 4];
  };
}

/** A stream from its start, 32 bits at a time. Each stream of a classical generator starts where Philox puts it. */
export function wordsFrom(name: GeneratorName, stream: Stream): Words {
  return name === 'philox' ? philoxWords(stream) : STARTED[name](philoxWords(stream)).word;
}

/** Writes the standard normals of a path. */
export type PathNormals = (path: number, out: Float64Array, offset?: number) => void;

/** Fewer draws than this are passed over one by one, which is quicker than a jump. */
const worthAJump = (name: GeneratorName): number => (name === 'mt19937' ? 50_000_000 : 50_000);

/**
 * `count` normals for each path, which depend on the stream and the path's number alone. A classical generator gives
 * each path the next `count` draws of one sequence, so paths are quickest in order.
 */
export function normalsFrom(name: GeneratorName, stream: Stream, count: number): PathNormals {
  if (name === 'philox') return (path, out, offset) => fillNormals(stream, path, count, out, offset);
  let generator = STARTED[name](philoxWords(stream));
  let nextPath = 0;
  return (path, out, offset = 0) => {
    if (path < nextPath) [generator, nextPath] = [STARTED[name](philoxWords(stream)), 0];
    const gap = (path - nextPath) * count;
    if (gap >= worthAJump(name)) generator.jump(BigInt(gap));
    else for (let i = 0; i < gap; i++) generator.word();
    for (let i = 0; i < count; i++) out[offset + i] = normalOfWord(generator.word());
    nextPath = path + 1;
  };
}

const WORDS_AT_ONCE = 65_536;

/** So many words, lowest byte first: what PractRand's stdin32 and dieharder's raw input read. */
export function* rawBytes(nextWord: Words, words: number): Iterable<Uint8Array> {
  for (let left = words; left > 0; left -= WORDS_AT_ONCE) {
    const chunk = new DataView(new ArrayBuffer(4 * Math.min(left, WORDS_AT_ONCE)));
    for (let at = 0; at < chunk.byteLength; at += 4) chunk.setUint32(at, nextWord(), true);
    yield new Uint8Array(chunk.buffer);
  }
}
