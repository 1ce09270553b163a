import { mean, normalCdf, sum, weightedSum } from '@tailgrid/numerics';
import { gaussHermite, gaussLegendre } from '@tailgrid/numerics/quadrature';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { caseIn } from '../../../test/support/reference.ts';
import { withoutShared } from '../../../test/support/shared.ts';
import { clayton, gaussianPairs, gumbel, twoModePairs } from '../../learning/src/testing/copulas.ts';
import { groupsBy, range } from './columns.ts';
import { rhoOf } from './information/local.ts';
import { entropyOf, ksgTerms } from './information/neighbours.ts';
import { rankedPairs, shuffled } from './information/ranks.ts';
import { thresholdOf } from './information/threshold.ts';
import { isIn } from './sweep/design.ts';
import { analysed, FORMULAS, normals, rowsOf, sweepOf } from './testing/formulas.ts';
import { partsOfVariance, ratiosOf, sharesWanted } from './variance/shares.ts';

const reference = (id) => caseIn('esg', id);
const random = (points, others = {}) => ({ design: { name: 'random', points, ...others } });
const NORMAL = { normal: { mean: 0, sd: 1 } };

function expectWithin(values, expected, tolerance) {
  expect(values).toHaveLength(expected.length);
  for (const [i, value] of values.entries()) expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(tolerance);
}

const ksgOf = ([x, y], others = {}) =>
  analysed({ data: rowsOf({ x, y }), methods: ['ksg'], ksg: { permutations: 0 }, ...others });

function exactly(inputs, left) {
  const parts = partsOfVariance(sharesWanted(['sobol', 'shapley'], inputs, false), inputs, left);
  const [first, total, shapley] = range(3).map((i) => ratiosOf(parts).slice(i * inputs, (i + 1) * inputs));
  return { variance: parts[0], first, total, shapley };
}

/** The variance left by each subset, by a rule of quadrature for each input. */
function byQuadrature(formula, rules) {
  const nodes = rules.reduce(
    (points, { nodes, weights }) =>
      points.flatMap(({ x, weight }) =>
        Array.from(nodes, (node, i) => ({ x: [...x, node], weight: (weight * weights[i]) / sum(weights) })),
      ),
    [{ x: [], weight: 1 }],
  );
  const spreadOf = (rows) => {
    const [weights, values] = [rows.map((row) => nodes[row].weight), rows.map((row) => formula(nodes[row].x))];
    const centre = weightedSum(weights, values) / sum(weights);
    return weightedSum(
      weights,
      values.map((value) => (value - centre) ** 2),
    );
  };
  return (unknown) =>
    sum(groupsBy(range(nodes.length), (row) => nodes[row].x.filter((_, i) => !isIn(unknown, i)).join()).map(spreadOf));
}

