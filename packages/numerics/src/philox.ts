import { normalQuantile } from './normal.ts';

const TWO_32 = 0x1_0000_0000;
const MULTIPLIER_0 = 0xd2511f53;
const MULTIPLIER_1 = 0xcd9e8d57;
const KEY_STEP_0 = 0x9e3779b9;
const KEY_STEP_1 = 0xbb67ae85;

/** For a vectorised form of the same generator. */
export const PHILOX = { multipliers: [MULTIPLIER_0, MULTIPLIER_1], keySteps: [KEY_STEP_0, KEY_STEP_1] } as const;

/** The product is only good to 53 bits as a double, but with its exact low word taken off, it rounds to the high one. */
function highWord(multiplier: number, word: number, lowWord: number): number {
  return (multiplier * (word >>> 0) - (lowWord >>> 0)) * (1 / TWO_32) + 0.5;
}

/** Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011): replaces a counter of four words by four random ones. */
export function philox(words: Int32Array, keyLow: number, keyHigh: number): void {
  let a = words[0];
  let b = words[1];
  let c = words[2];
  let d = words[3];
  let k0 = keyLow | 0;
  let k1 = keyHigh | 0;
  for (let round = 0; round < 10; round++) {
    const low0 = Math.imul(MULTIPLIER_0, a);
    const low1 = Math.imul(MULTIPLIER_1, c);
    const high0 = highWord(MULTIPLIER_0, a, low0);
    a = highWord(MULTIPLIER_1, c, low1) ^ b ^ k0;
    c = high0 ^ d ^ k1;
    b = low1;
    d = low0;
    k0 = (k0 + KEY_STEP_0) | 0;
    k1 = (k1 + KEY_STEP_1) | 0;
  }
  words[0] = a;
  words[1] = b;
  words[2] = c;
  words[3] = d;
}

/** A word stands for the middle of its slice of (0, 1), so a normal is always within 6.34 of zero. */
export function normalOfWord(word: number): number {
  return normalQuantile(((word >>> 0) + 0.5) * (1 / TWO_32));
}

/** Names a family of paths by what is simulated. Streams that differ in any part are independent. */
export interface Stream {
  /** From 0 to 2^53 - 1. */
  readonly seed: number;
  /** What the draws are for; a study keeps the list of its own. */
  readonly purpose: number;
  /** Whose paths they are, where each of many has its own: a primary scenario, say. */
  readonly owner: number;
}

const block = new Int32Array(4);

/** The path's draws from `4 * blockIndex` on. The array is reused by the next call. */
export function randomWords({ seed, purpose, owner }: Stream, path: number, blockIndex: number): Int32Array {
  block[0] = blockIndex;
  block[1] = path;
  block[2] = owner;
  block[3] = purpose;
  philox(block, seed, seed * (1 / TWO_32));
  return block;
}

/** Writes the first `count` standard normals of a path. */
export function fillNormals(stream: Stream, path: number, count: number, out: Float64Array, offset = 0): void {
  for (let first = 0; first < count; first += 4) {
    const words = randomWords(stream, path, first >>> 2);
    for (let i = 0; i < 4 && first + i < count; i++) out[offset + first + i] = normalOfWord(words[i]);
  }
}
