import { centred, weightedSum } from '@tailgrid/numerics';
import type { Point, Predictor } from '../model.ts';
import { partialDependence } from './partial-dependence.ts';

/** A variance below this share of the predictions' squares is rounding, and so would be any share of it. */
const ROUNDING = 1e-24;

/** Friedman and Popescu's H squared (2008), from centred partial dependences at the rows: 0 for an additive model. */
export class Interactions {
  readonly #model: Predictor;
  readonly #rows: readonly Point[];
  readonly #predictions: number[];
  readonly #alone: number[][] = [];

  constructor(model: Predictor, rows: readonly Point[]) {
    this.#model = model;
    this.#rows = rows;
    this.#predictions = rows.map((row) => model.predict(row));
  }

  /** The share of the variance of two inputs' joint effect that their separate effects leave out. */
  ofPair(first: number, second: number): number {
    return this.#shareLeft(this.#dependenceOn([first, second]), this.#aloneOf(first), this.#aloneOf(second));
  }

  /** The share of the model's variance that comes from an input acting with any others. */
  withOthers(input: number): number {
    const others = Array.from(this.#rows[0], (_, i) => i).filter((other) => other !== input);
    return this.#shareLeft(centred(this.#predictions), this.#aloneOf(input), this.#dependenceOn(others));
  }

  #aloneOf(input: number): number[] {
    this.#alone[input] ??= this.#dependenceOn([input]);
    return this.#alone[input];
  }

  #dependenceOn(inputs: readonly number[]): number[] {
    const settings = this.#rows.map((row) => inputs.map((input) => row[input]));
    return centred(partialDependence(this.#model, this.#rows, inputs, settings));
  }

  #shareLeft(whole: readonly number[], one: readonly number[], other: readonly number[]): number {
    const left = whole.map((value, row) => value - one[row] - other[row]);
    const squares = weightedSum(whole, whole);
    const varies = squares > ROUNDING * weightedSum(this.#predictions, this.#predictions);
    return varies ? weightedSum(left, left) / squares : 0;
  }
}
