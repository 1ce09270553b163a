import { exp, log, sum } from '@tailgrid/numerics';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { type WeightedPoints, weightedMeanOf } from './clusters.ts';
import { dot, subtractMultiple, zeroVectors } from './vectors.ts';

const MOST_STEPS = 60;
const MOST_HALVINGS = 40;
const CONVERGED = 1e-6;
const TIGHTENING = 2;

/**
 * Weights of the same total that bring the points' mean to `target`, and move as little as they can in relative
 * entropy (Deville and Särndal 1992). None becomes negative, and one of zero stays so. A target out of reach is only
 * approached: to miss it by `slack` costs as much as half a unit of entropy.
 */
export function raked({ points, weights }: WeightedPoints, target: Float64Array, slack: number): number[] {
  const gaps = { points: points.map((point) => point.map((value, i) => value - target[i])), weights };
  const reach = Math.sqrt(Math.max(...gaps.points.map((gap) => dot(gap, gap))));
  // Newton's method would leap to a single point and stay there, so the slack is tightened by stages.
  const slacks = [slack];
  while (slacks[0] < reach) slacks.unshift(TIGHTENING * slacks[0]);
  const { shares } = slacks.reduce(
    ({ tilt }, stage) => bestTilt(gaps, stage * stage, tilt),
    tilted(gaps, 0, new Float64Array(target.length)),
  );
  const total = sum(weights);
  return shares.map((share) => share * total);
}

/** The dual problem: each weight is multiplied by exp(tilt . gap), and `cost` is convex in the tilt. */
interface Tilted {
  readonly tilt: Float64Array;
  readonly shares: number[];
  readonly cost: number;
}

function tilted({ points, weights }: WeightedPoints, ridge: number, tilt: Float64Array): Tilted {
  const scores = points.map((gap, i) => (weights[i] > 0 ? dot(gap, tilt) : -Infinity));
  const top = Math.max(...scores);
  const masses = scores.map((score, i) => weights[i] * exp(score - top));
  const mass = sum(masses);
  return { tilt, shares: masses.map((one) => one / mass), cost: top + log(mass) + (ridge * dot(tilt, tilt)) / 2 };
}

function bestTilt(gaps: WeightedPoints, ridge: number, start: Float64Array): Tilted {
  let best = tilted(gaps, ridge, start);
  for (let step = 0; step < MOST_STEPS; step++) {
    const from = best;
    const move = newtonMove({ points: gaps.points, weights: from.shares }, ridge, from.tilt);
    for (let halvings = 0, size = 1; halvings < MOST_HALVINGS && best === from; halvings++, size /= 2) {
      const trial = tilted(
        gaps,
        ridge,
        from.tilt.map((value, i) => value - size * move[i]),
      );
      if (trial.cost < from.cost) best = trial;
    }
    if (from.cost - best.cost < CONVERGED) break;
  }
  return best;
}

/** The gradient is the mean gap and the Hessian is the gaps' covariance, each with the ridge's own. */
function newtonMove(gaps: WeightedPoints, ridge: number, tilt: Float64Array): number[] {
  const mean = weightedMeanOf(gaps, [...gaps.points.keys()]);
  const upper = zeroVectors(tilt.length, tilt.length);
  for (const [point, gap] of gaps.points.entries()) {
    const centred = gap.map((value, i) => value - mean[i]);
    for (const [i, row] of upper.entries()) subtractMultiple(row, -gaps.weights[point] * centred[i], centred, i);
  }
  const hessian = upper.map((row, i) =>
    Array.from(row, (value, j) => (j < i ? upper[j][i] : value + (i === j ? ridge : 0))),
  );
  const gradient = Matrix.columnVector(Array.from(mean, (value, i) => value + ridge * tilt[i]));
  return new CholeskyDecomposition(hessian).solve(gradient).to1DArray();
}
