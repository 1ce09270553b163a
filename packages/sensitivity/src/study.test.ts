import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mean, sum } from '@tailgrid/numerics';
import { csvOf, pageOf } from '@tailgrid/report';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { range, varianceOf } from './columns.ts';
import { ksgTerms } from './information/neighbours.ts';
import { thresholdOf } from './information/threshold.ts';
import { analysed, normals, rowsOf, study, submissionOf, sweepOf } from './testing/formulas.ts';
import { nearestOthers } from './variance/nearest.ts';

const folder = mkdtempSync(join(tmpdir(), 'tailgrid-sensitivity-'));
afterAll(() => rmSync(folder, { recursive: true }));

const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const random = (points, others = {}) => ({ design: { name: 'random', points, ...others } });
const linear = (weights, laws, others = {}) => sweepOf({ formula: 'linear', weights }, laws, others);
const [UNIT, TWO] = [{ uniform: [0, 1] }, { values: [0, 1] }];
const [a, b, c] = [1, 2, 3].map((seed) => normals(200, seed));

describe('a grid', () => {
  test('gives the exact indices of its points', async () => {
    // The product of a in {0, 2} and b in {1, 2, 3} has a variance of 16/3: 4 from a, 2/3 from b and 2/3 from both.
    const sweep = sweepOf({ formula: 'product' }, [{ values: [0, 2] }, { uniform: [1, 3], steps: 3 }, TWO]);
    const { values, interactions, points } = await analysed({ sweep, methods: ['sobol', 'shapley'] });
    expect(values('sobol-first')).toEqual(near([3 / 4, 1 / 8, 0]));
    expect(values('sobol-total')).toEqual(near([7 / 8, 1 / 4, 0]));
    expect(values('shapley')).toEqual(near([13 / 16, 3 / 16, 0]));
    expect(interactions.map(({ value }) => value)).toEqual(near([1 / 8, 0, 0]));
    expect(points.outputs[0].values).toEqual([0, 0, 0, 0, 0, 0, 2, 2, 4, 4, 6, 6]);
  });

  test('has Shapley effects that sum to 1, each between the first-order index and the total', async () => {
    const levels = fc.uniqueArray(fc.integer({ min: 1, max: 30 }), { minLength: 2, maxLength: 3 });
    const check = async (laws) => {
      const sweep = sweepOf(
        { formula: 'twoModes' },
        laws.map((values) => ({ values })),
      );
      const { values } = await analysed({ sweep, methods: ['sobol', 'shapley'] });
      expect(sum(values('shapley'))).toBeCloseTo(1, 12);
      for (const [i, effect] of values('shapley').entries()) {
        expect(effect).toBeGreaterThan(values('sobol-first')[i] - 1e-12);
        expect(effect).toBeLessThan(values('sobol-total')[i] + 1e-12);
      }
    };
    await fc.assert(fc.asyncProperty(fc.tuple(levels, levels, levels), check), { seed: 1, numRuns: 10 });
  });

  test('gives every point of a replicate the same random numbers, and errors from the replicates', async () => {
    const sweep = sweepOf({ formula: 'linear', weights: [1, 1], noise: 1, seed: 5 }, [{ values: [1, 3] }, TWO], {
      replicates: 2,
    });
    const { points, standardErrors, centred, indices } = await analysed({
      sweep,
      methods: ['sobol'],
      centre: { input: 'x1', at: 0 },
    });
    const [first, second] = [5, 6].map((seed) => normals(1, seed)[0]);
    const [slope, error] = [1 + (first + second) / 2, Math.abs(first - second) / 2];
    expect(points.outputs[0].values).toEqual(near([slope, slope + 1, 3 * slope, 3 * slope + 1]));
    expect(standardErrors[0].values).toEqual(near([error, error, 3 * error, 3 * error]));
    expect(centred.map(({ change }) => change)).toEqual(near([0, 1, 0, 1]));
    expect(centred.map(({ changeStandardError }) => changeStandardError)).toEqual(near([0, 0, 0, 0]));
    expect(indices('sobol-first')[0].high).toBeGreaterThan(indices('sobol-first')[0].value);
    expect([indices('sobol-first')[0].high, indices('sobol-first')[1].low]).toEqual([1, 0]);
  });

  test('names each index first, whatever its rank, for a comparison of two runs', async () => {
    const { presentation } = await analysed({ sweep: linear([1, 2], [TWO, TWO]), methods: ['shapley'] });
    const firstFields = presentation().figures.indices.map((index) => Object.values(index)[0]);
    expect(firstFields).toEqual(['shapley of x1 on y', 'shapley of x0 on y']);
  });

  test('is centred on one point, or within each value of the other inputs', async () => {
    const sweep = linear([1, 10], [{ values: [1, 3] }, TWO]);
    const changes = async (others) =>
      (await analysed({ sweep, centre: { input: 'x0', at: 2, ...others } })).centred.map(({ change }) => change);
    expect(await changes({})).toEqual([-1, 1, -1, 1]);
    expect(await changes({ holding: [{ input: 'x1', at: 0 }] })).toEqual([-1, 9, 1, 11]);
  });

  test('gives the relative change from each value to each other', async () => {
    const { presentation } = await analysed({
      sweep: linear([3], [{ values: [1, 4] }]),
      centre: { input: 'x0', at: 2 },
    });
    const { rows } = presentation()
      .tables()
      .find(({ name }) => name === 'from-to');
    expect(rows.map((row) => row.at(-1))).toEqual(near([0, 3, -0.75, 0]));
  });

  test('takes cases, text and cells of tables, and passes on the warnings of its runs', async () => {
    const cases = [2, 13].map((x) => ({ label: `at ${x}`, set: [`x[0]=${x}`], coordinates: { axis: -x } }));
    const sweep = {
      run: { study: 'formula', formula: 'g', x: [0, 3], weights: [1, 1] },
      inputs: [
        { name: 'regime', cases },
        { setting: 'formula', values: ['linear', 'product'] },
      ],
    };
    const output = [{ name: 'twice', table: 'multiples', row: { by: 2 }, column: 'y' }, 'parts[0].one'];
    const { presentation, warnings } = await analysed({ sweep, output });
    const table = presentation()
      .tables()
      .find(({ name }) => name === 'points');
    expect(table.rows).toEqual([
      [-2, 'linear', 10, 1],
      [-2, 'product', 12, 1],
      [-13, 'linear', 32, 1],
      [-13, 'product', 78, 1],
    ]);
    expect(warnings).toEqual([
      'parts[0].one is 1 at every point, so it has no sensitivity to measure.',
      'In 2 of the 4 formula runs, first with regime = at 13, formula = linear: 13 is large.',
    ]);
  });

  test('reports a late failed check, however many runs gave another warning before it', async () => {
    const sweep = linear([1], [{ uniform: [19, 99], steps: 9 }]);
    expect((await analysed({ sweep })).warnings).toEqual([
      'In 9 of the 9 formula runs, first with x0 = 19: 19 is large.',
      'In 1 of the 9 formula runs, with x0 = 99: A check failed.',
    ]);
  });

  test('takes percentages as numbers, not as categories', async () => {
    const sweep = linear([200], [{ values: ['2%', 0.04, '6%'] }]);
    const { points, regressions } = await analysed({ sweep, methods: ['regression'] });
    expect(points.inputs[0]).toMatchObject({ values: [0.02, 0.04, 0.06], labels: [] });
    expect(regressions[0].terms.map(({ coefficient }) => coefficient)).toEqual(near([0, 200]));
  });

  test('warns of a seed that has no effect, and of replicates that agree', async () => {
    const sweep = linear([1], [TWO], { replicates: 2 });
    expect((await submissionOf({ sweep, seed: 7 })).warnings).toEqual([expect.stringContaining('seed: has no effect')]);
    expect((await submissionOf({ sweep: linear([1], [TWO], random(9)), seed: 7 })).warnings).toEqual([]);
    expect((await analysed({ sweep })).warnings).toEqual([expect.stringContaining('The seed does not move y')]);
  });
});

