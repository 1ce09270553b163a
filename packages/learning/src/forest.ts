import { indexDraws, type Stream } from '@tailgrid/numerics';
import type { Point, Predictor, Sample } from './model.ts';
import { squaresAboutMean } from './scores.ts';
import { type Tree, TreeGrower, type TreeOptions } from './tree.ts';

export interface ForestOptions extends TreeOptions {
  readonly trees: number;
  /** Tree i draws from path `firstTree + i` of this stream, so a forest can be grown in parts. */
  readonly stream: Stream;
  /** Default: 0. */
  readonly firstTree?: number;
  /** How many inputs, drawn afresh, compete at each node. Default: all. */
  readonly inputsPerSplit?: number;
}

/** The mean of its trees. */
export class Forest implements Predictor {
  readonly trees: readonly Tree[];

  constructor(trees: readonly Tree[]) {
    this.trees = trees;
  }

  predict(point: Point): number {
    let total = 0;
    for (const tree of this.trees) total += tree.predict(point);
    return total / this.trees.length;
  }

  /** The standard deviation of the trees' predictions. */
  spread(point: Point): number {
    return Math.sqrt(squaresAboutMean(this.trees.map((tree) => tree.predict(point))) / this.trees.length);
  }
}

/** A random forest (Breiman 2001): each tree grows on a bootstrap sample, and breaks ties between inputs at random. */
export function fitForest({ points, values, weights }: Sample, options: ForestOptions): Forest {
  const { trees, stream, firstTree = 0, inputsPerSplit = Number.POSITIVE_INFINITY } = options;
  if (!(trees >= 1)) throw new RangeError(`a forest needs at least one tree, got ${trees}`);
  const grower = new TreeGrower(points, options);
  const rows = [...points.keys()].filter((row) => weights?.[row] !== 0);
  return new Forest(
    Array.from({ length: trees }, (_, tree) => {
      const below = indexDraws(stream, firstTree + tree);
      const resampled = new Float64Array(points.length);
      for (let draw = 0; draw < rows.length; draw++) {
        const row = rows[below(rows.length)];
        resampled[row] += weights?.[row] ?? 1;
      }
      return grower.grow(values, resampled, { draw: { inputsPerSplit, below } });
    }),
  );
}
