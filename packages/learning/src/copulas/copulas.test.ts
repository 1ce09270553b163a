import { normalCdf } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clayton, densityErrors, gaussianPairs, gumbel } from '../testing/copulas.ts';
import { gradientError } from '../testing/gradients.ts';
import { CopulaDensity, gaussianCopula } from './density.ts';
import { energy } from './energy.ts';
import { mice, mine } from './index.ts';
import { codineObjective, donskerVaradhan } from './objectives.ts';
import { CopulaSampler } from './sampler.ts';
import { pseudoObservations } from './scores.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };
const EDGES = [0, 0.1, 0.5, 0.9, 1];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('a known density', () => {
  test.each([
    [0, 0, [0, 0]],
    [0.5, 0.143841036226, [0.0424978738774, 0.0294226442355]],
    [0.9, 0.830365603411, [0.174125175967, 0.241057625739]],
  ])(
    'the Gaussian of %f has the information of its closed form, in all and by band',
    (rho, information, [tail, middle]) => {
      const density = gaussianCopula(rho);
      expect(density.information).toBeCloseTo(information, 9);
      expect(density.localInformation(EDGES)).toEqual(near([tail, middle, middle, tail], 9));
      expect(density.localInformation([0.1, 0.5])).toEqual(near([middle], 9));
    },
  );

  test.each([
    [
      'Gumbel',
      gumbel(2),
      [0.375214227246, 0.192340815545, 0.889422471577],
      [1.51597012277, 0.466264003504, 3.90311763632],
      [0.3753893, 0.0615057, 0.0807239, 0.0948075, 0.1383522],
    ],
    [
      'Clayton',
      clayton(2),
      [0.377964473009, 0.195962378835, 0.863031194784],
      [1.48100364934, 0.315937125004, 2.2980283372],
      [0.4319456, 0.1851682, 0.1186954, 0.0888416, 0.0392404],
    ],
  ])("%s's has SciPy's values and information", (_, copula, cdfs, densities, informations) => {
    const points = [
      [0.5, 0.5],
      [0.2, 0.7],
      [0.9, 0.95],
    ];
    const density = new CopulaDensity((scores) =>
      Float64Array.from(scores, ([x, y]) => 7 + Math.log(copula.density(normalCdf(x), normalCdf(y)))),
    );
    expect(points.map(([u, v]) => copula.cdf(u, v))).toEqual(near(cdfs, 9));
    expect(points.flatMap(([u, v]) => density.along(u, [v]))).toEqual(near(densities, 5));
    expect([density.information, ...density.localInformation(EDGES)]).toEqual(near(informations, 5));

    // Kendall's tau is 4 E C(U, V) - 1, and a half for both.
    const [us, vs] = copula.sample(20_000, 1);
    expect(Math.abs((4 * us.reduce((total, u, i) => total + copula.cdf(u, vs[i]), 0)) / us.length - 1.5)).toBeLessThan(
      0.03,
    );
  });

  test("the errors of two baselines against Gumbel's density are SciPy's", () => {
    const errors = [0, 0.7].flatMap((rho) => Object.values(densityErrors(gaussianCopula(rho), gumbel(2).density)));
    expect(errors).toEqual(near([0.642512506714, 0.386140559019, 0.153458420288, 0.0730377522485], 8));
  });

  test('bands must ascend within the unit interval', () => {
    for (const edges of [
      [0.5, 0.5],
      [-0.1, 1],
      [0, 2],
      [0, Number.NaN],
    ])
      expect(() => gaussianCopula(0.5).localInformation(edges)).toThrow('must ascend');
  });
});

describe('the losses', () => {
  const values = {
    joint: Float64Array.of(2, -1.17, 1.23, -0.28, -0.42),
    independent: Float64Array.of(1.25, -0.74, -0.21, 0.49, 0.58),
  };

  test.each([
    ["Donsker and Varadhan's", donskerVaradhan, -0.222256604924],
    ["CODINE's", () => codineObjective, -0.331057099072],
  ])('%s has its closed form, and the slopes of finite differences', (_, objective, expected) => {
    const halves = (all) => ({ joint: all.subarray(0, 5), independent: all.subarray(5) });
    const at = (all) => {
      const gradient = new Float64Array(10);
      return { loss: -objective()(halves(all), halves(gradient)), gradient };
    };
    const all = Float64Array.of(...values.joint, ...values.independent);
    expect(-at(all).loss).toBeCloseTo(expected, 10);
    expect(gradientError(all, at)).toBeLessThan(1e-7);
  });

  test('the energy distance is that of explicit loops', () => {
    const moving = [Float64Array.of(0.26, 0.38, 0.58, 0.35, 0), Float64Array.of(0.07, 0.05, 0.02, 0.87, 0.87)] as const;
    const [u, v] = [Float64Array.of(0.31, 0.38, 0.33, 0), Float64Array.of(0.69, 0.65, 0.38, 0.1)];
    const withinFixed =
      [...u].flatMap((_, i) => [...u].map((_, j) => Math.hypot(u[i] - u[j], v[i] - v[j]))).reduce((a, b) => a + b) / 12;
    expect(energy(moving, [u, v], { detail: 0, softening: 0 }).value - withinFixed).toBeCloseTo(-0.027119513032, 10);
  });

  test("the sampler's gradient is that of finite differences", () => {
    const sampler = new CopulaSampler({ hidden: [9], steps: 1, batchSize: 40, learningRate: 1 }, stream);
    const objective = sampler.objective(
      gaussianPairs(0.7, 50, 1).map((scores) => Float64Array.from(scores)),
      'double',
    );
    expect(
      gradientError(sampler.network.layers.initialParameters(stream, 0), (parameters) => objective(parameters, 0)),
    ).toBeLessThan(1e-6);
  });
});

describe('the estimators', () => {
  const brief = { hidden: [8], steps: 20, batchSize: 32, learningRate: 0.01 };
  const options = { stream, critic: brief, sampler: brief };
  const [x, y] = gaussianPairs(0.8, 60, 1);

  test('ranks keep the order of the values, and are all different', () => {
    const property = fc.property(fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 20 }), (values) => {
      const [ranks] = pseudoObservations(values, values, stream);
      const order = [...values.keys()].sort((a, b) => ranks[a] - ranks[b]);
      expect(order.map((row) => values[row])).toEqual(values.toSorted((a, b) => a - b));
      expect(order.map((row) => ranks[row])).toEqual(order.map((_, place) => (place + 1) / (values.length + 1)));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('are unchanged by increasing transforms', () => {
    const [stretched, shifted] = [x.map(Math.exp), y.map((value) => 1e9 + value)];
    expect(mine(stretched, shifted, options)).toEqual(mine(x, y, options));
    expect(mice(stretched, shifted, options).density.grid(5)).toEqual(mice(x, y, options).density.grid(5));
  });

  test('refuse too few, unpaired or missing values', () => {
    expect(() => mine([1, 2], [1, 2], options)).toThrow('20 or more');
    expect(() => mice(x, y.slice(1), options)).toThrow('got 60 and 59');
    expect(() => mine(x, y.with(3, Number.NaN), options)).toThrow('observation 3 is NaN');
    expect(() => mice(x, y, { ...options, smoothing: 2 })).toThrow('from 0 to 1');
  });
});