describe('each run gets the request that its run file would give', () => {
  const pointsOf = async (inputs, others) => {
    const run = { study: 'formula', formula: 'linear', weights: [1], x: [0] };
    const { points, request } = await analysed({ sweep: { run, inputs, ...others } });
    return { inputs: points.inputs.map(({ values }) => values), y: points.outputs[0].values, sweep: request.sweep };
  };

  test('where a reader transforms a setting, which is then read once for each value', async () => {
    const { inputs, y, sweep } = await pointsOf(
      [
        { setting: 'x[0]', ...UNIT },
        { setting: 'root', values: [2, 3] },
      ],
      random(30),
    );
    expect(y).toEqual(inputs[0].map((x, i) => x + inputs[1][i] ** 2));
    expect([sweep.variants.length, sweep.inputs.map(({ fields }) => fields)]).toEqual([2, [['x.0'], []]]);
  });

  test('where a setting is copied as it stands at some points only', async () => {
    const { y } = await pointsOf([
      { setting: 'x[0]', values: [0, 2] },
      { setting: 'kinked', values: [0, 5] },
    ]);
    expect(y).toEqual([0, 5, 2, 12]);
  });

  test('where a transformed setting happens to equal its value at both ends', async () => {
    expect((await pointsOf([{ setting: 'root', values: [0, 0.5, 1] }])).y).toEqual([0, 0.25, 1]);
  });
});

