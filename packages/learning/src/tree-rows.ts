/** A node owns the rows from `first` up to, but not including, `end`. */
export interface TreeNode {
  readonly first: number;
  readonly end: number;
  readonly weight: number;
  readonly mean: number;
  /** Whether its values are all equal. */
  readonly pure: boolean;
}

/**
 * The observations that a tree grows on, kept so that each node's are together. Values and weights move with their
 * rows, so that every pass over a node reads memory in order.
 */
export class TreeRows {
  /** By place: the number of the observation. */
  readonly rows: Int32Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly #bins: Uint16Array;

  constructor(observations: number) {
    this.rows = new Int32Array(observations);
    this.values = new Float64Array(observations);
    this.weights = new Float64Array(observations);
    this.#bins = new Uint16Array(observations);
  }

  /** Takes the observations of positive weight, and returns their count. */
  load(values: ArrayLike<number>, weights: ArrayLike<number>): number {
    let count = 0;
    for (let row = 0; row < this.rows.length; row++) {
      const value = values[row];
      const weight = weights[row];
      if (!(Number.isFinite(value) && Number.isFinite(weight) && weight >= 0))
        throw new RangeError(`observation ${row} has the value ${value} and the weight ${weight}`);
      if (weight === 0) continue;
      this.rows[count] = row;
      this.values[count] = value;
      this.weights[count++] = weight;
    }
    if (count === 0) throw new RangeError('a tree needs an observation of positive weight');
    return count;
  }

  nodeOf(first: number, end: number): TreeNode {
    const { values, weights } = this;
    const origin = values[first];
    let weight = 0;
    let total = 0;
    for (let i = first; i < end; i++) {
      weight += weights[i];
      total += weights[i] * (values[i] - origin);
    }
    let equal = first;
    while (equal < end && values[equal] === origin) equal++;
    return { first, end, weight, mean: origin + total / weight, pure: equal === end };
  }

  /**
   * One input's bins by place, within a node, until the next call. Fetching them in a pass of their own lets the
   * processor wait for many at once.
   */
  binsOf({ first, end }: TreeNode, byObservation: Uint16Array): Uint16Array {
    const { rows } = this;
    const bins = this.#bins;
    for (let i = first; i < end; i++) bins[i] = byObservation[rows[i]];
    return bins;
  }

  /** Moves the rows that go left to the front of a node, and returns where the others begin. */
  partition(node: TreeNode, byObservation: Uint16Array, leftBin: number): number {
    const { first, end } = node;
    const bins = this.binsOf(node, byObservation);
    const { rows, values, weights } = this;
    let middle = first;
    for (let i = first; i < end; i++) {
      const row = rows[i];
      const value = values[i];
      const weight = weights[i];
      // No processor can guess which way a row goes, so there is no branch: one that goes right swaps with itself.
      const goesLeft = (bins[i] - leftBin - 1) >> 31;
      const place = i + ((middle - i) & goesLeft);
      rows[i] = rows[place];
      values[i] = values[place];
      weights[i] = weights[place];
      rows[place] = row;
      values[place] = value;
      weights[place] = weight;
      middle -= goesLeft;
    }
    return middle;
  }
}