describe.skipIf(withoutShared)('the reference cases', () => {
  const [hermite, halves] = [gaussHermite(6), [gaussLegendre(2, 0, 0.5), gaussLegendre(2, 0.5, 1)]];
  const kinked = { nodes: halves.flatMap(({ nodes }) => [...nodes]), weights: [1, 1, 1, 1] };
  const FUNCTIONS = [
    [
      'ishigami',
      'ishigami',
      range(3).map(() => [{ uniform: [-Math.PI, Math.PI] }, gaussLegendre(20, -Math.PI, Math.PI)]),
    ],
    ['sobol-g', 'g', range(4).map(() => [{ uniform: [0, 1] }, kinked])],
    [
      'running-example-variance',
      'twoModes',
      [
        [NORMAL, hermite],
        [{ normal: { mean: 10, sd: 1 } }, { ...hermite, nodes: hermite.nodes.map((node) => node + 10) }],
        [{ values: [0, 1] }, { nodes: [0, 1], weights: [1, 1] }],
      ],
    ],
  ];

  test.each(FUNCTIONS)('%s, from exact conditional variances', (id, formula, inputs) => {
    const { expected } = reference(id);
    const found = exactly(
      inputs.length,
      byQuadrature(
        FORMULAS[formula],
        inputs.map(([, rule]) => rule),
      ),
    );
    expect(found.variance / expected.variance).toBeCloseTo(1, 9);
    for (const kind of ['first', 'total', 'shapley']) expectWithin(found[kind], expected[kind], 1e-9);
  });

  test.each(FUNCTIONS)('%s, from a sweep of the default size', async (id, formula, inputs) => {
    const { expected, estimator } = reference(id);
    const sweep = sweepOf(
      { formula },
      inputs.map(([law]) => law),
      { design: { name: 'random' } },
    );
    const { values, request, outputs } = await analysed({ sweep, methods: ['sobol'] });
    expect(request.sweep.design.random.points).toBe(estimator.baseSamples);
    expectWithin(values('sobol-first'), expected.first, estimator.abs);
    expectWithin(values('sobol-total'), expected.total, estimator.abs);
    expectWithin([outputs[0].mean], [expected.mean], 4 * Math.sqrt(expected.variance / (2 * estimator.baseSamples)));
  });

  test('ishigami, from a table', async () => {
    const { expected } = reference('ishigami');
    const [a, b, c] = [1, 2, 3].map((seed) => normals(4000, seed).map((score) => Math.PI * (2 * normalCdf(score) - 1)));
    const data = rowsOf({ a, b, c, y: a.map((_, i) => FORMULAS.ishigami([a[i], b[i], c[i]])) });
    const { values } = await analysed({ data, methods: ['sobol', 'shapley'] });
    expectWithin(
      ['sobol-first', 'sobol-total', 'shapley'].flatMap(values),
      [...expected.first, ...expected.total, ...expected.shapley],
      0.05,
    );
  });

  test.each([
    ['gaussian-linear-1', 'all'],
    ['gaussian-linear-2', 'sampled'],
  ])('%s, exactly and from %s subsets', async (id, subsets) => {
    const {
      inputs: { beta, sd, correlation },
      expected,
    } = reference(id);
    const all = range(beta.length);
    const precision = inverse(new Matrix(correlation));
    const left = (unknown) => {
      const free = all.filter((i) => isIn(unknown, i));
      if (free.length === 0) return 0;
      const loadings = Matrix.rowVector(free.map((i) => beta[i] * sd[i]));
      return loadings.mmul(inverse(precision.selection(free, free))).dot(loadings);
    };
    const exact = exactly(beta.length, left);
    expectWithin(
      [exact.variance, ...exact.shapley, ...exact.first],
      [expected.variance, ...expected.shapley, ...expected.first],
      1e-9,
    );
    expectWithin(
      expected.mutualInformation.map((information) => rhoOf(information) ** 2),
      exact.first,
      1e-9,
    );

    const pairs = all.flatMap((i) => range(i).map((j) => ({ between: [`x${i}`, `x${j}`], value: correlation[i][j] })));
    const laws = sd.map((one) => ({ normal: { mean: 0, sd: one } }));
    const sweep = sweepOf({ formula: 'linear', weights: beta }, laws, {
      ...random(3000, { subsets }),
      correlation: pairs,
    });
    const { indices, values } = await analysed({ sweep, methods: ['shapley', 'ksg'], ksg: { permutations: 0 } });
    for (const [i, { value, low, high }] of indices('shapley').entries()) {
      expect(high - low).toBeLessThan(0.1);
      expect(Math.abs(value - expected.shapley[i])).toBeLessThan(high - low);
    }
    expectWithin(values('ksg'), expected.mutualInformation, 0.06);
  });

  test('discrete-entropy', async () => {
    const { inputs, expected } = reference('discrete-entropy');
    const cells = inputs.jointRowsAreX.flatMap((row, x) =>
      row.flatMap((share, y) => range(100 * share).map(() => [x, y])),
    );
    const [x, y, both] = [([one]) => one, ([, one]) => one, ([one, other]) => 3 * one + other].map((pick) =>
      cells.map(pick),
    );
    const [mi, hX, hXY] = await Promise.all(
      [
        [x, y],
        [x, x],
        [both, both],
      ].map(async (pair) => (await ksgOf(pair)).values('ksg')[0]),
    );
    expectWithin([mi, hX, hXY, hXY - hX], [expected.mi, expected.hX, expected.hXY, expected.hYGivenX], 1e-10);
  });

  test('ksg-fixed-sample', () => {
    const {
      inputs: { x, y, k },
      expected,
    } = reference('ksg-fixed-sample');
    const [xs, ys] = [x, y].map((values) => Float64Array.from(values).sort());
    const partners = Int32Array.from(xs, (value) => ys.indexOf(y[x.indexOf(value)]));
    expectWithin([mean(ksgTerms({ xs, ys, partners }, k)), entropyOf(xs, k)], [expected.mi, expected.entropyX], 1e-9);
  });

  test.each([
    ...[0, 0.5, 0.9].map((rho) => [`gaussian-mi-${rho}`, (count) => gaussianPairs(rho, count, 1)]),
    ['gumbel-copula', (count) => gumbel(2).sample(count, 1)],
    ['clayton-copula', (count) => clayton(2).sample(count, 1)],
  ])('%s', async (id, sample) => {
    const { expected, estimator, tolerance } = reference(id);
    const { values, local } = await ksgOf(sample(estimator.n), { bands: [0.1, 0.5, 0.9] });
    expectWithin(values('ksg'), [expected.mi], estimator.abs);
    expectWithin(
      local.map(({ value }) => value),
      expected.localMI,
      estimator.abs / 2,
    );
    expectWithin([rhoOf(expected.mi)], [expected.rhoMI], tolerance.abs);
  });

  test('running-example-mi', async () => {
    const { expected, estimator } = reference('running-example-mi');
    const [[x, f], [y]] = ['x', 'y'].map((input) => twoModePairs(input, estimator.n, 1));
    const z = f.map((value, i) => Number(value !== FORMULAS.twoModes([x[i], y[i], 0])));
    const { values } = await analysed({
      data: rowsOf({ x, y, z, f }),
      output: 'f',
      methods: ['ksg'],
      ksg: { permutations: 0 },
    });
    expectWithin(values('ksg').map(rhoOf), expected.rhoMI, estimator.abs);
  });

  test('regression', async () => {
    const {
      inputs: { X, y },
      expected,
    } = reference('regression');
    const {
      regressions: [fit],
      values,
    } = await analysed({ data: X.map(([a, b, c], i) => ({ a, b, c, y: y[i] })), methods: ['regression'] });
    const found = [...fit.terms.map(({ coefficient }) => coefficient), fit.r2, ...values('regression')];
    expectWithin(found, [...expected.interceptThenSlopes, expected.r2, ...expected.r2Single], 1e-9);
  });

  test('centring', async () => {
    const {
      inputs: { x, value, xRef },
      expected,
    } = reference('centring');
    const { centred } = await analysed({ data: rowsOf({ x, y: value }), centre: { input: 'x', at: xRef } });
    const found = [
      centred[0].reference,
      ...centred.map(({ change }) => change),
      ...centred.map(({ relativeChange }) => relativeChange),
    ];
    expectWithin(found, [expected.reference, ...expected.centred, ...expected.relative], 1e-10);
  });
});

