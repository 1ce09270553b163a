import type { BinnedInput } from './bins.ts';

/** Gains that differ by less than this share are tied, and the first stands: rounding must not choose a split. */
const TIE = 1e-12;

/** The observations that a tree grows on. A node owns a span of `rows`. */
export interface TreeRows {
  readonly rows: Uint32Array;
  readonly values: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export interface TreeNode {
  readonly first: number;
  readonly end: number;
  readonly weight: number;
  readonly mean: number;
}

export interface Split {
  /** The fall in the weighted sum of squared errors; until a split is found, what one must beat. */
  gain: number;
  input: number;
  /** The highest bin that goes left, and the lowest that goes right. */
  leftBin: number;
  rightBin: number;
}

/**
 * Finds the cut of least squared error from a histogram. A bit marks each bin in use, so that the many small nodes of
 * a deep tree pay for their own few observations, and not for every bin.
 */
export class SplitFinder {
  readonly #inputs: readonly BinnedInput[];
  readonly #leastLeaf: number;
  readonly #l2: number;
  readonly #counts: Uint32Array;
  readonly #weights: Float64Array;
  readonly #sums: Float64Array;
  readonly #used: Int32Array;

  constructor(inputs: readonly BinnedInput[], leastLeaf: number, l2: number) {
    const bins = inputs.reduce((most, { lows }) => Math.max(most, lows.length), 0);
    this.#inputs = inputs;
    this.#leastLeaf = leastLeaf;
    this.#l2 = l2;
    this.#counts = new Uint32Array(bins);
    this.#weights = new Float64Array(bins);
    this.#sums = new Float64Array(bins);
    this.#used = new Int32Array(Math.ceil(bins / 32));
  }

  /** Overwrites `best` if a cut of this input beats it. */
  improve(best: Split, input: number, node: TreeNode, { rows, values, weights }: TreeRows): void {
    const { bins, lows } = this.#inputs[input];
    const counts = this.#counts;
    const binWeights = this.#weights;
    const sums = this.#sums;
    const used = this.#used;
    const { first, end, mean, weight } = node;
    for (let i = first; i < end; i++) {
      const row = rows[i];
      const bin = bins[row];
      counts[bin]++;
      binWeights[bin] += weights[row];
      sums[bin] += weights[row] * (values[row] - mean);
      used[bin >>> 5] |= 1 << bin;
    }

    const l2 = this.#l2;
    const leastLeft = this.#leastLeaf;
    const mostLeft = end - first - leastLeft;
    let leftBin = 0;
    let leftCount = 0;
    let leftWeight = 0;
    let leftSum = 0;
    for (let word = 0; 32 * word < lows.length; word++) {
      for (let bits = used[word]; bits !== 0; bits &= bits - 1) {
        const bin = 32 * word + 31 - Math.clz32(bits & -bits);
        if (leftCount >= leastLeft && leftCount <= mostLeft) {
          // The sums are of deviations from the node's mean, so the right side's is minus the left's.
          const gain =
            l2 === 0
              ? (leftSum * leftSum * weight) / (leftWeight * (weight - leftWeight))
              : penalisedGain(leftSum + leftWeight * mean, leftWeight, weight * mean, weight, l2);
          if (gain > best.gain * (1 + TIE)) {
            best.gain = gain;
            best.input = input;
            best.leftBin = leftBin;
            best.rightBin = bin;
          }
        }
        leftBin = bin;
        leftCount += counts[bin];
        leftWeight += binWeights[bin];
        leftSum += sums[bin];
        counts[bin] = binWeights[bin] = sums[bin] = 0;
      }
      used[word] = 0;
    }
  }
}

/** From the weighted sums of the values on the left and in the whole node (Chen and Guestrin 2016, equation 7). */
function penalisedGain(left: number, leftWeight: number, all: number, weight: number, l2: number): number {
  const right = all - left;
  return (left * left) / (leftWeight + l2) + (right * right) / (weight - leftWeight + l2) - (all * all) / (weight + l2);
}
