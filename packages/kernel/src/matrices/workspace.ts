import { floatVector, libraryOf } from '../wasm/encoding.ts';
import { type Elementwise, elementwiseRoutines } from './elementwise.ts';
import { addInnerProducts, addWeighted, STRIP_BYTES } from './products.ts';

/** Single precision is twice as fast. IEEE 754 fixes both, and no operation is fused, so each has the same bits everywhere. */
export type Precision = 'single' | 'double';
export type Cells = Float32Array | Float64Array;

/** Consecutive rows of a workspace. Each has a value for every lane. */
export interface Rows {
  readonly first: number;
  readonly count: number;
}

export interface WorkspaceShape {
  readonly precision: Precision;
  readonly lanes: number;
  readonly rows: number;
  /** The cells that all lanes share, which hold matrices row after row. */
  readonly shared: number;
}

type Routines = Record<Elementwise | 'addWeighted' | 'addInnerProducts', (...integers: number[]) => void>;

const CELL_BYTES = { single: 4, double: 8 } as const;
const CACHE_LINE_BYTES = 64;
const PAGE_BYTES = 0x10000;
const MOST_BYTES = 0x4000_0000;

const modules: Partial<Record<Precision, WebAssembly.Module>> = {};

function moduleFor(precision: Precision): WebAssembly.Module {
  const float = floatVector(CELL_BYTES[precision]);
  modules[precision] ??= new WebAssembly.Module(
    libraryOf({
      addWeighted: addWeighted(float),
      addInnerProducts: addInnerProducts(float),
      ...elementwiseRoutines(float),
    }),
  );
  return modules[precision];
}

/** Memory, and WebAssembly SIMD arithmetic on it, for many cases side by side: one in each lane. */
export class Workspace {
  readonly shared: Cells;
  readonly #cells: Cells;
  readonly #lanes: number;
  readonly #cellBytes: number;
  /** The bytes of a row that the products read, and the bytes from one row to the next. */
  readonly #span: number;
  readonly #pitch: number;
  readonly #routines: Routines;

  constructor({ precision, lanes, rows, shared }: WorkspaceShape) {
    this.#lanes = lanes;
    this.#cellBytes = CELL_BYTES[precision];
    this.#span = Math.ceil((lanes * this.#cellBytes) / STRIP_BYTES) * STRIP_BYTES;
    // Rows a large power of two apart would compete for the same few places in the cache.
    this.#pitch = this.#span + (this.#span % (8 * CACHE_LINE_BYTES) === 0 ? CACHE_LINE_BYTES : 0);
    const bytes = rows * this.#pitch + shared * this.#cellBytes;
    if (!(bytes <= MOST_BYTES)) throw new RangeError(`a workspace holds at most ${MOST_BYTES} bytes, got ${bytes}`);
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    this.#routines = new WebAssembly.Instance(moduleFor(precision), { host: { memory } }).exports as Routines;
    this.#cells = precision === 'single' ? new Float32Array(memory.buffer) : new Float64Array(memory.buffer);
    this.shared = this.#cells.subarray(this.#cellOf(rows), this.#cellOf(rows) + shared);
  }

  /** A view of the lanes of each row. */
  views({ first, count }: Rows): Cells[] {
    return Array.from({ length: count }, (_, row) =>
      this.#cells.subarray(this.#cellOf(first + row), this.#cellOf(first + row) + this.#lanes),
    );
  }

  clear({ first, count }: Rows): void {
    this.#cells.fill(0, this.#cellOf(first), this.#cellOf(first + count));
  }

  /** `out` += W `input`, where W starts at the shared cell `matrix`. */
  addProduct(out: Rows, matrix: number, input: Rows): void {
    this.#addWeighted(out, matrix, input.count, 1, input);
  }

  /** `out` += Wᵀ `input`. */
  addTransposedProduct(out: Rows, matrix: number, input: Rows): void {
    this.#addWeighted(out, matrix, 1, out.count, input);
  }

  /** W += `left` `right`ᵀ, a sum over the lanes. */
  addOuterProduct(matrix: number, left: Rows, right: Rows): void {
    const [out, a, b] = [this.#sharedAt(matrix), this.#at(left), this.#at(right)];
    this.#routines.addInnerProducts(out, a, b, left.count, right.count, this.#span, this.#pitch);
  }

  apply(formula: Elementwise, out: Rows, a: Rows, b: Rows = a): void {
    this.#routines[formula](this.#at(out), this.#at(a), this.#at(b), out.count * this.#pitch);
  }

  #addWeighted(out: Rows, matrix: number, rowStep: number, innerStep: number, input: Rows): void {
    const bytes = this.#cellBytes;
    this.#routines.addWeighted(
      this.#at(out),
      this.#sharedAt(matrix),
      rowStep * bytes,
      innerStep * bytes,
      this.#at(input),
      out.count,
      input.count,
      this.#span,
      this.#pitch,
    );
  }

  #cellOf(row: number): number {
    return (row * this.#pitch) / this.#cellBytes;
  }

  #at({ first }: Rows): number {
    return first * this.#pitch;
  }

  #sharedAt(cell: number): number {
    return this.shared.byteOffset + cell * this.#cellBytes;
  }
}
