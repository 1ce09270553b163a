import type { ExposureTails } from '@tailgrid/contracts';

let scratch = new Float64Array(0);

/** The largest values of a stream, with their paths. Among equals the earliest are kept. */
export class Tail {
  /** Nothing above this has been left out. Exposures of 0 are never stored. */
  floor = 0;
  count = 0;
  readonly values: Float64Array;
  readonly paths: Uint32Array;
  readonly #depth: number;

  constructor(depth: number) {
    this.#depth = depth;
    this.values = new Float64Array(depth + Math.min(depth, Math.ceil(depth / 2) + 500) + 16);
    this.paths = new Uint32Array(this.values.length);
  }

  add(value: number, path: number): void {
    if (!(value > this.floor)) return;
    this.values[this.count] = value;
    this.paths[this.count++] = path;
    if (this.count === this.values.length) this.trim();
  }

  /** Adds the values of consecutive paths. */
  addAll(values: Float64Array, count: number, firstPath: number): void {
    for (let i = 0; i < count; i++) if (values[i] > this.floor) this.add(values[i], firstPath + i);
  }

  /** Drops all but its depth. */
  trim(): void {
    const { values, paths, count } = this;
    if (count <= this.#depth) return;
    if (scratch.length < count) scratch = new Float64Array(values.length);
    for (let i = 0; i < count; i++) scratch[i] = values[i];
    const floor = select(scratch, count, count - this.#depth);
    let equals = this.#depth;
    for (let i = 0; i < count; i++) equals -= Number(values[i] > floor);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      values[kept] = values[i];
      paths[kept] = paths[i];
      kept += Number(values[i] === floor ? equals-- > 0 : values[i] > floor);
    }
    this.floor = floor;
    this.count = kept;
  }
}

/** The value that sorting the first `count` would put at `place` (Hoare 1961). It reorders them. */
function select(values: Float64Array, count: number, place: number): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[place];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < place) low = i;
    if (place < i) high = j;
  }
  return values[place];
}

export function packed(tails: readonly Tail[], floors: readonly number[] = []): ExposureTails {
  for (const tail of tails) tail.trim();
  const counts = tails.map(({ count }) => count);
  const length = counts.reduce((total, count) => total + count, 0);
  const [values, paths] = [new Float64Array(length), new Uint32Array(length)];
  let at = 0;
  for (const tail of tails) {
    values.set(tail.values.subarray(0, tail.count), at);
    paths.set(tail.paths.subarray(0, tail.count), at);
    at += tail.count;
  }
  return {
    counts,
    values: new Uint8Array(values.buffer),
    paths: new Uint8Array(paths.buffer),
    floors: tails.map(({ floor }, cell) => floors[cell] ?? floor),
  };
}

export function mergeInto(tails: readonly Tail[], more: ExposureTails): void {
  const values = new Float64Array(more.values.buffer, more.values.byteOffset, more.values.length / 8);
  const paths = new Uint32Array(more.paths.buffer, more.paths.byteOffset, values.length);
  let at = 0;
  for (const [cell, count] of more.counts.entries())
    for (const end = at + count; at < end; at++) tails[cell].add(values[at], paths[at]);
}
