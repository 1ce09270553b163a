import { normalOfWord, randomWords, type Stream } from './philox.ts';

/** From the second dimension on: a primitive polynomial's bits, then its first direction numbers (Joe and Kuo 2008). */
// biome-ignore format: a table
const JOE_KUO = [
  [3, 1], [7, 1, 3], [11, 1, 3, 1], [13, 1, 1, 1], [19, 1, 1, 3, 3], [25, 1, 3, 5, 13], [37, 1, 1, 5, 5, 17],
  [41, 1, 1, 5, 5, 5], [47, 1, 1, 7, 11, 19], [55, 1, 1, 5, 1, 1], [59, 1, 1, 1, 3, 11], [61, 1, 3, 5, 5, 31],
  [67, 1, 3, 3, 9, 7, 49], [91, 1, 1, 1, 15, 21, 21], [97, 1, 3, 1, 13, 27, 49], [103, 1, 1, 1, 15, 7, 5],
  [109, 1, 3, 1, 15, 13, 25], [115, 1, 1, 5, 5, 19, 61], [131, 1, 3, 7, 11, 23, 15, 103],
  [137, 1, 3, 7, 13, 13, 15, 69], [143, 1, 1, 3, 13, 7, 35, 63], [145, 1, 3, 5, 9, 1, 25, 53],
  [157, 1, 3, 1, 13, 9, 35, 107], [167, 1, 3, 1, 5, 27, 61, 31], [171, 1, 1, 5, 11, 19, 41, 61],
  [185, 1, 3, 5, 3, 3, 13, 69], [191, 1, 1, 7, 13, 1, 19, 1], [193, 1, 3, 7, 5, 13, 19, 59],
  [203, 1, 1, 3, 9, 25, 29, 41], [211, 1, 3, 5, 13, 23, 1, 55], [213, 1, 3, 7, 3, 13, 59, 17],
];

const BITS = 32;

function directionsOf(dimension: number): Int32Array {
  if (dimension === 0) return Int32Array.from({ length: BITS }, (_, bit) => 1 << (BITS - 1 - bit));
  const [polynomial, ...first] = JOE_KUO[dimension - 1];
  const degree = first.length;
  const directions = Int32Array.from({ length: BITS }, (_, bit) => (first[bit] ?? 0) << (BITS - 1 - bit));
  for (let bit = degree; bit < BITS; bit++) {
    directions[bit] = directions[bit - degree] >>> degree;
    for (let lag = 1; lag <= degree; lag++) {
      if ((polynomial >>> (degree - lag)) & 1) directions[bit] ^= directions[bit - lag];
    }
  }
  return directions;
}

/** The exclusive or of the columns that the set bits of `selector` pick, lowest bit first. */
function combine(columns: Int32Array, selector: number): number {
  let word = 0;
  for (let rest = selector, bit = 0; rest !== 0; rest >>>= 1, bit++) if (rest & 1) word ^= columns[bit];
  return word;
}

/** Multiplies by a random lower-triangular matrix of bits: each digit also flips some of those after it. */
function scrambled(directions: Int32Array, randomWord: (index: number) => number): Int32Array {
  const columns = Int32Array.from({ length: BITS }, (_, bit) => (1 << bit) | (randomWord(bit) & ((1 << bit) - 1)));
  return directions.map((direction) => combine(columns, direction));
}

/** Sobol's sequence, any point on demand. Given a stream, it is scrambled and shifted (Matoušek 1998). */
export class Sobol {
  static readonly MOST_DIMENSIONS: number = JOE_KUO.length + 1;
  readonly #axes: { readonly directions: Int32Array; readonly shift: number }[];

  constructor(dimensions: number, scramble?: Stream) {
    if (dimensions > Sobol.MOST_DIMENSIONS) {
      throw new RangeError(`Sobol points have at most ${Sobol.MOST_DIMENSIONS} dimensions, got ${dimensions}`);
    }
    this.#axes = Array.from({ length: dimensions }, (_, dimension) => {
      const directions = directionsOf(dimension);
      if (!scramble) return { directions, shift: 0 };
      const randomWord = (index: number): number => randomWords(scramble, dimension, index)[0];
      return { directions: scrambled(directions, randomWord), shift: randomWord(BITS) };
    });
  }

  /** A point of the unit cube, in units of 2^-32. */
  wordsAt(index: number): number[] {
    const gray = index ^ (index >>> 1);
    return this.#axes.map(({ directions, shift }) => (combine(directions, gray) ^ shift) >>> 0);
  }

  normalsAt(index: number): number[] {
    return this.wordsAt(index).map(normalOfWord);
  }
}
