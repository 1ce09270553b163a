import { mean, sum } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { normalPoints } from '../testing/samples.ts';
import {
  allPairsImportance,
  explainModel,
  explanationFields,
  Interactions,
  lime,
  localEffects,
  partialDependence,
  shap,
  shuffledImportance,
} from './index.ts';
import { pairLocalEffects } from './pair-effects.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };
const close = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));
const lattice = (xs, ys) => xs.flatMap((x) => ys.map((y) => [x, y]));
const product = { predict: ([x, y]) => x * y };
const additive = { predict: ([x, y, z]) => x ** 3 + Math.sin(y) - 2 * z };
const anyPoint = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 });
const anyRows = fc.array(anyPoint, { minLength: 2, maxLength: 12 });

test('the partial dependence of a product is one input times the mean of the other', () => {
  expect(partialDependence(product, lattice([1, 2], [3, 5]), [0], [[0], [10]])).toEqual([0, 40]);
});

describe('accumulated local effects', () => {
  test('follow the data where inputs move together, and partial dependence does not', () => {
    const rows = [0, 1, 2, 3, 4].map((x) => [x, x]);
    // The bins change by the mean of y in them, 0.5, 2, 3 and 4; the first holds two rows.
    const centre = (2 * 0.25 + 1.5 + 4 + 7.5) / 5;
    const { values } = localEffects(product, rows, 0, [0, 1, 2, 3, 4]);
    expect(values).toEqual(close([0, 0.5, 2.5, 5.5, 9.5].map((value) => value - centre)));
  });

  test('have a band as wide as the standard error of a mean', () => {
    const rows = normalPoints(400, 1, 3).map(([y], i) => [i % 2, y]);
    const { lows, highs, values } = localEffects(product, rows, 0, [0, 1], { resamples: 1000, stream });
    expect((highs[1] - lows[1]) / (1.96 / Math.sqrt(400))).toBeCloseTo(1, 0.5);
    expect(values[1]).toBeGreaterThan(lows[1]);
    expect(values[1]).toBeLessThan(highs[1]);
  });

  test('of a pair are the centred product, whatever each input does alone', () => {
    const model = { predict: ([x, y]) => x * y + x ** 3 - 7 * y };
    const edges = [
      [0, 1, 2],
      [0, 2, 4, 6],
    ];
    const { values } = pairLocalEffects(model, lattice([0.5, 1.5], [1, 3, 5]), [0, 1], edges);
    expect(values).toEqual(close(lattice(...edges).map(([x, y]) => (x - 1) * (y - 3))));
  });

  test('of a pair fill an empty cell from its neighbours', () => {
    const { values } = pairLocalEffects(
      product,
      [
        [0.5, 0.5],
        [1.5, 1.5],
      ],
      [0, 1],
      [
        [0, 1, 2],
        [0, 1, 2],
      ],
    );
    expect(values[0] - values[2] - values[6] + values[8]).toBeCloseTo(4, 12);
  });

  test('refuse a row outside the edges', () => {
    expect(() => localEffects(product, [[3, 1]], 0, [0, 1])).toThrow('3 is outside the bins');
  });
});

test('shuffling an input of a plane adds twice its share of the variance', () => {
  const points = lattice([-1, 1], [...new Array(200).keys()]);
  const model = { predict: ([x]) => 3 * x };
  const exact = { points, values: points.map(model.predict) };
  expect(allPairsImportance(model, exact, 0)).toEqual({ increase: 18, ratio: undefined });
  expect(shuffledImportance(model, exact, 1, { repeats: 2, stream }).increase).toBe(0);
  // Each of 4,000 draws adds 0 or 36.
  const { increase } = shuffledImportance(model, exact, 0, { repeats: 10, stream });
  expect(Math.abs(increase - 18)).toBeLessThan((4 * 18) / Math.sqrt(4000));
  expect(allPairsImportance(model, { points, values: exact.values.map((y) => y + 2) }, 0).ratio).toBe(22 / 4);
});

test('H is 0 for an additive model, and 1 for a product of centred inputs', () => {
  const check = (rows) => {
    const interactions = new Interactions(additive, rows);
    expect([interactions.ofPair(0, 1), interactions.withOthers(2)]).toEqual(close([0, 0], 15));
  };
  fc.assert(fc.property(anyRows, check), { seed: 1 });
  const interactions = new Interactions(product, lattice([-1, 1], [-2, 2]));
  expect([interactions.ofPair(0, 1), interactions.withOthers(0)]).toEqual([1, 1]);
});

