import type { Precision } from '@tailgrid/kernel/matrices';
import type { Point } from '../model.ts';
import { Batch, mapping } from './batch.ts';
import { Graph, type Signal } from './graph.ts';
import { Layers } from './layers.ts';

export interface DenseShape {
  readonly inputs: number;
  /** The units of each hidden layer. With none, the network is linear. */
  readonly hidden: readonly number[];
  readonly outputs: number;
  readonly activation: 'relu' | 'tanh' | 'sigmoid';
}

/** The plan of a multilayer perceptron with a linear last layer. Its parameters are kept apart, as plain numbers. */
export class DenseNetwork {
  readonly layers = new Layers();
  readonly input: Signal;
  readonly output: Signal;
  readonly #graph = new Graph();

  constructor({ inputs, hidden, outputs, activation }: DenseShape) {
    const graph = this.#graph;
    this.input = graph.input(inputs);
    const gain = activation === 'relu' ? 2 : 1;
    const last = hidden.reduce(
      (signal, units) => graph.activate(activation, graph.affine(this.layers.add(signal.count, units, gain), signal)),
      this.input,
    );
    this.output = graph.affine(this.layers.add(last.count, outputs), last);
  }

  batch(cases: number, precision: Precision): Batch {
    return new Batch(this.#graph, { cases, parameters: this.layers.size, precision });
  }

  /** Gives a column for each output, in double precision. `cases` points run at a time, which changes no bit. */
  evaluator(parameters: Float64Array, cases = 64): (points: readonly Point[]) => Float64Array[] {
    const batch = this.batch(cases, 'double');
    batch.setParameters(parameters);
    return mapping(batch, this.input, this.output);
  }
}
