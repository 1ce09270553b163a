import { type BinnedInput, binInputs } from './bins.ts';
import type { Point, Predictor, Sample } from './model.ts';
import { type TreeNode, TreeRows } from './tree-rows.ts';
import { type Split, SplitFinder } from './tree-split.ts';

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

interface Growth {
  readonly draw?: InputDraw;
  /** Gets the tree's prediction for each observation of positive weight. */
  readonly fitted?: Float64Array;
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

  constructor({ inputs, values, children, gains }: Record<keyof TreeParts, ArrayLike<number>>) {
    this.gains = Array.from(gains);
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
  readonly #sample: TreeRows;
  readonly #nodes: ReturnType<typeof roomForNodes>;
  readonly #mostDepth: number;
  readonly #l2: number;
  readonly #leastGain: number;
  readonly #finder: SplitFinder;

  constructor(points: readonly Point[], options: TreeOptions) {
    const { mostDepth = Number.POSITIVE_INFINITY, leastLeaf = 1, l2 = 0, gamma = 0 } = options;
    if (!(l2 >= 0 && gamma >= 0)) throw new RangeError(`l2 and gamma must be at least 0, got ${l2} and ${gamma}`);
    if (!(leastLeaf >= 1)) throw new RangeError(`a leaf needs at least one observation, got ${leastLeaf}`);
    this.#inputs = binInputs(points);
    this.#sample = new TreeRows(points.length);
    this.#nodes = roomForNodes(points.length);
    this.#mostDepth = mostDepth;
    this.#l2 = l2;
    this.#leastGain = 2 * gamma;
    this.#finder = new SplitFinder(this.#inputs, leastLeaf, l2);
  }

  grow(values: ArrayLike<number>, weights: ArrayLike<number>, { draw, fitted }: Growth = {}): Tree {
    const sample = this.#sample;
    const { inputs, values: outputs, children, firsts, ends } = this.#nodes;
    const order = [...this.#inputs.keys()];
    const gains = order.map(() => 0);
    firsts[0] = 0;
    ends[0] = sample.load(values, weights);
    // Nodes are numbered level by level, in the order in which they are made.
    let count = 1;
    for (let at = 0, depth = 0, levelEnd = 1; at < count; at++) {
      if (at === levelEnd) [depth, levelEnd] = [depth + 1, count];
      const node = sample.nodeOf(firsts[at], ends[at]);
      const split = depth < this.#mostDepth && !node.pure ? this.#bestSplit(node, order, draw) : undefined;
      if (!split) {
        inputs[at] = children[at] = LEAF;
        outputs[at] = node.mean * (node.weight / (node.weight + this.#l2));
        if (fitted) for (let i = node.first; i < node.end; i++) fitted[sample.rows[i]] = outputs[at];
        continue;
      }
      const binned = this.#inputs[split.input];
      inputs[at] = split.input;
      outputs[at] = cutOf(binned, split);
      children[at] = count;
      gains[split.input] += split.gain;
      firsts[count] = node.first;
      ends[count] = firsts[count + 1] = sample.partition(node, binned.bins, split.leftBin);
      ends[count + 1] = node.end;
      count += 2;
    }
    const grown = {
      inputs: inputs.subarray(0, count),
      values: outputs.subarray(0, count),
      children: children.subarray(0, count),
    };
    return new Tree({ ...grown, gains });
  }

  /** If none of the inputs drawn can split the node, more are drawn. */
  #bestSplit(node: TreeNode, order: number[], draw?: InputDraw): Split | undefined {
    const best = { gain: this.#leastGain, input: LEAF, leftBin: 0, rightBin: 0 };
    const competing = draw?.inputsPerSplit ?? order.length;
    for (let i = 0; i < order.length && (i < competing || best.input === LEAF); i++) {
      const drawn = draw ? i + draw.below(order.length - i) : i;
      const input = order[drawn];
      order[drawn] = order[i];
      order[i] = input;
      this.#finder.improve(best, input, node, this.#sample);
    }
    return best.input === LEAF ? undefined : best;
  }
}

/** Room for the nodes of the largest tree, and for the span of rows of each. */
function roomForNodes(observations: number) {
  const most = 2 * observations;
  const [inputs, children, firsts, ends] = Array.from({ length: 4 }, () => new Int32Array(most));
  return { inputs, children, firsts, ends, values: new Float64Array(most) };
}

function cutOf({ lows, highs }: BinnedInput, { leftBin, rightBin }: Split): number {
  const middle = highs[leftBin] / 2 + lows[rightBin] / 2;
  // Between neighbouring doubles, the middle may round up.
  return middle < lows[rightBin] ? middle : highs[leftBin];
}