describe('a random design', () => {
  test.each([[{}], [{ subsets: 'sampled' }]])(
    'gives an unused input exactly 0, and effects that sum to 1: %o',
    async (options) => {
      const { values } = await analysed({
        sweep: linear([1, 0, 2], [UNIT, UNIT, UNIT], random(40, options)),
        methods: ['sobol', 'shapley'],
      });
      expect([values('sobol-first')[1], values('sobol-total')[1], values('shapley')[1]]).toEqual(near([0, 0, 0], 14));
      expect(sum(values('shapley'))).toBeCloseTo(1, 12);
    },
  );

  test('gives 1e9 + x the indices of x', async () => {
    const indicesAt = async (offset) => {
      const sweep = sweepOf({ formula: 'linear', weights: [1, 2], kinked: offset }, [UNIT, UNIT], random(100));
      const { values } = await analysed({ sweep, methods: ['sobol', 'regression'] });
      return ['sobol-first', 'sobol-total', 'regression'].flatMap(values);
    };
    expect(await indicesAt(1e9)).toEqual(near(await indicesAt(0), 5));
  });

  test('warns that few points give intervals that are too narrow', async () => {
    const { warnings } = await analysed({ sweep: linear([1], [UNIT], random(20)), methods: ['sobol'] });
    expect(warnings).toEqual([expect.stringContaining('from 20 random points are rough')]);
  });

  test('draws each law', async () => {
    const laws = [{ logUniform: [1, 100] }, { normal: { mean: 5, sd: 2 } }, { values: [1, 2, 6] }];
    const { points } = await analysed({ sweep: linear([1], laws, random(1000)) });
    const moments = [
      [99 / Math.log(100), 25],
      [5, 2],
      [3, 2.2],
    ];
    for (const [i, [expected, sd]] of moments.entries())
      expect(Math.abs(mean(points.inputs[i].values) - expected)).toBeLessThan((4 * sd) / Math.sqrt(1000));
  });
});

