import { exp } from '@tailgrid/numerics';
import fc from 'fast-check';
import { compile } from '../compile.ts';

/** Each operation, traced and in plain JavaScript. */
export const OPERATIONS = [
  [(a, b) => a.add(b), (a, b) => a + b],
  [(a, b) => a.sub(b), (a, b) => a - b],
  [(a, b) => a.mul(b), (a, b) => a * b],
  [(a, b) => a.div(b), (a, b) => a / b],
  [(a, b) => a.min(b), (a, b) => (a > b ? [b] : [a])[0]],
  [(a, b) => a.max(b), (a, b) => (b > a ? [b] : [a])[0]],
  [(a) => a.neg(), (a) => -a],
  [(a) => a.abs(), Math.abs],
  [(a) => a.sqrt(), Math.sqrt],
  [(a) => a.exp(), exp],
  [(a) => a.complement().reciprocal(), (a) => 1 / (1 - a)],
  [(a, b, c) => a.lt(b).select(c, a), (a, b, c) => (a < b ? c : a)],
  [(a, b, c) => a.ge(b).and(b.gt(c).not()).select(a, c), (a, b, c) => (a >= b && !(b > c) ? a : c)],
  [(a, b, c) => a.le(b).or(c.lt(0)).select(1, b), (a, b, c) => (a <= b || c < 0 ? 1 : b)],
];

export const number = fc.oneof(
  fc.double(),
  fc.integer({ min: -4000, max: 4000 }).map((i) => i / 1000),
  fc.constantFrom(0, -0, Number.NaN, Infinity, -Infinity, 709.9, -745),
);

/** The length of every table. */
const CELLS = 4;
const ENDS = [3, 0, 4, 1];

const picks = fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99));
const operation = fc.record({ kind: fc.constant('apply'), operation: fc.nat(OPERATIONS.length - 1), picks });
const access = fc.record({ kind: fc.constantFrom('shared', 'load', 'store', 'get', 'set'), picks });
const stepsAt = (depth) =>
  fc.array(
    fc.oneof(
      { arbitrary: operation, weight: 4 },
      { arbitrary: access, weight: 4 },
      ...(depth < 2
        ? [{ arbitrary: fc.record({ kind: fc.constant('loop'), picks, body: stepsAt(depth + 1) }), weight: 2 }]
        : []),
    ),
    { minLength: 2, maxLength: 9 },
  );
const moderate = fc.integer({ min: -4000, max: 4000 }).map((i) => i / 1000);
const mostlyModerate = fc.oneof({ arbitrary: moderate, weight: 3 }, number);

/** So many models, to be traced into one kernel, and what they are fed. */
export const anyModels = (count) =>
  fc.noBias(
    fc.record({
      models: fc.array(stepsAt(0), { minLength: count, maxLength: count }),
      xs: fc.array(mostlyModerate, { minLength: 1, maxLength: 40, size: 'max' }),
      shared: fc.array(mostlyModerate, { minLength: CELLS, maxLength: CELLS }),
      constant: mostlyModerate,
    }),
  );

/** Follows a model's steps in a world: a kernel, or plain numbers. Returns its last value, and all that it stored. */
function follow(model, world, first) {
  const [array, variables] = [world.array(), first.map(world.variable)];
  const run = (steps, values, counters) => {
    for (const { kind, picks, operation, body } of steps) {
      const operands = picks.map((pick) => values.at(-1 - (pick % values.length)));
      const [subscript, variable] = [counters[picks[1] % counters.length], variables[picks[1] % variables.length]];
      if (kind === 'apply') values.push(OPERATIONS[operation][world.side](...operands));
      if (kind === 'shared') values.push(world.shared(subscript));
      if (kind === 'load') values.push(array.at(subscript));
      if (kind === 'get') values.push(variable.get());
      if (kind === 'store') array.set(subscript, operands[0]);
      if (kind === 'set') variable.set(operands[0]);
      if (kind !== 'loop') continue;
      world.loop(picks[0] % 2, picks[2] % 2 ? world.lookup(subscript) : CELLS, (counter) => {
        const last = run(body, [...values], [...counters, counter]);
        variable.set(OPERATIONS[0][world.side](variable.get(), last));
      });
    }
    return values.at(-1);
  };
  const last = run(model, [...first], [2]);
  return [last, ...variables.map((variable) => variable.get()), ...ENDS.map((_, cell) => array.at(cell))];
}

export function resultsOf(backend, { models, xs, shared, constant }) {
  const kernel = compile({ backend, capacity: xs.length }, (k) => {
    const [x, table] = [k.input(), k.shared(CELLS)];
    const world = {
      side: 0,
      array: () => k.array(CELLS),
      variable: (initial) => k.variable(initial),
      shared: (subscript) => table.at(subscript),
      lookup: (subscript) => k.lookup(ENDS, subscript),
      loop: (from, to, body) => k.loop(from, to, body),
    };
    const results = models.flatMap((model) => follow(model, world, [x.at(), k.constant(constant)]));
    const output = k.output(results.length);
    for (const [i, result] of results.entries()) output.set(i, result);
    return { x, table, output };
  });
  kernel.setPaths(kernel.tables.x, xs, xs.length);
  kernel.setShared(kernel.tables.table, shared);
  kernel.run(xs.length);
  return [...kernel.getPaths(kernel.tables.output, xs.length)];
}

export function expectedOf({ models, xs, shared, constant }) {
  const world = {
    side: 1,
    array(cells = new Array(CELLS).fill(0)) {
      return { at: (cell) => cells[cell], set: (cell, value) => cells.fill(value, cell, cell + 1) };
    },
    variable(initial) {
      const held = [initial];
      return { get: () => held[0], set: (value) => held.fill(value) };
    },
    shared: (subscript) => shared[subscript],
    lookup: (subscript) => ENDS[subscript],
    loop(from, to, body) {
      for (let counter = from; counter < to; counter++) body(counter);
    },
  };
  return xs.flatMap((x) => models.flatMap((model) => follow(model, world, [x, constant])));
}
