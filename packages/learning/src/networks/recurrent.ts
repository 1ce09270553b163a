import { type Graph, type Signal, split } from './graph.ts';
import type { Layer, Layers } from './layers.ts';

export interface RecurrentShape {
  readonly cell: 'lstm' | 'rnn';
  /** Of each step. */
  readonly inputs: number;
  readonly hidden: number;
  /** Gradients go back only within runs of this many steps. Absent: through all. */
  readonly truncation?: number;
}

/** What a cell hands to the next step. A plain cell leaves `memory` at 0. */
export interface RecurrentState {
  readonly output: Signal;
  readonly memory: Signal;
}

/** A cell's one layer reads the step's inputs and then the last output. An LSTM's gates lie in the order i, f, g, o. */
export class RecurrentNetwork {
  readonly #shape: RecurrentShape;
  readonly #layer: Layer;

  constructor(layers: Layers, shape: RecurrentShape) {
    const { cell, inputs, hidden } = shape;
    this.#shape = shape;
    this.#layer = layers.add(inputs + hidden, cell === 'lstm' ? 4 * hidden : hidden);
  }

  /** The state after each step, from a state of zeros. */
  unroll(graph: Graph, steps: readonly Signal[]): RecurrentState[] {
    const { cell, hidden, truncation = steps.length } = this.#shape;
    const zeros = graph.input(hidden);
    let state: RecurrentState = { output: zeros, memory: zeros };
    return steps.map((input, step) => {
      const carried = (signal: Signal): Signal => ({ ...signal, given: step % truncation === 0 });
      const sums = graph.affine(this.#layer, graph.stack([input, carried(state.output)]));
      state =
        cell === 'lstm'
          ? lstmStep(graph, sums, carried(state.memory))
          : { output: graph.activate('tanh', sums), memory: zeros };
      return state;
    });
  }
}

/** Hochreiter and Schmidhuber (1997), with the forget gate of Gers, Schmidhuber and Cummins (2000). */
function lstmStep(graph: Graph, sums: Signal, lastMemory: Signal): RecurrentState {
  const [admit, keep, candidate, show] = split(sums, 4).map((gate, place) =>
    graph.activate(place === 2 ? 'tanh' : 'sigmoid', gate),
  );
  const memory = graph.sum([keep, lastMemory], [admit, candidate]);
  return { output: graph.sum([show, graph.activate('tanh', memory)]), memory };
}
