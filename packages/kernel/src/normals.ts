import { normalDensity, normalQuantile, PHILOX, type Stream } from '@tailgrid/numerics';
import {
  type Code,
  f64x2,
  floatVector,
  forLoop,
  I32,
  i32,
  local,
  moduleOf,
  u32x4,
  V128,
  v128,
} from './wasm/encoding.ts';

/** Where the generator's inputs lie, in words: four blocks' indices, then the rest of the counter, then the key. */
const [BLOCKS, PATH, OWNER, PURPOSE, KEY] = [0, 4, 5, 6, 7];
const NORMALS_PER_TURN = 16;
const MOST_NORMALS = 2048;

/**
 * A signed word plus a half is its distance from the nearer end of (0, 1), in units of 2^-32. As a single, its sign,
 * exponent and five leading digits pick a piece of the quantile function, so pieces narrow where that steepens.
 */
const DIGITS_DROPPED = 18;
/** In bytes: the normals, and a cubic's four coefficients for each piece. Most such numbers are no word's. */
const NORMALS = 64;
const CUBICS = NORMALS + 8 * MOST_NORMALS;
const MEMORY = CUBICS + (32 << (32 - DIGITS_DROPPED));

const [TURNS, TURN, NEXT, A, B, C, D, KEY_0, KEY_1, FIRST, SECOND, THIRD, FOURTH, PIECES, X, SQUARE, ONE, OTHER] =
  Array(18).keys();
const { get, set } = local;
const picked = (a: number, b: number, ...lanes: number[]): Code => [get(a), get(b), u32x4.shuffle(...lanes)];

/** Turns the four words in a local into normals, and stores them as one of the turn's blocks. */
function storeNormals(words: number, block: number): Code {
  const singles = floatVector(4);
  const coefficients = (lane: number, at: number): Code => [get(PIECES), u32x4.extract(lane), v128.load(CUBICS + at)];
  // The even and the odd part of a lane's cubic, the second still to be multiplied by x.
  const parts = (lane: number, square: Code): Code => [
    [coefficients(lane, 16), square, f64x2.mul],
    [coefficients(lane, 0), f64x2.add],
  ];
  const storeTwo = (lane: number): Code => [
    [picked(words, words, lane, lane + 1, lane, lane + 1), u32x4.toDoubles, v128.splat(0.5), f64x2.add, set(X)],
    [get(X), get(X), f64x2.mul, set(SQUARE)],
    [parts(lane, picked(SQUARE, SQUARE, 0, 1, 0, 1)), set(ONE)],
    [parts(lane + 1, picked(SQUARE, SQUARE, 2, 3, 2, 3)), set(OTHER)],
    [get(TURN), i32.constant(8 * NORMALS_PER_TURN), i32.mul],
    [picked(ONE, OTHER, 2, 3, 6, 7), get(X), f64x2.mul, picked(ONE, OTHER, 0, 1, 4, 5), f64x2.add],
    v128.store(NORMALS + 8 * (4 * block + lane)),
  ];
  return [
    [get(words), u32x4.toSingles, singles.splat(0.5), singles.add],
    [i32.constant(DIGITS_DROPPED), u32x4.shiftRight, i32.constant(5), u32x4.shiftLeft, set(PIECES)],
    [storeTwo(0), storeTwo(2)],
  ];
}

