// The little of WebAssembly's binary format that a kernel needs (WebAssembly Core Specification 2.0, chapter 5).

/** Nested freely, and flattened once at the end. */
export type Code = number | readonly Code[];

export const I32 = 0x7f;
export const V128 = 0x7b;

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [0x80 | (value & 0x7f), ...signed(value >> 7)];
}

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number): Code => [0x21, unsigned(index)],
};

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  add: 0x6a,
  mul: 0x6c,
  lessThan: 0x48,
  /** Reads a double and truncates it. */
  loadDouble: (offset: number): Code => [0x2b, 3, unsigned(offset), 0xaa],
};

export const v128 = {
  splat: (value: number): Code => [simd(12), [...new Uint8Array(new Float64Array([value, value]).buffer)]],
  load: (offset: number): Code => [simd(0), 4, unsigned(offset)],
  loadSplat: (offset: number): Code => [simd(10), 3, unsigned(offset)],
  store: (offset: number): Code => [simd(11), 4, unsigned(offset)],
  storeFirstLane: (offset: number): Code => [simd(91), 3, unsigned(offset), 0],
  not: simd(77),
  and: simd(78),
  or: simd(80),
  select: simd(82),
  shiftLeft64: simd(203),
};

/** Four unsigned 32-bit words. */
export const u32x4 = {
  splat: (word: number): Code => [simd(12), [...new Uint8Array(new Uint32Array(4).fill(word).buffer)]],
  loadSplat: (offset: number): Code => [simd(9), 2, unsigned(offset)],
  /** Lanes from 4 on are those of the second operand. */
  shuffle: (...lanes: number[]): Code => [simd(13), lanes.map((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte))],
  xor: simd(81),
  add: simd(174),
  shiftLeft: simd(171),
  shiftRight: simd(173),
  extract: (lane: number): Code => [simd(27), lane],
  /** Read as signed: all four as singles, or the first two as doubles. */
  toSingles: simd(250),
  toDoubles: simd(254),
  /** The 64-bit products of the first two lanes, and of the last two. */
  widenedProducts: [simd(222), simd(223)],
};

export const f64x2 = {
  lt: simd(73),
  le: simd(75),
  abs: simd(236),
  neg: simd(237),
  sqrt: simd(239),
  add: simd(240),
  sub: simd(241),
  mul: simd(242),
  div: simd(243),
  /** Compare and select, as the processor does; the forms that propagate NaN run at half the speed. */
  pseudoMin: simd(246),
  pseudoMax: simd(247),
};

/** A vector of either precision, for code that is written once for both. */
export type FloatVector = ReturnType<typeof floatVector>;

export function floatVector(bytes: 4 | 8) {
  const either = <Choice>(single: Choice, double: Choice): Choice => (bytes === 4 ? single : double);
  const lanes = 16 / bytes;
  const alignment = either(2, 3);
  return {
    bytes,
    lanes,
    splat: (value: number): Code => [
      simd(12),
      [
        ...new Uint8Array(
          new (either<typeof Float32Array | typeof Float64Array>(Float32Array, Float64Array))(lanes).fill(value).buffer,
        ),
      ],
    ],
    loadSplat: [simd(either(9, 10)), alignment, 0] as Code,
    lt: either(simd(67), f64x2.lt),
    add: either(simd(228), f64x2.add),
    sub: either(simd(229), f64x2.sub),
    mul: either(simd(230), f64x2.mul),
    div: either(simd(231), f64x2.div),
    pseudoMin: either(simd(234), f64x2.pseudoMin),
    pseudoMax: either(simd(235), f64x2.pseudoMax),
    shiftLeft: either(simd(171), v128.shiftLeft64),
    extract: (lane: number): Code => [simd(either(31, 33)), lane],
    scalar: {
      load: [either(0x2a, 0x2b), alignment, 0] as Code,
      store: [either(0x38, 0x39), alignment, 0] as Code,
      add: either(0x92, 0xa0),
    },
  };
}

export const zeroFill = (start: number, bytes: number): Code => [
  i32.constant(start),
  i32.constant(0),
  i32.constant(bytes),
  0xfc,
  11,
  0,
];

const [IF, LOOP, VOID, BRANCH_IF, END] = [0x04, 0x03, 0x40, 0x0d, 0x0b];

/** `for (counter = from; counter < to; counter++) body` */
export function forLoop(counter: number, from: Code, to: Code, body: Code): Code {
  const more = [local.get(counter), to, i32.lessThan];
  const step = [local.get(counter), i32.constant(1), i32.add, local.set(counter)];
  return [from, local.set(counter), whileLoop(more, [body, step])];
}

/** `while (condition) body` */
export function whileLoop(condition: Code, body: Code): Code {
  return [condition, IF, VOID, LOOP, VOID, body, condition, BRANCH_IF, 0, END, END];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const [TYPES, IMPORTS, FUNCTIONS, MEMORIES, EXPORTS, CODE] = [1, 2, 3, 5, 7, 10];
const section = (id: number, ...items: Code[]): Code => [id, sized(list(items))];
const signature = (parameters: number): Code => [0x60, list(new Array(parameters).fill(I32)), list([])];
const definition = (localTypes: readonly number[], body: Code): Code =>
  sized([list(localTypes.map((type) => [1, type])), body, END]);

/** A module that exports its `memory`, and a function `run` of one i32, which is local 0. */
export function moduleOf(memoryBytes: number, localTypes: readonly number[], body: Code): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    flatten([
      PREAMBLE,
      section(TYPES, signature(1)),
      section(FUNCTIONS, 0),
      section(MEMORIES, [0, unsigned(Math.ceil(memoryBytes / 0x10000))]),
      section(EXPORTS, [name('run'), 0, 0], [name('memory'), 2, 0]),
      section(CODE, definition(localTypes, body)),
    ]),
  );
}

/** A function whose first locals are its parameters, all i32. */
export interface Routine {
  readonly parameters: number;
  readonly localTypes: readonly number[];
  readonly body: Code;
}

/** A module that exports each routine by its name, and works on the memory that it imports as `host.memory`. */
export function libraryOf(named: Record<string, Routine>): Uint8Array<ArrayBuffer> {
  const routines = Object.values(named);
  return Uint8Array.from(
    flatten([
      PREAMBLE,
      section(TYPES, ...routines.map(({ parameters }) => signature(parameters))),
      section(IMPORTS, [name('host'), name('memory'), 2, 0, 0]),
      section(FUNCTIONS, ...routines.keys()),
      section(EXPORTS, ...Object.keys(named).map((key, index) => [name(key), 0, index])),
      section(CODE, ...routines.map(({ localTypes, body }) => definition(localTypes, body))),
    ]),
  );
}
