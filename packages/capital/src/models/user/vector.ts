import { type Backend, modelFault } from '@tailgrid/engine';
import { type StateKernel, stateKernel } from '../state-kernel.ts';
import type { State, VectorState, VectorValuation } from './api.ts';
import { capacityFor, kindOf, type Valuer } from './code.ts';
import type { ValuationSite } from './plain.ts';

/** Compiled code always ends, and runs outside the model's time limit, so its length has one instead. */
const MOST_OPERATIONS = 1e8;

/** An entry of a state. A list has a length, and a number has none. */
interface Entry {
  readonly key: string;
  readonly length?: number;
  readonly values: number[];
}

const shapeOf = (entries: readonly Entry[]): string =>
  entries.map(({ key, length }) => (length === undefined ? key : `${key}[${length}]`)).join(', ');

/** Traces a valuation and compiles it, once the first state has shown what shape they all have. */
export function vectorValuer<Start>(
  valuation: VectorValuation<Start>,
  site: ValuationSite<Start>,
  backend: Backend,
): Valuer<Start> {
  const { name, description, guard, where } = site;
  const capacity = capacityFor(description);
  let first: { readonly shape: string; readonly kernel: StateKernel } | undefined;

  const compiled = (entries: readonly Entry[], start: Start): StateKernel => {
    const shapes = entries.map(({ length }) => (length === undefined ? [] : [length]));
    const made = stateKernel({ backend, capacity, shapes, shocks: description.normals }, (tables, normals, kernel) => {
      const state = entries.map(({ key, length }, i) => [key, length === undefined ? tables[i].at() : tables[i]]);
      const here = (): string => where(start);
      return guard(() => {
        const value = valuation.project(Object.fromEntries(state) as VectorState<State>, normals, kernel);
        if (value?.constructor !== kernel.constant(0).constructor)
          throw modelFault(name, `returned ${kindOf(value)} from project, not a Vec, ${here()}`);
        // Used inside the guard, so that a value which has escaped from a loop is laid at the model's door.
        return kernel.variable(value).get();
      }, here);
    });
    if (made.operationsPerPath <= MOST_OPERATIONS) return made;
    throw modelFault(
      name,
      `takes ${made.operationsPerPath} operations a projection, and the limit is ${MOST_OPERATIONS}`,
    );
  };

  return {
    capacity,
    useSecondaries(shocks, count) {
      if (!first) throw new Error('a start must be prepared before any secondaries are held');
      first.kernel.useSecondaries(shocks, count);
    },
    prepare(start) {
      const here = (): string => where(start);
      const entries = guard(() => entriesOf(valuation.prepare(start), name, here), here);
      const shape = shapeOf(entries);
      first ??= { shape, kernel: compiled(entries, start) };
      if (shape !== first.shape)
        throw modelFault(name, `prepared {${shape}} ${here()}, and {${first.shape}} before; the shape must not change`);
      return first.kernel.projectionFrom(entries.map(({ values }) => values));
    },
  };
}

/** A copy, since a model may fill the same list for every start. NaN is refused here, as `max` and `select` could hide it. */
function entriesOf(state: State, name: string, where: () => string): Entry[] {
  if (kindOf(state) !== 'an object')
    throw modelFault(name, `returned ${kindOf(state)} from prepare, not an object, ${where()}`);
  return Object.keys(state)
    .sort()
    .map((key) => {
      const given = state[key];
      const isList = kindOf(given) === 'a list';
      const values = (isList ? Array.from(given as ArrayLike<number>) : [given]) as number[];
      const bad = values.findIndex((value) => typeof value !== 'number' || Number.isNaN(value));
      if (bad < 0) return { key, length: isList ? values.length : undefined, values };
      throw modelFault(name, `prepared ${kindOf(values[bad])} as ${key}${isList ? `[${bad}]` : ''}, ${where()}`);
    });
}