describe('over many samples', () => {
  const shareOf = async (count, holds) => {
    const outcomes = [];
    for (const seed of range(count)) outcomes.push(...(await holds(seed)));
    return mean(outcomes.map(Number));
  };
  const covers =
    (truths) =>
    ({ low, high }, i) =>
      low <= truths[i] && truths[i] <= high;

  test('an independent input passes its threshold one time in twenty', async () => {
    const share = await shareOf(100, async (seed) => {
      const [x, y] = gaussianPairs(0, 100, seed);
      const data = rowsOf({ x, level: x.map(Math.sign), y });
      const { indices } = await analysed({ seed, data, methods: ['ksg'], ksg: { permutations: 19 } });
      return indices('ksg').map(({ value, threshold }) => value > threshold);
    });
    expectWithin([share], [0.05], 0.045);
  });

  test('the threshold of a large table, from a part of its rows, is that of shuffling them all', async () => {
    const [x, y] = gaussianPairs(0, 40_000, 1);
    const pairs = rankedPairs({ name: 'x', values: x, labels: [] }, y, 1, 4);
    const [xs, ys] = [1, 2].map((seed) => Float64Array.from(normals(40_000, seed), (score, i) => i + normalCdf(score)));
    const byChance = range(39).map((i) => mean(ksgTerms({ xs, ys, partners: shuffled(pairs, 1, i).partners }, 3)));
    const { indices } = await ksgOf([x, y], { ksg: { permutations: 59 } });
    expectWithin([indices('ksg')[0].threshold / thresholdOf(byChance, 0.95)], [1], 0.4);
  });

  test('intervals from a table cover the truth', async () => {
    const share = await shareOf(40, async (seed) => {
      const [x, y] = gaussianPairs(0.6, 300, seed);
      const { indices } = await analysed({
        seed,
        data: rowsOf({ x, y }),
        methods: ['ksg', 'regression', 'sobol'],
        ksg: { permutations: 0 },
      });
      return ['ksg', 'regression', 'sobol-first'].flatMap(indices).map(covers([-Math.log(0.8), 0.36, 0.36]));
    });
    expect(share).toBeGreaterThan(0.88);
  });

  test('intervals from a sweep cover the truth', async () => {
    const share = await shareOf(40, async (seed) => {
      const sweep = sweepOf({ formula: 'linear', weights: [1, 2] }, [NORMAL, NORMAL], random(150));
      const { indices } = await analysed({ seed, sweep, methods: ['sobol'] });
      return ['sobol-first', 'sobol-total'].flatMap((method) => indices(method).map(covers([0.2, 0.8])));
    });
    expect(share).toBeGreaterThan(0.88);
  });
});

test('the networks find the information of a normal pair, and none in an unused input', async () => {
  const [x, y] = gaussianPairs(0.8, 1000, 1);
  const { indices, local, copulas, presentation } = await analysed({
    data: rowsOf({ x, unused: normals(1000, 2), y }),
    methods: ['mine', 'mice'],
    confidence: 0.5,
    mine: { steps: 200 },
    mice: { steps: 300, splits: 1 },
  });
  for (const [used, unused] of ['mine', 'mice'].map(indices)) {
    expectWithin([used.value, unused.value], [-Math.log(0.6), 0], 0.1);
    expect(used.low).toBeGreaterThan(used.threshold);
  }
  expect(sum(local.slice(0, 10).map(({ value }) => value))).toBeCloseTo(indices('mice')[0].value, 9);
  expect(mean(copulas[0].density)).toBeCloseTo(1, 1);
  expect(
    presentation()
      .tables()
      .find(({ name }) => name === 'copula-density').rows,
  ).toHaveLength(3200);
});
