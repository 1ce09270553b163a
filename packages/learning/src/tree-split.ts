import type { BinnedInput } from './bins.ts';
import type { TreeNode, TreeRows } from './tree-rows.ts';

/** Gains that differ by less than this share are tied, and the first stands: rounding must not choose a split. */
const TIE = 1e-12;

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
  readonly #counts: Int32Array;
  readonly #weights: Float64Array;
  readonly #sums: Float64Array;
  readonly #used: Int32Array;

  constructor(inputs: readonly BinnedInput[], leastLeaf: number, l2: number) {
    const bins = inputs.reduce((most, { lows }) => Math.max(most, lows.length), 0);
    this.#inputs = inputs;
    this.#leastLeaf = leastLeaf;
    this.#l2 = l2;
    this.#counts = new Int32Array(bins);
    this.#weights = new Float64Array(bins);
    this.#sums = new Float64Array(bins);
    this.#used = new Int32Array(Math.ceil(bins / 32));
  }

  /** Overwrites `best` if a cut of this input beats it. */
  improve(best: Split, input: number, node: TreeNode, sample: TreeRows): void {
    const binned = this.#inputs[input];
    const bins = sample.binsOf(node, binned.bins);
    this.#tally(bins, node, sample);
    this.#markUsed(bins, binned.lows.length, node);
    this.#scan(best, input, node);
  }

  #tally(bins: Uint16Array, { first, end, mean }: TreeNode, { values, weights }: TreeRows): void {
    const counts = this.#counts;
    const binWeights = this.#weights;
    const sums = this.#sums;
    for (let i = first; i < end; i++) {
      const bin = bins[i];
      const weight = weights[i];
      counts[bin]++;
      binWeights[bin] += weight;
      sums[bin] += weight * (values[i] - mean);
    }
  }

  /** From the node's rows or from the bins, whichever are fewer. */
  #markUsed(bins: Uint16Array, binCount: number, { first, end }: TreeNode): void {
    const counts = this.#counts;
    const used = this.#used;
    if (end - first < binCount) for (let i = first; i < end; i++) used[bins[i] >>> 5] |= 1 << bins[i];
    else for (let bin = 0; bin < binCount; bin++) if (counts[bin] > 0) used[bin >>> 5] |= 1 << bin;
  }

  /** Tries the cut before each bin in use, and leaves the histogram empty. */
  #scan(best: Split, input: number, { first, end, mean, weight }: TreeNode): void {
    const binCount = this.#inputs[input].lows.length;
    const counts = this.#counts;
    const binWeights = this.#weights;
    const sums = this.#sums;
    const used = this.#used;
    const l2 = this.#l2;
    const leastLeft = this.#leastLeaf;
    const mostLeft = end - first - leastLeft;
    let leftBin = 0;
    let leftCount = 0;
    let leftWeight = 0;
    let leftSum = 0;
    for (let word = 0; 32 * word < binCount; word++) {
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
