/** The inputs of one observation. */
export type Point = ArrayLike<number>;

/** One input of every observation. */
export function columnOf(rows: readonly Point[], input: number): Float64Array {
  const column = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) column[row] = rows[row][input];
  return column;
}

/** What a model learns from. */
export interface Sample {
  readonly points: readonly Point[];
  readonly values: ArrayLike<number>;
  /** In proportion to one over each value's variance; 0 leaves it out. Absent: all 1. */
  readonly weights?: ArrayLike<number>;
}

/** A fitted model of any kind. */
export interface Predictor {
  predict(point: Point): number;
}

export type Learner<Model extends Predictor = Predictor> = (sample: Sample) => Model;

/** Functions of a point, which a linear model weights. */
export interface Basis {
  readonly size: number;
  /** Writes the `size` values. */
  evaluate(point: Point, out: Float64Array): void;
}

/** For points that are already the rows of a design matrix. */
export function identityBasis(size: number): Basis {
  return { size, evaluate: (point, out) => out.set(point) };
}
