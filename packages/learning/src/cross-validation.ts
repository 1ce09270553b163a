import { indexDraws, type Stream, shuffle } from '@tailgrid/numerics';
import type { Learner, Sample } from './model.ts';

/**
 * Each point's prediction by a model that was fitted without its fold. One stream gives every learner the same folds.
 * Equal points share a fold, or each would be predicted from its own copy.
 */
export function crossValidate(learn: Learner, sample: Sample, folds: number, stream: Stream): Float64Array {
  const { points, values, weights } = sample;
  const places = points.map((point) => Array.from(point).join());
  const distinct = [...new Set(places)];
  const dealt = shuffle(
    distinct.map((_, i) => i % folds),
    indexDraws(stream, 0),
  );
  const foldAt = new Map(distinct.map((place, i) => [place, dealt[i]]));
  const foldOf = places.map((place) => foldAt.get(place));
  const predictions = new Float64Array(points.length);
  for (let fold = 0; fold < folds; fold++) {
    const others = <Item>(items: ArrayLike<Item>): Item[] => Array.from(items).filter((_, i) => foldOf[i] !== fold);
    const model = learn({ points: others(points), values: others(values), weights: weights && others(weights) });
    for (const [i, point] of points.entries()) if (foldOf[i] === fold) predictions[i] = model.predict(point);
  }
  return predictions;
}
