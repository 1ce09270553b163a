import { fillNormals, type Stream } from '@tailgrid/numerics';

/** y = W x + b. Among a network's parameters, W starts at `weights` and lies row after row, and b starts at `biases`. */
export interface Layer {
  readonly inputs: number;
  readonly outputs: number;
  readonly weights: number;
  readonly biases: number;
  /** The variance of a first weight, times the number of inputs. */
  readonly gain: number;
}

/** Gives each layer of a network its place in one vector of parameters. */
export class Layers {
  readonly #layers: Layer[] = [];
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** A gain of 1 keeps the variance of a signal through tanh, and 2 through ReLU (He, Zhang, Ren and Sun 2015). */
  add(inputs: number, outputs: number, gain = 1): Layer {
    if (![inputs, outputs].every((units) => Number.isInteger(units) && units >= 1))
      throw new RangeError(`a layer needs whole numbers of inputs and outputs from 1, got ${inputs} and ${outputs}`);
    const layer = { inputs, outputs, gain, weights: this.#size, biases: this.#size + inputs * outputs };
    this.#layers.push(layer);
    this.#size = layer.biases + outputs;
    return layer;
  }

  /** Normal weights, from one path of the stream, and biases of 0. */
  initialParameters(stream: Stream, path: number): Float64Array {
    const parameters = new Float64Array(this.#size);
    fillNormals(stream, path, this.#size, parameters);
    for (const { inputs, outputs, weights, biases, gain } of this.#layers) {
      for (let i = weights; i < biases; i++) parameters[i] *= Math.sqrt(gain / inputs);
      parameters.fill(0, biases, biases + outputs);
    }
    return parameters;
  }
}
