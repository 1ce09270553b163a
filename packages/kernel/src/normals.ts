import { normalDensity, normalOfWord, normalQuantile, PHILOX, type Stream } from '@tailgrid/numerics';
import { type Code, forLoop, I32, i32, local, moduleOf, u32x4, V128, v128 } from './wasm/encoding.ts';

/** Where the generator's inputs lie, in words: four blocks' indices, then the rest of the counter, then the key. */
const [BLOCKS, PATH, OWNER, PURPOSE, KEY, WORDS] = [0, 4, 5, 6, 7, 16];
const WORDS_PER_TURN = 16;
const MOST_WORDS = 2048;

/** Philox4x32-10 on four counters at once. It gives the words of `randomWords`, in their order. */
function philoxModule(): Uint8Array<ArrayBuffer> {
  const [TURNS, TURN, NEXT, A, B, C, D, KEY_0, KEY_1, FIRST, SECOND, THIRD, FOURTH] = Array(13).keys();
  const { get, set } = local;
  const input = (word: number): Code => [i32.constant(0), u32x4.loadSplat(4 * word)];
  const picked = (a: number, b: number, ...lanes: number[]): Code => [get(a), get(b), u32x4.shuffle(...lanes)];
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
  const store = (block: number, words: Code): Code => [
    [get(TURN), i32.constant(4 * WORDS_PER_TURN), i32.mul],
    [words, v128.store(4 * (WORDS + 4 * block))],
  ];
  const storeTwo = (lane: number): Code => [
    [picked(A, B, lane, lane + 4, lane + 1, lane + 5), set(FIRST)],
    [picked(C, D, lane, lane + 4, lane + 1, lane + 5), set(SECOND)],
    [store(lane, picked(FIRST, SECOND, 0, 1, 4, 5)), store(lane + 1, picked(FIRST, SECOND, 2, 3, 6, 7))],
  ];
  const turn = [
    [get(NEXT), set(A), input(PATH), set(B), input(OWNER), set(C), input(PURPOSE), set(D)],
    [input(KEY), set(KEY_0), input(KEY + 1), set(KEY_1)],
    new Array(10).fill(round),
    [storeTwo(0), storeTwo(2), get(NEXT), u32x4.splat(4), u32x4.add, set(NEXT)],
  ];
  const body = [i32.constant(0), v128.load(4 * BLOCKS), set(NEXT), forLoop(TURN, i32.constant(0), get(TURNS), turn)];
  return moduleOf(4 * (WORDS + MOST_WORDS), [I32, ...new Array(11).fill(V128)], body);
}

/** A word's 11 leading bits pick a piece of the normal quantile function, and the other 21 a place in it. */
const PIECES = 2048;
/** At each end, where a cubic would not do. */
const EXACT_PIECES = 16;

/** Four coefficients for each piece: the cubic with the quantile's values and slopes at both ends, or zeros. */
function cubics(): Float64Array {
  const table = new Float64Array(4 * PIECES);
  for (let piece = EXACT_PIECES; piece < PIECES - EXACT_PIECES; piece++) {
    const [from, to] = [piece, piece + 1].map((edge) => normalQuantile(edge / PIECES));
    const [start, end] = [from, to].map((edge) => 1 / (PIECES * normalDensity(edge)));
    table.set([from, start, 3 * (to - from) - 2 * start - end, start + end - 2 * (to - from)], 4 * piece);
  }
  return table;
}

function build(): { memory: Int32Array; words: Int32Array; run(turns: number): void; table: Float64Array } {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(philoxModule()));
  const memory = new Int32Array((exports.memory as WebAssembly.Memory).buffer);
  return { memory, words: memory.subarray(WORDS), run: exports.run as (turns: number) => void, table: cubics() };
}

let generator: ReturnType<typeof build> | undefined;

/** Fills `out` with a path's standard normals: those of `fillNormals` to within 1e-7, several times as fast. */
export function fillNormalsInBulk({ seed, purpose, owner }: Stream, path: number, out: Float64Array): void {
  generator ??= build();
  const { memory, words, run, table } = generator;
  memory[PATH] = path;
  memory[OWNER] = owner;
  memory[PURPOSE] = purpose;
  memory[KEY] = seed;
  memory[KEY + 1] = seed / 0x1_0000_0000;
  for (let first = 0; first < out.length; first += MOST_WORDS) {
    const count = Math.min(MOST_WORDS, out.length - first);
    for (let lane = 0; lane < 4; lane++) memory[BLOCKS + lane] = (first >> 2) + lane;
    run(Math.ceil(count / WORDS_PER_TURN));
    toNormals(words, count, table, out, first);
  }
}

/** Its numbers are written out, since a bundler turns a module's constants into variables. */
function toNormals(words: Int32Array, count: number, table: Float64Array, out: Float64Array, first: number): void {
  for (let i = 0; i < count; i++) {
    const word = words[i];
    const at = (word >>> 21) << 2;
    const place = ((word & 0x1f_ffff) + 0.5) * (1 / 0x20_0000);
    const slope = table[at + 1];
    if (slope > 0) out[first + i] = table[at] + place * (slope + place * (table[at + 2] + place * table[at + 3]));
    else out[first + i] = normalOfWord(word);
  }
}
