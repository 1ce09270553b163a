import { type Cells, type Precision, type Rows, Workspace } from '@tailgrid/kernel/matrices';
import type { Point } from '../model.ts';
import type { Graph, Pass, Signal } from './graph.ts';

export interface BatchShape {
  readonly cases: number;
  readonly parameters: number;
  readonly precision: Precision;
}

/** A finished graph with memory for some cases, which run side by side and do not affect one another's values. */
export class Batch {
  readonly cases: number;
  readonly #graph: Graph;
  readonly #pass: Pass;

  constructor(graph: Graph, { cases, parameters, precision }: BatchShape) {
    const { rows } = graph;
    this.cases = cases;
    this.#graph = graph;
    this.#pass = {
      space: new Workspace({ precision, lanes: cases, rows: 2 * rows, shared: 2 * parameters }),
      gradientOf: ({ first, count }: Rows) => ({ first: first + rows, count }),
      parameterGradients: parameters,
    };
    this.values(graph.ones)[0].fill(1);
  }

  /** Lasting views of a signal, by unit and then by case. */
  values(signal: Signal): Cells[] {
    return this.#pass.space.views(signal);
  }

  /** The same for the derivatives of the loss. */
  gradients(signal: Signal): Cells[] {
    return this.#pass.space.views(this.#pass.gradientOf(signal));
  }

  setParameters(parameters: Float64Array): void {
    const { space, parameterGradients: size } = this.#pass;
    if (parameters.length !== size)
      throw new RangeError(`the network has ${size} parameters, got ${parameters.length}`);
    space.shared.set(parameters);
  }

  forward(): void {
    for (const operation of this.#graph.operations) operation.forward(this.#pass.space);
  }

  /**
   * Runs the network forward and back. In between, `loss` reads the values of the outputs, writes its derivatives to
   * their gradients, and returns itself. The gradient is a view, which the next call overwrites.
   */
  differentiate(parameters: Float64Array, loss: () => number): LossGradient {
    const { space, gradientOf, parameterGradients } = this.#pass;
    const { operations, rows } = this.#graph;
    this.setParameters(parameters);
    this.forward();
    space.clear(gradientOf({ first: 0, count: rows }));
    const gradient = space.shared.subarray(parameterGradients).fill(0);
    const value = loss();
    for (let i = operations.length - 1; i >= 0; i--) operations[i].backward(this.#pass);
    return { loss: value, gradient };
  }
}

export interface LossGradient {
  readonly loss: number;
  readonly gradient: Cells;
}

/** Puts a point in one case of an input. */
export function setCase(units: readonly Cells[], index: number, point: Point): void {
  for (let unit = 0; unit < units.length; unit++) units[unit][index] = point[unit];
}

/** A function of points, from a signal of a batch whose parameters are set to another. Any number of points may be given. */
export function mapping(batch: Batch, from: Signal, to: Signal): (points: readonly Point[]) => Float64Array[] {
  const [inputs, outputs] = [batch.values(from), batch.values(to)];
  return (points) => {
    const columns = outputs.map(() => new Float64Array(points.length));
    for (let first = 0; first < points.length; first += batch.cases) {
      const count = Math.min(batch.cases, points.length - first);
      for (let i = 0; i < count; i++) {
        const point = points[first + i];
        if (point.length !== from.count)
          throw new RangeError(`the network has ${from.count} inputs, got ${point.length}`);
        setCase(inputs, i, point);
      }
      batch.forward();
      for (let unit = 0; unit < outputs.length; unit++)
        for (let i = 0; i < count; i++) columns[unit][first + i] = outputs[unit][i];
    }
    return columns;
  };
}