test('LIME finds the slopes of a plane, even at the edge of the domain, and none for an input that is held', () => {
  const domain = [
    { low: 1, high: 9 },
    { low: 0, high: 9 },
    { low: 5, high: 5 },
  ];
  const options = { draws: 200, deviations: [0.1, 2, 1], domain, stream };
  const { slopes, r2 } = lime({ predict: ([x, y, z]) => (x < 1 ? Number.NaN : 2 * x - 3 * y + z) }, [1, 4, 5], options);
  expect([...slopes, r2]).toEqual([...close([2, -3]), undefined, expect.closeTo(1, 12)]);
  expect(lime({ predict: () => 7 }, [1, 4, 5], options).r2).toBeUndefined();
});

describe('SHAP', () => {
  test('values and the base sum to the prediction', () => {
    const model = { predict: ([x, y, z]) => x * y * z + Math.max(x, z) };
    const check = (rows, point) => {
      const { base, values } = shap(model, rows, point, stream);
      expect(base).toBeCloseTo(mean(rows.map(model.predict)), 10);
      expect(base + sum(values)).toBeCloseTo(model.predict(point), 10);
    };
    fc.assert(fc.property(anyRows, anyPoint, check), { seed: 1 });
  });

  test('of many inputs is sampled, sums all the same, and is within its errors of the exact values', () => {
    const model = { predict: (x) => x[0] * x[1] * x[2] + x[3] };
    const [point, rows] = [new Array(12).fill(2), normalPoints(40, 12, 5)];
    const exact = shap(
      model,
      rows.map((row) => row.slice(0, 4)),
      point.slice(0, 4),
      stream,
    );
    const { base, values, standardErrors } = shap(model, rows, point, stream);
    expect(exact.standardErrors).toBeUndefined();
    expect(base + sum(values)).toBeCloseTo(model.predict(point), 12);
    expect(values.slice(3)).toEqual(close([exact.values[3], ...new Array(8).fill(0)]));
    for (const input of [0, 1, 2]) {
      expect(standardErrors[input]).toBeLessThan(0.05 * exact.values[input]);
      expect(Math.abs(values[input] - exact.values[input])).toBeLessThan(4 * standardErrors[input]);
    }
  });
});

describe('all the methods at once', () => {
  const explain = (model, population, settings) =>
    explainModel(
      { model, inputs: ['a', 'b', 'c'], population, points: [{ id: 'p', point: [0, 1, 2] }], sizes: 'value' },
      explanationFields.parse({ pairRows: 20, limeDraws: 100, gridPoints: 4, resamples: 40, ...settings }),
      stream,
    );

  test('give curves and interactions to the leading inputs only', () => {
    const model = { predict: ([a, b, c]) => 0.01 * a + b * c };
    const { rows, importances, effects, pairs } = explain(model, normalPoints(80, 3, 1), {
      rows: 50,
      leadingInputs: 2,
    });
    expect([rows, importances.length, effects.map(({ input }) => input)]).toEqual([50, 3, ['b', 'c']]);
    expect(pairs).toMatchObject([{ first: 'b', second: 'c', partialDependence: { values: { length: 16 } } }]);
  });

  test('give a pair no more cells than its rows can fill', () => {
    const { pairs } = explain(product, normalPoints(60, 3, 1), { gridPoints: 20 });
    expect(pairs[0].localEffects).toMatchObject({ first: { length: 6 }, second: { length: 6 } });
  });

  test('give finite figures on any rows, constant inputs and all', () => {
    const check = (rows) =>
      JSON.stringify(explain(product, rows), (_, value) => {
        if (typeof value === 'number') expect(Number.isFinite(value)).toBe(true);
        return value;
      }).length > 0;
    fc.assert(fc.property(anyRows, check), {
      seed: 1,
      numRuns: 15,
      examples: [
        [
          [
            [1, 1, 2],
            [1, 1, 2],
          ],
        ],
      ],
    });
  });

  test('refuse a model that gives no number, and say where', () => {
    expect(() =>
      explain({ predict: ([a]) => 1 / a }, [
        [1, 1, 1],
        [0, 2, 3],
      ]),
    ).toThrow('Infinity at (0, 2, 3)');
  });
});