describe('nearest neighbours', () => {
  const cloud = fc.tuple(fc.integer({ min: 6, max: 120 }), fc.nat(), fc.constantFrom(0, 1, 100));

  test('give the terms of a search through all pairs', () => {
    const check = ([count, seed, slope], k) => {
      const x = normals(count, seed).sort((p, q) => p - q);
      const y = normals(count, seed + 1).map((shock, i) => slope * x[i] + shock);
      const ys = Float64Array.from(y).sort();
      const harmonic = (n) => sum(range(n - 1).map((i) => 1 / (i + 1)));
      const expected = x.map((_, i) => {
        const radius = x.map((_, j) => Math.max(Math.abs(x[j] - x[i]), Math.abs(y[j] - y[i]))).sort((p, q) => p - q)[k];
        const [nx, ny] = [x, y].map((axis) => axis.filter((value) => Math.abs(value - axis[i]) < radius).length);
        return harmonic(k) + harmonic(count) - harmonic(nx) - harmonic(ny);
      });
      const partners = Int32Array.from(y, (value) => ys.indexOf(value));
      expect([...ksgTerms({ xs: Float64Array.from(x), ys, partners }, k)]).toEqual(near(expected));
    };
    fc.assert(fc.property(cloud, fc.integer({ min: 1, max: 5 }), check), { seed: 1, numRuns: 30 });
  });

  test('are found by the tree as by a search through all pairs', () => {
    const check = ([count, seed], dimensions) => {
      const axes = range(dimensions).map((axis) => normals(count, seed + axis));
      const distance = (i, j) => (i === j ? Infinity : sum(axes.map((axis) => (axis[i] - axis[j]) ** 2)));
      const nearest = (i) => range(count).reduce((best, j) => (distance(i, j) < distance(i, best) ? j : best));
      expect([...nearestOthers(axes)]).toEqual(range(count).map(nearest));
    };
    fc.assert(fc.property(cloud, fc.integer({ min: 1, max: 4 }), check), { seed: 1, numRuns: 20 });
  });

  test('measure the same after increasing transforms, in bands that add up', async () => {
    const y = a.map((x, i) => x + b[i]);
    const of = (x, y) =>
      analysed({ data: rowsOf({ x, y }), methods: ['ksg'], ksg: { permutations: 19 }, bands: [0.123, 0.9] });
    const [plain, bent] = [
      await of(a, y),
      await of(
        a.map(Math.exp),
        y.map((value) => 1e9 * value ** 3),
      ),
    ];
    expect(bent.indices('ksg')).toEqual(plain.indices('ksg'));
    expect(plain.local.map(({ to }) => to)).toEqual([0.123, 0.9, 1]);
    expect(sum(plain.local.map(({ value }) => value))).toBeCloseTo(plain.values('ksg')[0], 12);
  });

  test('a threshold is passed by at most one shuffle in twenty', () => {
    expect([18, 19, 199].map((count) => thresholdOf(range(count), 0.95))).toEqual([undefined, 18, 189]);
  });
});

