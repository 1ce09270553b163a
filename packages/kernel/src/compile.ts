import { operationsPerPath } from './cost.ts';
import { javascriptMachine } from './javascript.ts';
import { Kernel } from './kernel.ts';
import { isPerPath, type Layout, layOut, type Machine } from './layout.ts';
import { LANES, type Program, type Storage } from './program.ts';
import { Recorder } from './recorder.ts';
import type { Table } from './table.ts';
import { tabulate } from './tabulate.ts';
import { wasmMachine } from './wasm/machine.ts';

const BACKENDS = { wasm: wasmMachine, js: javascriptMachine };

/**
 * What a kernel is compiled to. Each does the same IEEE 754 operations in the same order, none fused, and so gives the
 * same bits. One that needs the outside world, as a C compiler does, is handed in as a function.
 */
export type Backend = keyof typeof BACKENDS | ((program: Program, layout: Layout) => Machine);

export interface CompileOptions {
  readonly backend: Backend;
  /** The most paths of one run. */
  readonly capacity: number;
}

/** Traces a model and compiles it. `model` returns the tables through which it will be fed and read. */
export function compile<Tables>(options: CompileOptions, model: (kernel: Kernel) => Tables): CompiledKernel<Tables> {
  const recorder = new Recorder();
  const tables = model(new Kernel(recorder));
  return new CompiledKernel(tables, tabulate(recorder.finish()), options);
}

export class CompiledKernel<Tables> {
  readonly tables: Tables;
  readonly capacity: number;
  readonly operationsPerPath: number;
  readonly #outputs: readonly Storage[];
  readonly #layout: Layout;
  readonly #machine: Machine;

  constructor(tables: Tables, program: Program, { backend, capacity }: CompileOptions) {
    this.tables = tables;
    this.capacity = capacity;
    this.operationsPerPath = operationsPerPath(program);
    this.#outputs = program.storages.filter(({ role }) => role === 'output');
    this.#layout = layOut(program, blocksOf(capacity));
    this.#machine = (typeof backend === 'string' ? BACKENDS[backend] : backend)(program, this.#layout);
    for (const storage of program.storages) {
      if (storage.initial) this.#machine.memory.set(storage.initial, this.#layout.startOf(storage));
    }
  }

  setShared({ storage }: Table, values: ArrayLike<number>): void {
    if (storage.role !== 'shared' || values.length !== storage.cells) {
      throw new RangeError(`${values.length} values do not fit a ${storage.role} table of ${storage.cells} cells`);
    }
    this.#machine.memory.set(values, this.#layout.startOf(storage));
  }

  /** `values` holds one path's cells after another's. */
  setPaths({ storage }: Table, values: ArrayLike<number>, paths: number): void {
    const { cells } = storage;
    if (values.length < paths * cells)
      throw new RangeError(`${values.length} values are too few for ${paths} paths of ${cells}`);
    const blocks = this.#blocks(storage, paths);
    let path = 0;
    // Half a block's lanes at a time, written out, since a loop over so few is slow.
    for (; path + 4 <= paths; path += 4) {
      const end = (path + 1) * cells;
      for (let from = path * cells, to = firstCellOf(path, cells); from < end; from++, to += 8) {
        blocks[to] = values[from];
        blocks[to + 1] = values[from + cells];
        blocks[to + 2] = values[from + 2 * cells];
        blocks[to + 3] = values[from + 3 * cells];
      }
    }
    for (; path < paths; path++) {
      const first = firstCellOf(path, cells);
      for (let cell = 0; cell < cells; cell++) blocks[first + cell * LANES] = values[path * cells + cell];
    }
  }

  /** Feeds an input from another kernel's output of the same shape. */
  copyPaths(to: Table, source: CompiledKernel<unknown>, from: Table, paths: number): void {
    if (String(to.shape) !== String(from.shape))
      throw new RangeError(`the shapes ${from.shape} and ${to.shape} differ`);
    this.#blocks(to.storage, paths).set(source.#blocks(from.storage, paths));
  }

  run(paths: number): void {
    for (const output of this.#outputs) this.#blocks(output, paths).fill(0);
    this.#machine.run(blocksOf(this.#checked(paths)));
  }

  /** One path's cells after another's. */
  getPaths({ storage }: Table, paths: number): Float64Array {
    const { cells } = storage;
    const blocks = this.#blocks(storage, paths);
    const values = new Float64Array(paths * cells);
    for (let path = 0; path < paths; path++) {
      const first = firstCellOf(path, cells);
      for (let cell = 0; cell < cells; cell++) values[path * cells + cell] = blocks[first + cell * LANES];
    }
    return values;
  }

  /** One cell's paths after another's, each cell `capacity` after the last. That must be whole blocks. */
  getCells({ storage }: Table, paths: number, into: Float64Array): void {
    const [{ cells }, { capacity }] = [storage, this];
    const blocks = this.#blocks(storage, paths);
    for (let first = 0; first < paths; first += LANES) {
      const end = (first + LANES) * cells;
      for (let from = first * cells, to = first; from < end; from += 8, to += capacity) {
        // A block's eight lanes, written out, since a loop over so few is slow.
        into[to] = blocks[from];
        into[to + 1] = blocks[from + 1];
        into[to + 2] = blocks[from + 2];
        into[to + 3] = blocks[from + 3];
        into[to + 4] = blocks[from + 4];
        into[to + 5] = blocks[from + 5];
        into[to + 6] = blocks[from + 6];
        into[to + 7] = blocks[from + 7];
      }
    }
  }

  #blocks(storage: Storage, paths: number): Float64Array {
    if (!isPerPath(storage)) throw new RangeError(`a ${storage.role} table has no paths to set or get`);
    const start = this.#layout.startOf(storage);
    return this.#machine.memory.subarray(start, start + blocksOf(this.#checked(paths)) * LANES * storage.cells);
  }

  #checked(paths: number): number {
    if (!(paths <= this.capacity)) throw new RangeError(`this kernel holds ${this.capacity} paths, got ${paths}`);
    return paths;
  }
}

function blocksOf(paths: number): number {
  return Math.ceil(paths / LANES);
}

function firstCellOf(path: number, cells: number): number {
  const lane = path % LANES;
  return (path - lane) * cells + lane;
}
