import { exp, log, normalDensity, normalQuantile, sum, weightedSum } from '@tailgrid/numerics';
import { gaussLegendre, integrate, type QuadratureRule } from '@tailgrid/numerics/quadrature';
import type { ScoreFunction } from './critic.ts';

/** Integrals are taken over normal scores, where a copula's corners are smooth. Beyond this lies a mass of 6e-16. */
const FURTHEST_SCORE = 8;
const PANEL_WIDTH = 0.4;
const PANEL_NODES = 5;

/**
 * A copula's density c(u, v), where u is the rank of the first variable, as a share. For each u it is scaled to
 * integrate to 1 over v, as a true copula's does and a learnt one nearly does.
 */
export class CopulaDensity {
  /** The mutual information, in nats. */
  readonly information: number;
  readonly #logDensity: ScoreFunction;
  readonly #overV = normalRule(0, 1);

  /** From the logarithm of the density at pairs of normal scores, which may be off by a constant. */
  constructor(logDensity: ScoreFunction) {
    this.#logDensity = logDensity;
    this.information = this.#informationBetween(0, 1);
  }

  /** At one u and several v, all inside the unit interval. */
  along(u: number, vs: readonly number[]): number[] {
    const x = normalQuantile(u);
    const { logMass } = this.#slice(x);
    return Array.from(this.#logDensity(vs.map((v) => [x, normalQuantile(v)])), (value) => exp(value - logMass));
  }

  /** At the midpoints of `cells` by `cells` squares: all of v for the lowest u, and so on. */
  grid(cells: number): Float64Array {
    const midpoints = Array.from({ length: cells }, (_, cell) => (cell + 0.5) / cells);
    return new Float64Array(midpoints.flatMap((u) => this.along(u, midpoints)));
  }

  /**
   * The local index: the integral of c ln c over each band of u between neighbouring `edges`, which ascend within 0 to
   * 1. No band is negative, and those from 0 to 1 add up to the information.
   */
  localInformation(edges: readonly number[]): number[] {
    if (!edges.every((edge, i) => edge <= 1 && (i === 0 ? edge >= 0 : edge > edges[i - 1])))
      throw new RangeError(`the edges of bands must ascend within 0 to 1, got ${edges.join(', ')}`);
    const cuts = [...new Set([0, ...edges, 1])];
    const bands = cuts.slice(1).map((to, band) => this.#informationBetween(cuts[band], to));
    // A network's density has kinks, so rules with other nodes differ in the fourth digit.
    const total = sum(bands);
    const first = cuts.indexOf(edges[0]);
    return bands
      .slice(first, first + edges.length - 1)
      .map((band) => (total > 0 ? (band * this.information) / total : 0));
  }

  #informationBetween(from: number, to: number): number {
    return integrate(normalRule(from, to), (x) => this.#slice(x).divergence);
  }

  /** At one score of u: the integral over v before scaling, and that of c ln c after it. */
  #slice(x: number): { logMass: number; divergence: number } {
    const { nodes, weights } = this.#overV;
    const logs = this.#logDensity([...nodes].map((y) => [x, y]));
    const highest = Math.max(...logs);
    const masses = logs.map((value, i) => weights[i] * exp(value - highest));
    const logMass = highest + log(sum(masses));
    return { logMass, divergence: Math.max(0, weightedSum(masses, logs) / sum(masses) - logMass) };
  }
}

/** For the integral over ranks from `from` to `to` of a function of the normal score. */
function normalRule(from: number, to: number): QuadratureRule {
  const low = from === 0 ? -FURTHEST_SCORE : normalQuantile(from);
  const high = to === 1 ? FURTHEST_SCORE : normalQuantile(to);
  const count = Math.max(1, Math.ceil((high - low) / PANEL_WIDTH));
  const edge = (panel: number): number => low + ((high - low) * panel) / count;
  const panels = Array.from({ length: count }, (_, panel) => gaussLegendre(PANEL_NODES, edge(panel), edge(panel + 1)));
  const nodes = Float64Array.from(panels.flatMap((panel) => [...panel.nodes]));
  const weights = Float64Array.from(panels.flatMap((panel) => [...panel.weights]));
  return { nodes, weights: weights.map((weight, i) => weight * normalDensity(nodes[i])) };
}

export function gaussianCopula(correlation: number): CopulaDensity {
  const rest = 1 - correlation * correlation;
  return new CopulaDensity((points) =>
    Float64Array.from(points, (point) => {
      const residual = point[1] - correlation * point[0];
      return (point[1] * point[1] - (residual * residual) / rest - log(rest)) / 2;
    }),
  );
}
