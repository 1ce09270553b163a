import { exp, inQuadrature, weightedSum } from '@tailgrid/numerics';
import { gaussLegendre, integrate } from '@tailgrid/numerics/quadrature';
import { decayed } from '../hull-white.ts';
import type { Values } from '../parameters.ts';

/** dr = alpha1 (m - r) dt + sigma1 dW1 and dm = alpha2 (mu - m) dt + sigma2 dW2, with independent drivers. */
export const DYNAMICS_RANGES = { alpha1: [0.001, 5], alpha2: [0.001, 5], sigma1: [0, 0.2], sigma2: [0, 0.2] } as const;
export const LEVEL_RANGES = { r0: [-0.5, 0.5], m0: [-0.5, 0.5], mu: [-0.5, 0.5] } as const;

export type Dynamics = Values<keyof typeof DYNAMICS_RANGES>;
export type Levels = Values<keyof typeof LEVEL_RANGES>;

/** What history can say of real zero rates, by maturity. Correlations are with the first maturity, and leave it out. */
export interface RealRateStatistics {
  /** Of changes, over a year. */
  readonly vol: readonly number[];
  /** Of changes. */
  readonly correl: readonly number[];
  /** Of levels, in the long run. */
  readonly sd: readonly number[];
}

const NODES = 12;

/** The two-factor Vasicek model of the real short rate r, which reverts to a moving level m (Hibbert and others 2001). */
export class TwoFactorVasicek {
  readonly dynamics: Dynamics;

  constructor(dynamics: Dynamics) {
    this.dynamics = dynamics;
  }

  /** How much of a rise in m has passed into r after so many years. This form holds where the two speeds meet. */
  passedOn(years: number): number {
    const { alpha1, alpha2 } = this.dynamics;
    return alpha1 * exp(-Math.min(alpha1, alpha2) * years) * decayed(Math.abs(alpha1 - alpha2), years);
  }

  /** How far the log price of a zero-coupon bond falls when r rises by 1, and when m does. */
  durations(term: number): [number, number] {
    const { alpha1, alpha2 } = this.dynamics;
    return [decayed(alpha1, term), decayed(alpha2, term) - this.passedOn(term) / alpha1];
  }

  /** The volatility of a zero rate on each driver. */
  loadings(term: number): [number, number] {
    const [ofRate, ofLevel] = this.durations(term);
    return [(this.dynamics.sigma1 * ofRate) / term, (this.dynamics.sigma2 * ofLevel) / term];
  }

  /** The log price of a zero-coupon bond, as a function of the state and of the level that it reverts to. */
  logPrice(term: number): (r: number, m: number, mu: number) => number {
    const [ofRate, ofLevel] = this.durations(term);
    const convexity = this.#integralVariance(term) / 2;
    return (r, m, mu) => convexity - mu * (term - ofRate - ofLevel) - ofRate * r - ofLevel * m;
  }

  statistics(maturities: readonly number[]): RealRateStatistics {
    const loadings = maturities.map((term) => this.loadings(term));
    const vol = loadings.map((pair) => inQuadrature(...pair));
    return {
      vol,
      correl: loadings.slice(1).map((pair, i) => weightedSum(loadings[0], pair) / (vol[0] * vol[i + 1])),
      sd: maturities.map((term) => this.#stationaryDeviation(term)),
    };
  }

  #stationaryDeviation(term: number): number {
    const { alpha1, alpha2, sigma1, sigma2 } = this.dynamics;
    const ofLevel = (sigma2 * sigma2) / (2 * alpha2);
    const shared = (alpha1 * ofLevel) / (alpha1 + alpha2);
    const ofRate = (sigma1 * sigma1) / (2 * alpha1) + shared;
    const [c1, c2] = this.durations(term);
    return Math.sqrt(c1 * c1 * ofRate + 2 * c1 * c2 * shared + c2 * c2 * ofLevel) / term;
  }

  /** By quadrature over stretches that double, since the closed form cancels to nothing where the two speeds meet. */
  #integralVariance(years: number): number {
    const density = (term: number): number => term * term * weightedSum(this.loadings(term), this.loadings(term));
    let total = 0;
    for (let from = 0; from < years; from = 2 * from + 1)
      total += integrate(gaussLegendre(NODES, from, Math.min(2 * from + 1, years)), density);
    return total;
  }

  /** The covariance of a year's noise in W1, W2, r, m and the integral of r, in that order. */
  yearlyCovariance(): number[][] {
    const { alpha1, alpha2, sigma1, sigma2 } = this.dynamics;
    const responses = (left: number): number[][] => [
      [1, 0],
      [0, 1],
      [sigma1 * exp(-alpha1 * left), sigma2 * this.passedOn(left)],
      [0, sigma2 * exp(-alpha2 * left)],
      this.loadings(left).map((loading) => loading * left),
    ];
    const { nodes, weights } = gaussLegendre(NODES, 0, 1);
    const atNodes = Array.from(nodes, responses);
    return atNodes[0].map((_, i, all) =>
      all.map((_, j) =>
        weightedSum(
          weights,
          atNodes.map((at) => weightedSum(at[i], at[j])),
        ),
      ),
    );
  }
}
