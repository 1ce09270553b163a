import { type BinnedInput, binInputs } from './bins.ts';
import type { Point, Predictor, Sample } from './model.ts';
import { type Split, SplitFinder, type TreeNode, type TreeRows } from './tree-split.ts';

const LEAF = -1;

export interface TreeOptions {
  /** Default: no limit. */
  readonly mostDepth?: number;
  /** The fewest observations in a leaf. Default: 1. */
  readonly leastLeaf?: number;
  /** Shrinks each leaf, as would this much more weight on the value 0. Default: 0. */
  readonly l2?: number;
  /** A cut must lower half the squared error by more than this. Default: 0. */
  readonly gamma?: number;
}

/** Lets only some inputs compete at each node. */
export interface InputDraw {
  readonly inputsPerSplit: number;
  /** A random whole number from 0 up to, but not including, `end`. */
  below(end: number): number;
}

/** A tree as plain lists, to be saved. */
export type TreeParts = Record<'inputs' | 'values' | 'children' | 'gains', number[]>;

/** A regression tree (Breiman, Friedman, Olshen and Stone 1984). Node 0 is the root. */
export class Tree implements Predictor {
  /** By node: the input that it cuts, or -1 for a leaf. */
  readonly inputs: Int32Array;
  /** By node: its cut, up to which a point goes left, or a leaf's prediction. */
  readonly values: Float64Array;
  /** By node: its left child. The right one is the next. */
  readonly children: Int32Array;
  /** By input: how far its cuts lowered the squared error. */
  readonly gains: readonly number[];

  constructor({ inputs, values, children, gains }: TreeParts) {
    this.gains = gains;
    this.inputs = new Int32Array(inputs);
    this.values = new Float64Array(values);
    this.children = new Int32Array(children);
  }

  predict(point: Point): number {
    const { inputs, values, children } = this;
    let node = 0;
    while (inputs[node] !== LEAF) node = children[node] + Number(point[inputs[node]] > values[node]);
    return values[node];
  }
}

/** Cuts by least squared error, midway between neighbouring values. Ties go to the lowest input, then the lowest cut. */
export function fitTree({ points, values, weights }: Sample, options: TreeOptions = {}): Tree {
  return new TreeGrower(points, options).grow(values, weights ?? points.map(() => 1));
}

/** Bins a sample's points once, for all the trees of an ensemble. */
export class TreeGrower {
  readonly #inputs: readonly BinnedInput[];
  readonly #observations: number;
  readonly #mostDepth: number;
  readonly #l2: number;
  readonly #leastGain: number;
  readonly #finder: SplitFinder;

  constructor(points: readonly Point[], options: TreeOptions) {
    const { mostDepth = Number.POSITIVE_INFINITY, leastLeaf = 1, l2 = 0, gamma = 0 } = options;
    if (!(l2 >= 0 && gamma >= 0)) throw new RangeError(`l2 and gamma must be at least 0, got ${l2} and ${gamma}`);
    if (!(leastLeaf >= 1)) throw new RangeError(`a leaf needs at least one observation, got ${leastLeaf}`);
    this.#inputs = binInputs(points);
    this.#observations = points.length;
    this.#mostDepth = mostDepth;
    this.#l2 = l2;
    this.#leastGain = 2 * gamma;
    this.#finder = new SplitFinder(this.#inputs, leastLeaf, l2);
  }

  grow(values: ArrayLike<number>, weights: ArrayLike<number>, draw?: InputDraw): Tree {
    const sample = { rows: this.#rowsInUse(values, weights), values, weights };
    const order = [...this.#inputs.keys()];
    const tree: TreeParts = { inputs: [], values: [], children: [], gains: order.map(() => 0) };
    // The list grows as it is walked, so a node's place in it is its number.
    const spans = [{ first: 0, end: sample.rows.length, depth: 0 }];
    for (const { first, end, depth } of spans) {
      const node = nodeOf(sample, first, end);
      const split = depth < this.#mostDepth && !node.pure ? this.#bestSplit(node, sample, order, draw) : undefined;
      tree.inputs.push(split ? split.input : LEAF);
      tree.values.push(
        split ? cutOf(this.#inputs[split.input], split) : node.mean * (node.weight / (node.weight + this.#l2)),
      );
      tree.children.push(split ? spans.length : LEAF);
      if (!split) continue;
      tree.gains[split.input] += split.gain;
      const middle = partition(sample.rows, node, this.#inputs[split.input].bins, split.leftBin);
      spans.push({ first, end: middle, depth: depth + 1 }, { first: middle, end, depth: depth + 1 });
    }
    return new Tree(tree);
  }

  #rowsInUse(values: ArrayLike<number>, weights: ArrayLike<number>): Uint32Array {
    const rows: number[] = [];
    for (let row = 0; row < this.#observations; row++) {
      if (!(Number.isFinite(values[row]) && Number.isFinite(weights[row]) && weights[row] >= 0))
        throw new RangeError(`observation ${row} has the value ${values[row]} and the weight ${weights[row]}`);
      if (weights[row] > 0) rows.push(row);
    }
    if (rows.length === 0) throw new RangeError('a tree needs an observation of positive weight');
    return new Uint32Array(rows);
  }

  /** If none of the inputs drawn can split the node, more are drawn. */
  #bestSplit(node: TreeNode, sample: TreeRows, order: number[], draw?: InputDraw): Split | undefined {
    const best = { gain: this.#leastGain, input: LEAF, leftBin: 0, rightBin: 0 };
    const competing = draw?.inputsPerSplit ?? order.length;
    for (let i = 0; i < order.length && (i < competing || best.input === LEAF); i++) {
      const drawn = draw ? i + draw.below(order.length - i) : i;
      const input = order[drawn];
      order[drawn] = order[i];
      order[i] = input;
      this.#finder.improve(best, input, node, sample);
    }
    return best.input === LEAF ? undefined : best;
  }
}

function nodeOf({ rows, values, weights }: TreeRows, first: number, end: number): TreeNode & { pure: boolean } {
  const origin = values[rows[first]];
  let weight = 0;
  let total = 0;
  let pure = true;
  for (let i = first; i < end; i++) {
    const row = rows[i];
    weight += weights[row];
    total += weights[row] * (values[row] - origin);
    pure &&= values[row] === origin;
  }
  return { first, end, weight, mean: origin + total / weight, pure };
}

function cutOf({ lows, highs }: BinnedInput, { leftBin, rightBin }: Split): number {
  const middle = highs[leftBin] / 2 + lows[rightBin] / 2;
  // Between neighbouring doubles, the middle may round up.
  return middle < lows[rightBin] ? middle : highs[leftBin];
}

/** Moves the rows that go left to the front of the node's span, and returns where the others begin. */
function partition(rows: Uint32Array, { first, end }: TreeNode, bins: Uint16Array, leftBin: number): number {
  let middle = first;
  for (let i = first; i < end; i++) {
    const row = rows[i];
    if (bins[row] > leftBin) continue;
    rows[i] = rows[middle];
    rows[middle++] = row;
  }
  return middle;
}
