import { expect, test } from 'vitest';
import { mean } from './moments.ts';
import { fillNormals, normalOfWord, philox } from './philox.ts';
import { Sobol } from './sobol.ts';

const normals = (stream, path = 0, count = 100_000) => {
  const out = new Float64Array(count);
  fillNormals({ seed: 0, purpose: 0, owner: 0, ...stream }, path, count, out);
  return out;
};

test.each([
  [
    [0, 0, 0, 0],
    [0, 0],
    [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8],
  ],
  [
    [-1, -1, -1, -1],
    [-1, -1],
    [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd],
  ],
  [
    [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
    [0xa4093822, 0x299f31d0],
    [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1],
  ],
])("Philox gives Random123's known answer for counter %j", (counter, key, expected) => {
  const words = Int32Array.from(counter);
  philox(words, key[0], key[1]);
  expect([...words].map((word) => word >>> 0)).toEqual(expected);
});

test('the words 0 and 2^32 - 1 give finite, moderate normals', () => {
  expect(normalOfWord(0)).toBeCloseTo(-6.3379577545537895, 12);
  expect(normalOfWord(2 ** 32 - 1)).toBe(-normalOfWord(0));
});

test('draws have the moments of a standard normal', () => {
  const draws = normals({});
  const moment = (power) => mean(draws.map((x) => x ** power));
  const error = 4 / Math.sqrt(draws.length);
  expect(Math.abs(moment(1))).toBeLessThan(error);
  expect(Math.abs(moment(2) - 1)).toBeLessThan(error * Math.sqrt(2));
  expect(Math.abs(moment(4) - 3)).toBeLessThan(error * Math.sqrt(96));
});

test.each([[{ seed: 1 }], [{ seed: 2 ** 32 }], [{ purpose: 1 }], [{ owner: 1 }], [{}, 1]])(
  'the stream %j, path %s, is uncorrelated with its neighbour',
  (stream, path = 0) => {
    const [first, second] = [normals({}), normals(stream, path)];
    expect(Math.abs(mean(first.map((x, i) => x * second[i])))).toBeLessThan(4 / Math.sqrt(first.length));
  },
);

test("the Sobol sequence is SciPy's", () => {
  expect(new Sobol(32).wordsAt(1000).map((word) => word / 2 ** 22)).toEqual([
    225, 99, 531, 693, 287, 929, 47, 921, 513, 71, 87, 261, 165, 393, 147, 379, 737, 353, 1015, 743, 535, 563, 973, 553,
    597, 929, 41, 1003, 61, 349, 151, 149,
  ]);
});

test('scrambling moves the points, yet keeps one in each cell', () => {
  const pointsOf = (seed) => {
    const sobol = new Sobol(5, { seed, purpose: 0, owner: 0 });
    return Array.from({ length: 256 }, (_, i) => sobol.wordsAt(i));
  };
  const points = pointsOf(1);
  expect(points).not.toEqual(pointsOf(2));
  for (let axis = 0; axis < 5; axis++) expect(new Set(points.map((point) => point[axis] >>> 24)).size).toBe(256);
  expect(new Set(points.map(([x, y]) => `${x >>> 28} ${y >>> 28}`)).size).toBe(256);
});
