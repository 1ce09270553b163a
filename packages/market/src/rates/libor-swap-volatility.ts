import { gaussLegendre } from '@tailgrid/numerics/quadrature';
import { forwardRates, humpedLoadings, type LiborParameters, timeFactor } from './libor-volatility.ts';
import type { DiscountFactors, Swap } from './swaption.ts';

/** Loadings jump at each year end, so every year has a Gauss rule of its own. */
export const NODES_PER_YEAR = 6;

const YEAR = gaussLegendre(NODES_PER_YEAR, 0, 1);

/** Integrals over a run of nodes. */
export interface SwapExposure {
  years: number;
  /** Of the log of the shifted swap rate. */
  variance: number;
  /** Of its volatility on the first factor. */
  firstFactor: number;
  /** Of the volatility on the first factor with which the annuity falls. */
  annuityFall: number;
}

/** At each node: the sums of two factors' bond volatilities, and the same weighted by the annuity up to each forward. */
const SUMS = 4;

/**
 * The volatility of shifted swap rates, as a mix of the forwards' with weights frozen today (Andersen and Andreasen 2000).
 * Each weight is linear in the annuity up to its forward, so running sums over the forwards give any swap in a few operations.
 */
export class SwapVolatility {
  readonly #discountFactors: DiscountFactors;
  readonly #shift: number;
  /** From today to each year. */
  readonly #annuities: Float64Array;
  /** For each year k, by node before it: the sums over the forwards that fix before k. */
  readonly #sums: Float64Array[];

  constructor(parameters: LiborParameters, discountFactors: DiscountFactors) {
    this.#discountFactors = discountFactors;
    this.#shift = parameters.shift;
    const forwards = forwardRates(discountFactors);
    const nodes = forwards.length * NODES_PER_YEAR;
    const humps = humpedLoadings(parameters, YEAR.nodes, forwards.length);
    const levels = Float64Array.from({ length: nodes }, (_, node) =>
      timeFactor(parameters, Math.floor(node / NODES_PER_YEAR) + YEAR.nodes[node % NODES_PER_YEAR]),
    );
    this.#annuities = new Float64Array(discountFactors.length);
    this.#sums = [new Float64Array(0)];
    for (const [k, forward] of forwards.entries()) {
      const [annuity, before] = [this.#annuities[k], this.#sums[k]];
      const sums = new Float64Array((k + 1) * NODES_PER_YEAR * SUMS);
      const share = (forward + parameters.shift) / (1 + forward);
      for (let year = 0, node = 0; year < k; year++) {
        for (let inYear = 0; inYear < NODES_PER_YEAR; inYear++, node++) {
          for (let factor = 0, at = node * SUMS; factor < 2; factor++, at += 2) {
            const volatility = share * levels[node] * humps[inYear][2 * (k - year) + factor];
            sums[at] = before[at] + volatility;
            sums[at + 1] = before[at + 1] + volatility * annuity;
          }
        }
      }
      this.#annuities[k + 1] = annuity + discountFactors[k + 1];
      this.#sums.push(sums);
    }
  }

  /** Over the nodes from `first` to before `end`; by default, from today to the swap's expiry. */
  exposure({ expiry, tenor, rate, annuity }: Swap, first = 0, end = expiry * NODES_PER_YEAR): SwapExposure {
    const [from, to] = [this.#sums[expiry], this.#sums[expiry + tenor]];
    const lastAnnuity = this.#annuities[expiry + tenor];
    const scale = 1 / (annuity * (rate + this.#shift));
    const level = scale * (this.#discountFactors[expiry + tenor] + rate * lastAnnuity);
    const slope = scale * rate;
    let years = 0;
    let variance = 0;
    let firstFactor = 0;
    let annuityFall = 0;
    for (let node = first, at = first * SUMS; node < end; node++, at += SUMS) {
      const weight = YEAR.weights[node % NODES_PER_YEAR];
      const plain = to[at] - from[at];
      const weighted = to[at + 1] - from[at + 1];
      const onFirst = level * plain - slope * weighted;
      const onSecond = level * (to[at + 2] - from[at + 2]) - slope * (to[at + 3] - from[at + 3]);
      years += weight;
      variance += weight * (onFirst * onFirst + onSecond * onSecond);
      firstFactor += weight * onFirst;
      annuityFall += weight * (from[at] + (lastAnnuity * plain - weighted) / annuity);
    }
    return { years, variance, firstFactor, annuityFall };
  }
}
