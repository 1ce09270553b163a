import { indexDraws, type Stream, sum, weightedSum } from '@tailgrid/numerics';
import type { Point, Predictor, Sample } from './model.ts';
import { type Tree, TreeGrower, type TreeOptions } from './tree.ts';

export interface BoostingOptions extends TreeOptions {
  readonly trees: number;
  /** The share of each tree's output that is added. */
  readonly learningRate: number;
  /** Each tree grows on this share of the observations, drawn from the path of its number. Absent: on all. */
  readonly subsample?: { readonly share: number; readonly stream: Stream };
}

/** A constant, and the corrections of its trees. */
export class BoostedTrees implements Predictor {
  readonly start: number;
  readonly learningRate: number;
  readonly trees: readonly Tree[];

  constructor(start: number, learningRate: number, trees: readonly Tree[]) {
    this.start = start;
    this.learningRate = learningRate;
    this.trees = trees;
  }

  predict(point: Point): number {
    let total = this.start;
    for (const tree of this.trees) total += this.learningRate * tree.predict(point);
    return total;
  }

  /** The model that a fit of fewer trees would give. */
  stoppedAfter(trees: number): BoostedTrees {
    return new BoostedTrees(this.start, this.learningRate, this.trees.slice(0, trees));
  }
}

/**
 * Gradient boosting of squared error (Friedman 2001): from the mean, each tree is fitted to what is left.
 * With `l2` and `gamma`, the trees are those of XGBoost (Chen and Guestrin 2016).
 */
export function fitBoosting(sample: Sample, options: BoostingOptions): BoostedTrees {
  const { points, values, weights = new Float64Array(points.length).fill(1) } = sample;
  const { trees: count, learningRate, subsample } = options;
  if (!(count >= 1)) throw new RangeError(`boosting needs at least one tree, got ${count}`);
  if (!(learningRate > 0)) throw new RangeError(`the learning rate must be above 0, got ${learningRate}`);
  if (subsample && !(subsample.share > 0 && subsample.share <= 1))
    throw new RangeError(`the subsample's share must be above 0 and at most 1, got ${subsample.share}`);

  const grower = new TreeGrower(points, options);
  const start = weightedSum(weights, values) / sum(weights);
  const residuals = Float64Array.from(values, (value) => value - start);
  const fitted = new Float64Array(points.length);
  const rows = Uint32Array.from(points.keys()).filter((row) => weights[row] !== 0);
  const trees = Array.from({ length: count }, (_, index) => {
    const drawn = subsample && drawnWeights(rows, weights, subsample.share, indexDraws(subsample.stream, index));
    const used = drawn ?? weights;
    const tree = grower.grow(residuals, used, { fitted });
    for (let row = 0; row < points.length; row++)
      residuals[row] -= learningRate * (used[row] > 0 ? fitted[row] : tree.predict(points[row]));
    return tree;
  });
  return new BoostedTrees(start, learningRate, trees);
}

/** The weights of a share of the rows, drawn without replacement, and 0 for the others. */
function drawnWeights(
  rows: Uint32Array,
  weights: ArrayLike<number>,
  share: number,
  below: (end: number) => number,
): Float64Array {
  const drawn = new Float64Array(weights.length);
  const left = rows.slice();
  const count = Math.max(1, Math.round(share * rows.length));
  for (let i = 0; i < count; i++) {
    const place = i + below(left.length - i);
    drawn[left[place]] = weights[left[place]];
    left[place] = left[i];
  }
  return drawn;
}