describe('a table', () => {
  const kinds = c.map((value) => (value > 0 ? '<b>up</b>' : '=down'));
  const y = a.map((x, i) => 2 * x + (c[i] > 0 ? 3 : 0) + 1);

  test('is read from a file, with categories, and shown with its text kept as text', async () => {
    const lines = a.map(
      (x, i) => `row${i};${String(x).replace('.', ',')};${kinds[i]};${String(y[i]).replace('.', ',')}`,
    );
    writeFileSync(join(folder, 'sample.csv'), ['id;δ;kind;y', ...lines].join('\r\n'));
    const methods = ['sobol', 'shapley', 'ksg', 'regression'];
    const { regressions, presentation } = await analysed(
      { data: { file: 'sample.csv' }, categories: ['kind'], methods },
      folder,
    );
    expect(regressions[0].terms.slice(1).map(({ coefficient }) => Math.abs(coefficient))).toEqual(near([2, 3]));
    const [indices] = presentation().tables();
    expect(csvOf(indices)).toMatch(/^\ufeff?input,method,value,low,high,/);
    expect(indices.rows.map(([input]) => input)).toEqual(range(5).flatMap(() => ['δ', 'kind']));
    const page = await pageOf({ ...presentation().report(), title: '', footer: '' });
    expect(page).toContain('Observed copula of δ');
    expect(page).not.toMatch(/<b>up|NaN/);
  });

  test('takes no category for a neighbour of another', async () => {
    const [effects, x, unused] = [normals(25, 4), normals(1000, 5), normals(1000, 6)];
    const region = range(1000).map((row) => `r${row % 25}`);
    const effect = range(1000).map((row) => effects[row % 25]);
    const y = x.map((value, row) => value + effect[row]);
    const data = rowsOf({ region, x, unused, y });
    const { values, warnings } = await analysed({ data, categories: ['region'], methods: ['sobol'] });
    const share = varianceOf(effect) / (varianceOf(effect) + varianceOf(x));
    expect(values('sobol-total')).toEqual(near([share, 1 - share, 0], 1));
    expect(warnings).toEqual([]);
  });

  test('that is a full grid, in any order, has the exact indices of its points', async () => {
    // The product of p in {0, 2} and q in {1, 2, 3}, as on the grid above.
    const data = range(24)
      .map((i) => (7 * i) % 24)
      .map((i) => ({ p: 2 * (i % 2), q: 1 + (i % 3), r: Math.floor(i / 6), y: 2 * (i % 2) * (1 + (i % 3)) }));
    const { values, warnings } = await analysed({ data, methods: ['sobol', 'shapley'] });
    expect(values('sobol-first')).toEqual(near([3 / 4, 1 / 8, 0]));
    expect(values('sobol-total')).toEqual(near([7 / 8, 1 / 4, 0]));
    expect(values('shapley')).toEqual(near([13 / 16, 3 / 16, 0]));
    expect(warnings).toEqual([]);
  });

  test('has the held-out R² of refitting without each row', async () => {
    // Without each in turn, the line through the other two of (0, 0), (1, 2), (2, 1) misses by 3, 1.5 and 3.
    const { regressions } = await analysed({ data: rowsOf({ x: [0, 1, 2], y: [0, 2, 1] }), methods: ['regression'] });
    expect([regressions[0].r2, regressions[0].heldOutR2]).toEqual(near([0.25, 1 - 20.25 / 2]));
  });

  test('warns of dependent inputs, of noise, and of terms that repeat others', async () => {
    const data = rowsOf({ x: a, twice: a.map((x) => 2 * x), y: a.map((x, i) => x + b[i]) });
    const { warnings } = await analysed({ data, methods: ['sobol', 'regression'] });
    expect(warnings).toEqual([
      expect.stringContaining('x and twice have a rank correlation of 1.00'),
      expect.stringContaining('leaves out twice'),
      expect.stringMatching(/^[456]\d% of the variance of y is put down to no input/),
    ]);
  });
});

