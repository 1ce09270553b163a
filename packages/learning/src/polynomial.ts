import { sum } from '@tailgrid/numerics';
import { leastSquares } from './least-squares.ts';
import type { Basis, Point, Predictor, Sample } from './model.ts';

/** A monomial, as the power of each input. */
export type Powers = readonly number[];

export interface Term {
  readonly coefficient: number;
  readonly powers: Powers;
}

/** Every monomial up to a total degree, lowest degree first. The first is the constant. */
export function monomialsUpTo(dimensions: number, degree: number): Powers[] {
  const ofDegree = (inputs: number, total: number): number[][] =>
    inputs === 1
      ? [[total]]
      : Array.from({ length: total + 1 }, (_, rest) =>
          ofDegree(inputs - 1, rest).map((others) => [total - rest, ...others]),
        ).flat();
  return Array.from({ length: degree + 1 }, (_, total) => ofDegree(dimensions, total)).flat();
}

/** The length of `monomialsUpTo`, without making the list. */
export function monomialCount(dimensions: number, degree: number): number {
  return degree === 0 ? 1 : (monomialCount(dimensions, degree - 1) * (dimensions + degree)) / degree;
}

/** Each monomial costs one multiplication: it is an earlier one times an input. Inputs are best kept near 1 in size. */
export class MonomialBasis implements Basis {
  readonly size: number;
  readonly #parents: number[] = [0];
  readonly #inputs: number[] = [0];
  readonly #slots: Int32Array;
  readonly #products: Float64Array;

  constructor(monomials: readonly Powers[]) {
    const known = new Map<string, number>();
    const slotOf = (powers: Powers): number => {
      const input = powers.findLastIndex((power) => power > 0);
      if (input < 0) return 0;
      const key = powers.join();
      if (!known.has(key)) {
        const parent = slotOf(powers.with(input, powers[input] - 1));
        known.set(key, this.#parents.push(parent) - 1);
        this.#inputs.push(input);
      }
      return known.get(key) as number;
    };
    this.size = monomials.length;
    this.#slots = Int32Array.from(monomials, slotOf);
    this.#products = new Float64Array(this.#parents.length).fill(1);
  }

  evaluate(point: Point, out: Float64Array): void {
    const products = this.#products;
    for (let i = 1; i < products.length; i++) products[i] = products[this.#parents[i]] * point[this.#inputs[i]];
    for (let i = 0; i < this.size; i++) out[i] = products[this.#slots[i]];
  }
}

export class Polynomial implements Predictor {
  readonly terms: readonly Term[];
  readonly #basis: Basis;
  readonly #row: Float64Array;

  constructor(terms: readonly Term[]) {
    this.terms = terms;
    this.#basis = new MonomialBasis(terms.map(({ powers }) => powers));
    this.#row = new Float64Array(terms.length);
  }

  get degree(): number {
    return Math.max(0, ...this.terms.map(({ powers }) => sum(powers)));
  }

  predict(point: Point): number {
    this.#basis.evaluate(point, this.#row);
    let total = 0;
    for (let i = 0; i < this.#row.length; i++) total += this.terms[i].coefficient * this.#row[i];
    return total;
  }
}

/** By weighted least squares. It leaves out any monomial that the sample cannot tell from earlier ones. */
export function fitPolynomial(monomials: readonly Powers[], sample: Sample): Polynomial {
  const { used, coefficients } = leastSquares(new MonomialBasis(monomials), sample);
  return new Polynomial(used.map((index) => ({ coefficient: coefficients[index], powers: monomials[index] })));
}
