import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from './compile.ts';
import { anyModels, expectedOf, number, OPERATIONS, resultsOf } from './testing/random-models.ts';

/** Runs a function of one input column on each value. */
function map(backend, values, formula) {
  const kernel = compile({ backend, capacity: values.length }, (k) => {
    const [x, y] = [k.input(), k.output()];
    y.set([], formula(x.at(), k));
    return { x, y };
  });
  kernel.setPaths(kernel.tables.x, values, values.length);
  kernel.run(values.length);
  return [...kernel.getPaths(kernel.tables.y, values.length)];
}

describe.each(['wasm', 'js'])('%s', (backend) => {
  test('a random expression has the bits of plain arithmetic', () => {
    const step = fc.tuple(fc.constantFrom(...OPERATIONS), fc.nat(), fc.nat(), fc.nat());
    const evaluate = (steps, side, values) => {
      for (const [operation, ...picks] of steps)
        values.push(operation[side](...picks.map((i) => values[i % values.length])));
      return values.at(-1);
    };
    fc.assert(
      fc.property(
        fc.array(step, { minLength: 1 }),
        fc.array(number, { minLength: 1, maxLength: 20 }),
        number,
        (steps, xs, c) => {
          const got = map(backend, xs, (x, k) => evaluate(steps, 0, [x, k.constant(c), k.constants([c]).at(0)]));
          expect(got).toEqual(xs.map((x) => evaluate(steps, 1, [x, c, c])));
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('random models with loops, tables and variables have the bits of plain arithmetic', () => {
    fc.assert(
      fc.property(anyModels(2), (models) => {
        expect(resultsOf(backend, models)).toEqual(expectedOf(models));
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  test('loops nest, take their ends from a list, and may be empty', () => {
    const got = map(backend, [1, 2, 3], (x, k) => {
      const weights = k.constants([1, 2, 3, 10, 20, 30, 100, 200, 300], [3, 3]);
      return k.sum(0, 3, (row) => k.sum(0, k.lookup([3, 0, 2], row), (column) => x.mul(weights.at(row, column))));
    });
    expect(got).toEqual([306, 612, 918]);
  });

  test('a variable carries its value round a loop, and what was read from it stays as it was', () => {
    const fibonacci = map(backend, [1, 2], (x, k) => {
      const [previous, current] = [k.variable(0), k.variable(x)];
      k.loop(0, 9, () => {
        const before = current.get();
        current.increase(previous.get());
        previous.set(before);
      });
      return current.get();
    });
    expect(fibonacci).toEqual([55, 110]);
  });

  test('arrays start at zero on every path, and can be walked backwards', () => {
    const xs = Array.from({ length: 19 }, (_, i) => i);
    const got = map(backend, xs, (x, k) => {
      const digits = k.array(3);
      k.loop(0, 3, (i) =>
        digits.set(
          i,
          digits
            .at(i)
            .add(x)
            .add(k.constants([1, 2, 3]).at(i)),
        ),
      );
      const total = k.variable();
      k.loop(0, 3, (i) =>
        total.set(
          total
            .get()
            .mul(100)
            .add(digits.at(i.times(-1).plus(2))),
        ),
      );
      return total.get();
    });
    expect(got).toEqual(xs.map((x) => (x + 3) * 10_000 + (x + 2) * 100 + x + 1));
  });

  test("one kernel's output feeds another's input, and a second run starts afresh", () => {
    const build = () =>
      compile({ backend, capacity: 10 }, (k) => {
        const tables = { scale: k.shared(), x: k.input(2), y: k.output(2) };
        k.loop(0, 2, (i) => tables.y.set(i, tables.y.at(i).add(tables.x.at(i).mul(tables.scale.at()))));
        return tables;
      });
    const [first, second] = [build(), build()];
    const values = Array.from({ length: 20 }, (_, i) => i);
    first.setShared(first.tables.scale, [2]);
    first.setPaths(first.tables.x, values, 10);
    first.run(10);
    first.run(10);
    second.setShared(second.tables.scale, [5]);
    second.copyPaths(second.tables.x, first, first.tables.y, 10);
    second.run(10);
    expect([...second.getPaths(second.tables.y, 10)]).toEqual(values.map((x) => 10 * x));
    expect(() => second.run(11)).toThrow('holds 10 paths');
    expect(() => second.getPaths(first.tables.y, 1)).toThrow('another kernel');
  });
});

test.each([
  ['a subscript that can leave its table', (_x, k) => k.sum(0, 4, (i) => k.shared(3).at(i)), 'from 0 to 3'],
  ['a fractional subscript', (_x, k) => k.shared(3).at(0.5), 'whole number'],
  ['an operator on a path value', (x) => x + 1, 'in place of operators'],
  ['a table of negative size', (_x, k) => k.array(-8), 'whole numbers from 0'],
  ['a loop too long for its counter', (x, k) => k.sum(0, 2 ** 32 + 1, () => x), 'may count as far as'],
  ['a comparison used as a number', (x) => x.add(x.lt(1)), 'not a number'],
  ['a number used as a comparison', (x) => x.lt(1).and(x), 'joins two comparisons'],
  ['a missing operand', (x) => x.add(undefined), 'expected a number'],
  [
    'a value that escapes its loop',
    (x, k) => {
      let inner;
      k.loop(0, 2, (i) => {
        inner = k.shared(2).at(i);
      });
      return x.add(inner);
    },
    'outside the loop',
  ],
])('%s is refused while tracing', (_what, formula, message) => {
  expect(() => map('wasm', [1], formula)).toThrow(message);
});