/** Philox4x32-10 on four counters at once. It gives a normal for each word of `randomWords`, in their order. */
function philoxModule(): Uint8Array<ArrayBuffer> {
  const input = (word: number): Code => [i32.constant(0), u32x4.loadSplat(4 * word)];
  const multiply = (word: number, multiplier: number, into: readonly number[]): Code =>
    u32x4.widenedProducts.map((product, i) => [get(word), u32x4.splat(multiplier), product, set(into[i])]);
  const round = [
    multiply(A, PHILOX.multipliers[0], [FIRST, SECOND]),
    multiply(C, PHILOX.multipliers[1], [THIRD, FOURTH]),
    [picked(THIRD, FOURTH, 1, 3, 5, 7), get(B), get(KEY_0), u32x4.xor, u32x4.xor, set(A)],
    [picked(FIRST, SECOND, 1, 3, 5, 7), get(D), get(KEY_1), u32x4.xor, u32x4.xor, set(C)],
    [picked(THIRD, FOURTH, 0, 2, 4, 6), set(B), picked(FIRST, SECOND, 0, 2, 4, 6), set(D)],
    [KEY_0, KEY_1].map((key, i) => [get(key), u32x4.splat(PHILOX.keySteps[i]), u32x4.add, set(key)]),
  ];
  const storeTwo = (lane: number): Code => [
    [picked(A, B, lane, lane + 4, lane + 1, lane + 5), set(FIRST)],
    [picked(C, D, lane, lane + 4, lane + 1, lane + 5), set(SECOND)],
    [picked(FIRST, SECOND, 0, 1, 4, 5), set(THIRD), storeNormals(THIRD, lane)],
    [picked(FIRST, SECOND, 2, 3, 6, 7), set(THIRD), storeNormals(THIRD, lane + 1)],
  ];
  const turn = [
    [get(NEXT), set(A), input(PATH), set(B), input(OWNER), set(C), input(PURPOSE), set(D)],
    [input(KEY), set(KEY_0), input(KEY + 1), set(KEY_1)],
    new Array(10).fill(round),
    [storeTwo(0), storeTwo(2), get(NEXT), u32x4.splat(4), u32x4.add, set(NEXT)],
  ];
  const body = [i32.constant(0), v128.load(4 * BLOCKS), set(NEXT), forLoop(TURN, i32.constant(0), get(TURNS), turn)];
  return moduleOf(MEMORY, [I32, ...new Array(OTHER - TURN).fill(V128)], body);
}

/** From the lowest power of the distance: the cubic with the quantile's values and slopes at two distances. */
function cubicBetween(from: number, to: number): number[] {
  const [low, high] = [from, to].map((distance) => normalQuantile(distance / 0x1_0000_0000));
  const [start, end] = [low, high].map((normal) => 1 / (0x1_0000_0000 * normalDensity(normal)));
  const [width, slope] = [to - from, (high - low) / (to - from)];
  const [second, third] = [(3 * slope - 2 * start - end) / width, (start + end - 2 * slope) / (width * width)];
  return [
    low - from * (start - from * (second - from * third)),
    start - from * (2 * second - 3 * from * third),
    second - 3 * from * third,
    third,
  ];
}

function fillCubics(table: Float64Array): void {
  const single = new Float32Array(1);
  const bits = new Uint32Array(single.buffer);
  const edgeOf = (piece: number): number => {
    bits[0] = piece << DIGITS_DROPPED;
    return single[0];
  };
  single[0] = 0.5;
  for (let piece = bits[0] >>> DIGITS_DROPPED; edgeOf(piece) <= 0x8000_0000; piece++) {
    const [a, b, c, d] = cubicBetween(edgeOf(piece), edgeOf(piece + 1));
    table.set([a, b, c, d], 4 * piece);
    table.set([-a, b, -c, d], 4 * piece + table.length / 2);
  }
}

function build(): { inputs: Int32Array; normals: Float64Array; run(turns: number): void } {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(philoxModule()));
  const { buffer } = exports.memory as WebAssembly.Memory;
  fillCubics(new Float64Array(buffer, CUBICS, (MEMORY - CUBICS) / 8));
  const run = exports.run as (turns: number) => void;
  return { inputs: new Int32Array(buffer), normals: new Float64Array(buffer, NORMALS, 0), run };
}

let generator: ReturnType<typeof build> | undefined;

/** Fills `out` with a path's standard normals: those of `fillNormals` to within 1e-7, several times as fast. */
export function fillNormalsInBulk({ seed, purpose, owner }: Stream, path: number, out: Float64Array): void {
  generator ??= build();
  const { inputs, run } = generator;
  inputs[PATH] = path;
  inputs[OWNER] = owner;
  inputs[PURPOSE] = purpose;
  inputs[KEY] = seed;
  inputs[KEY + 1] = seed / 0x1_0000_0000;
  for (let first = 0; first < out.length; first += MOST_NORMALS) {
    const count = Math.min(MOST_NORMALS, out.length - first);
    for (let lane = 0; lane < 4; lane++) inputs[BLOCKS + lane] = (first >> 2) + lane;
    run(Math.ceil(count / NORMALS_PER_TURN));
    // Making a view costs as much as a path's normals, so the last is kept.
    if (generator.normals.length !== count) generator.normals = new Float64Array(inputs.buffer, NORMALS, count);
    out.set(generator.normals, first);
  }
}
