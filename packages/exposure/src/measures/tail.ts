let scratch = new Float64Array(0);

/** The largest values of a stream, with their paths. Among equals the earliest are kept. */
export class Tail {
  /** Nothing above this has been left out. Exposures of 0 are never stored. */
  #floor = 0;
  #count = 0;
  readonly #values: Float64Array;
  readonly #paths: Uint32Array;
  readonly #depth: number;

  constructor(depth: number) {
    this.#depth = depth;
    this.#values = new Float64Array(2 * depth + 16);
    this.#paths = new Uint32Array(this.#values.length);
  }

  /** Adds the values of consecutive paths. */
  add(values: Float64Array, count: number, firstPath: number): void {
    let floor = this.#floor;
    for (let i = 0; i < count; i++) {
      if (!(values[i] > floor)) continue;
      this.#values[this.#count] = values[i];
      this.#paths[this.#count++] = firstPath + i;
      if (this.#count === this.#values.length) this.#trim();
      floor = this.#floor;
    }
  }

  /** In the order of their paths. */
  kept(): { values: Float64Array; paths: Uint32Array; floor: number } {
    this.#trim();
    return {
      values: this.#values.subarray(0, this.#count),
      paths: this.#paths.subarray(0, this.#count),
      floor: this.#floor,
    };
  }

  #trim(): void {
    const [values, paths, count] = [this.#values, this.#paths, this.#count];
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
    this.#floor = floor;
    this.#count = kept;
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