describe('refusals', () => {
  const data = rowsOf({ x: a, y: b });
  const grid = linear([1, 1], [TWO, TWO]);
  const correlated = (value, laws = [UNIT, UNIT]) => linear([1], laws, { ...random(50), correlation: value });
  const replaced = { name: 'both', cases: [1, 2].map((x) => ({ label: `at ${x}`, set: [`x=[${x}, ${x}]`] })) };
  const pair = (one, other, value) => ({ between: [`x${one}`, `x${other}`], value });

  test.each([
    [{}, 'needs either data'],
    [{ data: rowsOf({ x: a, y: a.map(() => 7) }), methods: ['sobol'] }, 'the output y is constant'],
    [{ data: rowsOf({ x: a.map(() => 7), y: a }) }, 'the input x is constant'],
    [
      {
        data: [
          { x: 1, y: 1 },
          { x: 'high', y: 2 },
        ],
      },
      /data\[1\]\.x: .*number/,
    ],
    [{ data: JSON.parse('[{"__proto__": 1, "y": 1}, {"__proto__": 2, "y": 2}]') }, '__proto__'],
    [{ data, output: 'z' }, /\bz\b/],
    [{ data, categories: ['w'] }, '"w" is not an input'],
    [{ data, methods: ['sobol'], ksg: { neighbours: 5 } }, 'ksg: is given, but ksg is not among the methods'],
    [{ data, methods: ['ksg'], ksg: { permutations: 5 } }, 'must be 0, or at least 19'],
    [{ data, methods: ['mine'], bands: [0.5] }, 'needs ksg or mice'],
    [{ data: data.slice(0, 10), methods: ['ksg'] }, 'ksg needs at least 20 points, and there are 10'],
    [
      { sweep: grid, centre: { input: 'x0', at: 2 } },
      'x0 runs from 0 to 1 where x1 = 0, and 2 would be an extrapolation',
    ],
    [{ sweep: linear([1], [UNIT]) }, 'sweep.inputs[0]: needs values, cases or steps on a grid'],
    [{ sweep: linear([1], [{ uniform: [1, 0] }], random(9)) }, 'the lower first'],
    [{ sweep: linear([1], [{ values: [1, 1] }]) }, 'lists 1 twice'],
    [{ sweep: linear([1], [TWO, { ...TWO, setting: 'x[0]' }]) }, 'two of them set x[0]'],
    [{ sweep: linear([1], [{ ...TWO, setting: 'nois' }]) }, 'did you mean noise'],
    [{ sweep: linear([1], [{ ...TWO, setting: 'idle' }]) }, 'changes nothing in the run'],
    [{ sweep: { ...grid, inputs: [...grid.inputs, replaced] } }, 'sweep.inputs[2]: changes nothing in the run'],
    [
      { sweep: linear([1], [{ setting: 'noise', normal: { mean: 1, sd: 1 } }], random(99)) },
      /x0 = -.*must be at least 0/,
    ],
    [{ sweep: linear([1], [{ setting: 'root', uniform: [2, 3] }], random(6000)) }, 'over 5000, the limit'],
    [{ sweep: linear([1], [{ setting: 'seed', values: [1, 2] }], { replicates: 2 }) }, 'an input that sets the seed'],
    [
      {
        sweep: linear(
          [1],
          range(9).map(() => UNIT),
          random(2000),
        ),
        methods: ['shapley'],
      },
      'takes 1024000 runs',
    ],
    [{ sweep: correlated([pair(0, 1, 0.5)]), methods: ['sobol'] }, 'must be independent; use shapley'],
    [{ sweep: correlated([pair(0, 1, 0.9), pair(0, 2, 0.9)], [UNIT, UNIT, UNIT]) }, 'positive definite'],
  ])('before any run, %#', async (settings, message) => {
    const refusal = await submissionOf(settings).catch((error) => error);
    expect([refusal.name, refusal.message]).toEqual([
      'InvalidInput',
      message instanceof RegExp ? expect.stringMatching(message) : expect.stringContaining(message),
    ]);
  });

  test.each([
    [{ sweep: linear([0], [TWO]), methods: ['sobol'] }, 'y is 0 at every point'],
    [
      { sweep: grid, output: 'z' },
      'the formula run with x0 = 0, x1 = 0: the result has no figure z, only y, parts[0].one',
    ],
    [{ sweep: grid, output: { table: 'multiples', column: 'y' } }, 'has 2 rows, and an output needs one'],
  ])('of what only a run can show, %#', async (settings, message) => {
    await expect(analysed(settings)).rejects.toThrow(message);
  });

  test('of a request that names no study to sweep', async () => {
    const request = study.request.decode((await submissionOf({ sweep: grid })).request);
    const other = study.request.encode({ ...request, sweep: { ...request.sweep, study: 'sensitivity' } });
    expect(() => study.request.decode(other)).toThrow('must be one of formula');
  });
});
