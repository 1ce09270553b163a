import { indexDraws, type Stream } from '@tailgrid/numerics';
import type { Learner, Sample } from './model.ts';

/**
 * Each point's prediction by a model that was fitted without its fold. One stream gives every learner the same folds.
 * Equal points share a fold, or each would be predicted from its own copy.
 */
export function crossValidate(learn: Learner, sample: Sample, folds: number, stream: Stream): Float64Array {
  const { points, values, weights } = sample;
  const places = points.map((point) => Array.from(point).join());
  const distinct = [...new Set(places)];
  const dealt = shuffledFolds(distinct.length, folds, stream);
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

function shuffledFolds(count: number, folds: number, stream: Stream): number[] {
  const below = indexDraws(stream, 0);
  const dealt = Array.from({ length: count }, (_, i) => i % folds);
  for (let i = count - 1; i > 0; i--) {
    const other = below(i + 1);
    [dealt[i], dealt[other]] = [dealt[other], dealt[i]];
  }
  return dealt;
}
