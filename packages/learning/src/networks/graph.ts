import type { Rows, Workspace } from '@tailgrid/kernel/matrices';
import type { Layer } from './layers.ts';

/** `rootOfExp` turns a log variance into a standard deviation. */
export type Activation = 'relu' | 'tanh' | 'sigmoid' | 'rootOfExp';

/** Some units of a network, each a row with a value for every case of a batch. */
export interface Signal extends Rows {
  /** It counts as data: layers, sums and stacks pass no gradient back to it. */
  readonly given: boolean;
}

/** Where a pass works, and where it keeps the gradients of signals and of parameters. */
export interface Pass {
  readonly space: Workspace;
  gradientOf(signal: Rows): Rows;
  readonly parameterGradients: number;
}

interface Operation {
  forward(space: Workspace): void;
  /** Adds to the gradients of what `forward` read. */
  backward(pass: Pass): void;
}

/** Records a network's arithmetic, each step with its derivative, for reverse-mode differentiation. */
export class Graph {
  readonly operations: Operation[] = [];
  #rows = 0;
  /** The input of every bias. */
  readonly ones: Signal = this.input(1);

  get rows(): number {
    return this.#rows;
  }

  /** It holds zeros until it is written. */
  input(units: number): Signal {
    return this.#signal(units, true);
  }

  /** The layer's inputs are the units of `input`. */
  affine({ inputs, outputs, weights, biases }: Layer, input: Signal): Signal {
    if (input.count !== inputs) throw new RangeError(`a layer of ${inputs} inputs was given ${input.count}`);
    const out = this.#signal(outputs);
    this.operations.push({
      forward: (space) => {
        space.clear(out);
        space.addProduct(out, biases, this.ones);
        space.addProduct(out, weights, input);
      },
      backward: ({ space, gradientOf, parameterGradients }) => {
        space.addOuterProduct(parameterGradients + biases, gradientOf(out), this.ones);
        space.addOuterProduct(parameterGradients + weights, gradientOf(out), input);
        if (!input.given) space.addTransposedProduct(gradientOf(input), weights, gradientOf(out));
      },
    });
    return out;
  }

  activate(activation: Activation, input: Signal): Signal {
    const out = this.#signal(input.count);
    const slope = `${activation}Slope` as const;
    this.operations.push({
      forward: (space) => space.apply(activation, out, input),
      backward: ({ space, gradientOf }) => space.apply(slope, gradientOf(input), gradientOf(out), out),
    });
    return out;
  }

  /** Unit by unit, the sum of some terms, each a signal or the product of two. */
  sum(...terms: (readonly [Signal] | readonly [Signal, Signal])[]): Signal {
    const out = this.#signal(terms[0][0].count);
    if (terms.flat().some(({ count }) => count !== out.count))
      throw new RangeError('the terms of a sum differ in size');
    this.operations.push({
      forward: (space) => {
        space.clear(out);
        for (const [a, b] of terms) space.apply(b ? 'addProduct' : 'add', out, a, b);
      },
      backward: ({ space, gradientOf }) => {
        for (const [a, b] of terms) {
          if (!a.given) space.apply(b ? 'addProduct' : 'add', gradientOf(a), gradientOf(out), b);
          if (b && !b.given) space.apply('addProduct', gradientOf(b), gradientOf(out), a);
        }
      },
    });
    return out;
  }

  /** The units of one signal after another's. */
  stack(parts: readonly Signal[]): Signal {
    const first = this.#rows;
    const places = parts.map(({ count }) => this.#signal(count));
    const out = { first, count: this.#rows - first, given: false };
    this.operations.push({
      forward: (space) => {
        space.clear(out);
        for (const [i, part] of parts.entries()) space.apply('add', places[i], part);
      },
      backward: ({ space, gradientOf }) => {
        for (const [i, part] of parts.entries())
          if (!part.given) space.apply('add', gradientOf(part), gradientOf(places[i]));
      },
    });
    return out;
  }

  #signal(count: number, given = false): Signal {
    this.#rows += count;
    return { first: this.#rows - count, count, given };
  }
}

/** A signal in equal parts. */
export function split({ first, count, given }: Signal, parts: number): Signal[] {
  const size = count / parts;
  if (!Number.isInteger(size)) throw new RangeError(`${count} units do not make ${parts} equal parts`);
  return Array.from({ length: parts }, (_, part) => ({ first: first + part * size, count: size, given }));
}
