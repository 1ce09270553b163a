import type { Backend } from '@tailgrid/engine';
import { compile, type Kernel, type Table, type Vec } from '@tailgrid/kernel';
import type { Projection, SecondaryHolder } from './model.ts';

export interface StateKernelOptions {
  readonly backend: Backend;
  readonly capacity: number;
  /** Of the tables of the state. */
  readonly shapes: readonly (readonly number[])[];
  /** Of one secondary. */
  readonly shocks: number;
}

export interface StateKernel extends SecondaryHolder {
  readonly operationsPerPath: number;
  projectionFrom(state: readonly (readonly number[])[]): Projection;
}

/** Compiles one present value of a state, which a primary's secondaries have in common, and of each one's shocks. */
export function stateKernel(
  { backend, capacity, shapes, shocks: shocksEach }: StateKernelOptions,
  presentValue: (state: Table[], shocks: Table, kernel: Kernel) => Vec,
): StateKernel {
  const compiled = compile({ backend, capacity }, (kernel) => {
    const state = shapes.map((shape) => kernel.shared(...shape));
    const [shocks, value] = [kernel.input(shocksEach), kernel.output()];
    value.set([], presentValue(state, shocks, kernel));
    return { state, shocks, value };
  });
  const { tables } = compiled;
  let paths = 0;
  return {
    capacity,
    operationsPerPath: compiled.operationsPerPath,
    useSecondaries(shocks, count) {
      compiled.setPaths(tables.shocks, shocks, count);
      paths = count;
    },
    projectionFrom: (state) => () => {
      for (let i = 0; i < state.length; i++) compiled.setShared(tables.state[i], state[i]);
      compiled.run(paths);
      return compiled.getPaths(tables.value, paths);
    },
  };
}
