import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { exp } from '../elementary.ts';

/** An integral is about the sum of `weights[i] * f(nodes[i])`. Nodes ascend. Rules are shared: do not write to one. */
export interface QuadratureRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** A probability law, by the recurrence of its orthonormal polynomials: x p(k) = b(k+1) p(k+1) + a(k) p(k) + b(k) p(k-1). */
interface Family {
  readonly a: (k: number) => number;
  readonly b: (k: number) => number;
}

/** Beyond this the outer weights of Laguerre's rule underflow. */
const MOST_POINTS = 160;

/** One Newton step towards a root of the polynomial of degree `points`, and Christoffel's weight at x. */
function atNode({ a, b }: Family, points: number, x: number): { step: number; weight: number } {
  let [before, value, slopeBefore, slope, squares] = [0, 1, 0, 0, 0];
  for (let k = 0; k < points; k++) {
    squares += value * value;
    const back = k === 0 ? 0 : b(k);
    [slopeBefore, slope] = [slope, (value + (x - a(k)) * slope - back * slopeBefore) / b(k + 1)];
    [before, value] = [value, ((x - a(k)) * value - back * before) / b(k + 1)];
  }
  return { step: -value / slope, weight: 1 / squares };
}

/** Golub and Welsch 1969. Weights come from the polynomials, as eigenvectors would lose the tiny outer ones. */
function gaussRule(family: Family, points: number): QuadratureRule {
  if (!(Number.isInteger(points) && points >= 1 && points <= MOST_POINTS)) {
    throw new RangeError(`a Gauss rule takes from 1 to ${MOST_POINTS} points, got ${points}`);
  }
  const jacobi = Matrix.diag(Array.from({ length: points }, (_, k) => family.a(k)));
  for (let k = 1; k < points; k++) jacobi.set(k, k - 1, family.b(k)).set(k - 1, k, family.b(k));
  const { realEigenvalues } = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true });
  const nodes = Float64Array.from(realEigenvalues, (x) => x + atNode(family, points, x).step).sort();
  return { nodes, weights: nodes.map((x) => atNode(family, points, x).weight) };
}

function remembered(family: Family): (points: number) => QuadratureRule {
  const rules = new Map<number, QuadratureRule>();
  return (points) => {
    const rule = rules.get(points) ?? gaussRule(family, points);
    rules.set(points, rule);
    return rule;
  };
}

const uniformRule = remembered({ a: () => 0, b: (k) => k / Math.sqrt(4 * k * k - 1) });
const normalRule = remembered({ a: () => 0, b: (k) => Math.sqrt(k) });
const exponentialRule = remembered({ a: (k) => 2 * k + 1, b: (k) => k });

/** For the integral of f from `from` to `to`; exact for polynomials of degree below twice `points`. */
export function gaussLegendre(points: number, from = -1, to = 1): QuadratureRule {
  const { nodes, weights } = uniformRule(points);
  return {
    nodes: nodes.map((x) => (from + to) / 2 + (x * (to - from)) / 2),
    weights: weights.map((weight) => weight * (to - from)),
  };
}

/** For the mean of f(Z), where Z is standard normal: the weights add up to 1. */
export function gaussHermite(points: number): QuadratureRule {
  return normalRule(points);
}

/** For the integral of f itself from 0 to infinity, where f dies away about as exp(-x / decayLength). */
export function gaussLaguerre(points: number, decayLength = 1): QuadratureRule {
  const { nodes, weights } = exponentialRule(points);
  return {
    nodes: nodes.map((x) => x * decayLength),
    weights: weights.map((weight, i) => weight * exp(nodes[i]) * decayLength),
  };
}

export function integrate({ nodes, weights }: QuadratureRule, f: (x: number) => number): number {
  let total = 0;
  for (let i = 0; i < nodes.length; i++) total += weights[i] * f(nodes[i]);
  return total;
}
