import { mean } from '../moments.ts';
import { type Bounds, confined, upperOf } from './bounds.ts';

export interface Minimum {
  readonly parameters: number[];
  readonly value: number;
  readonly evaluations: number;
  /** False if the evaluations ran out first. */
  readonly converged: boolean;
}

interface SimplexOptions extends Bounds {
  /** The size of the first move in each parameter: unless given, a tenth of its start, or 0.1 from a start of 0. */
  readonly steps?: readonly number[];
  /** 2,000 for each parameter unless given. */
  readonly maxEvaluations?: number;
  /** The search ends when the simplex is this share of its first size: 1e-8 unless given. */
  readonly tolerance?: number;
}

type Vertex = Pick<Minimum, 'parameters' | 'value'>;
type VertexAt = (parameters: readonly number[]) => Vertex;

function byValue(a: Vertex, b: Vertex): number {
  return a.value === b.value ? 0 : a.value - b.value;
}

function between(from: readonly number[], to: readonly number[], share: number): number[] {
  return from.map((value, i) => value + share * (to[i] - value));
}

/** Both simplices are sorted, best first. */
function nextSimplex(simplex: Vertex[], vertexAt: VertexAt): Vertex[] {
  const kept = simplex.slice(0, -1);
  const [best, worst] = [simplex[0], simplex[kept.length]];
  const centre = best.parameters.map((_, i) => mean(kept.map(({ parameters }) => parameters[i])));
  const towardsWorst = (share: number): Vertex => vertexAt(between(centre, worst.parameters, share));
  const replaced = (vertex: Vertex): Vertex[] => [...kept, vertex].sort(byValue);
  const reflected = towardsWorst(-1);
  if (reflected.value < best.value) return replaced([reflected, towardsWorst(-2)].sort(byValue)[0]);
  if (reflected.value < kept[kept.length - 1].value) return replaced(reflected);
  const contracted = towardsWorst(reflected.value < worst.value ? -0.5 : 0.5);
  if (contracted.value < Math.min(reflected.value, worst.value)) return replaced(contracted);
  const shrunk = simplex.slice(1).map(({ parameters }) => vertexAt(between(best.parameters, parameters, 0.5)));
  return [best, ...shrunk].sort(byValue);
}

/**
 * A minimum near `start`, without slopes (Nelder and Mead 1965). `f` is only called within the bounds, and NaN counts
 * as infinite. A simplex can collapse short of a minimum, above all on a bound, so it starts afresh until it stays put.
 */
export function nelderMead(
  f: (parameters: readonly number[]) => number,
  start: readonly number[],
  options: SimplexOptions = {},
): Minimum {
  const { maxEvaluations = 2000 * start.length, tolerance = 1e-8 } = options;
  const steps = options.steps ?? start.map((value) => Math.abs(value) / 10 || 0.1);
  let evaluations = 0;
  const vertexAt: VertexAt = (point) => {
    const parameters = confined(point, options);
    const value = f(parameters);
    evaluations++;
    return { parameters, value: Number.isNaN(value) ? Infinity : value };
  };
  const near = (a: Vertex, b: Vertex, share: number): boolean =>
    steps.every((step, i) => Math.abs(a.parameters[i] - b.parameters[i]) <= share * step);

  let best = vertexAt(start);
  for (;;) {
    const from = best;
    const corners = from.parameters.map((value, i) =>
      vertexAt(from.parameters.with(i, value + (value < upperOf(options, i) ? steps[i] : -steps[i]))),
    );
    let simplex = [from, ...corners].sort(byValue);
    while (!simplex.every((vertex) => near(vertex, simplex[0], tolerance))) {
      if (evaluations >= maxEvaluations) return { ...simplex[0], evaluations, converged: false };
      simplex = nextSimplex(simplex, vertexAt);
    }
    best = simplex[0];
    if (near(best, from, Math.sqrt(tolerance))) return { ...best, evaluations, converged: best.value < Infinity };
  }
}
