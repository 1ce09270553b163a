import { indexDraws, type Stream } from '@tailgrid/numerics';
import type { Learner, Sample } from './model.ts';

/** Each point's prediction by a model that was fitted without its fold. One stream gives every learner the same folds. */
export function crossValidate(learn: Learner, sample: Sample, folds: number, stream: Stream): Float64Array {
  const { points, values, weights } = sample;
  const below = indexDraws(stream, 0);
  const foldOf = points.map((_, i) => i % folds);
  for (let i = foldOf.length - 1; i > 0; i--) {
    const other = below(i + 1);
    [foldOf[i], foldOf[other]] = [foldOf[other], foldOf[i]];
  }
  const predictions = new Float64Array(points.length);
  for (let fold = 0; fold < folds; fold++) {
    const others = <Item>(items: ArrayLike<Item>): Item[] => Array.from(items).filter((_, i) => foldOf[i] !== fold);
    const model = learn({ points: others(points), values: others(values), weights: weights && others(weights) });
    for (const [i, point] of points.entries()) if (foldOf[i] === fold) predictions[i] = model.predict(point);
  }
  return predictions;
}
