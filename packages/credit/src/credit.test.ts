import { betaCdf, Draws, noMoments, normalCdf, observe, standardError } from '@tailgrid/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ASSET_CLASS_NAMES,
  BARE_CORPORATE,
  corporateRw,
  derivativesOf,
  REGIME_NAMES,
  riskWeight,
  termsOf,
} from './index.ts';
import { granularityAdjustment, jointPd, LossSimulation, shortfallShares, tailOf } from './loss/index.ts';
import { tabulatedNormalCdf } from './tabulated-normal.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const anyTerms = fc
  .tuple(fc.constantFrom(...ASSET_CLASS_NAMES), fc.constantFrom(...REGIME_NAMES), between(0, 60))
  .map(([assetClass, regime, turnover]) => termsOf({ assetClass, turnover }, regime));
const STREAM = { seed: 1, purpose: 0, owner: 0 };

function expectMeans(count, draw, expected) {
  const moments = noMoments(expected.length);
  for (let i = 0; i < count; i++) observe(moments, draw(i));
  for (const [i, mean] of expected.entries())
    expect(Math.abs(moments.means[i] - mean), `measure ${i}`).toBeLessThan(4 * standardError(moments, i));
}

describe('the formula', () => {
  test("a corporate has the Basel Committee's published weight, times 1.06", () => {
    expect(corporateRw(0.01, 0.45, 2.5) / 1.06).toBeCloseTo(0.9232, 4);
  });

  test('the tabulated normal distribution is the plain one, far into the tail', () => {
    for (let x = -9; x < 9; x += 0.00337)
      expect(Math.abs(tabulatedNormalCdf(x) / normalCdf(x) - 1), `at ${x}`).toBeLessThan(5e-14);
  });

  test('derivatives agree with central differences, for every class and regime', () => {
    const property = fc.property(
      anyTerms,
      between(0.002, 0.6),
      between(0.51, 1),
      between(1.1, 4.9),
      (terms, ...point) => {
        const slope = (f, driver) => {
          const moved = (by) => f(...point.map((value, i) => (i === driver ? value * (1 + by) : value)));
          return (moved(1e-5) - moved(-1e-5)) / (2e-5 * point[driver]);
        };
        const weight = (...at) => riskWeight(terms, ...at);
        const first =
          (name) =>
          (...at) =>
            derivativesOf(terms, ...at)[name];
        const differences = {
          riskWeight: weight(...point),
          pd: slope(weight, 0),
          lgd: slope(weight, 1),
          maturity: slope(weight, 2),
          pd2: slope(first('pd'), 0),
          pdLgd: slope(first('pd'), 1),
          pdMaturity: slope(first('pd'), 2),
          lgdMaturity: slope(first('lgd'), 2),
        };
        for (const [name, exact] of Object.entries(derivativesOf(terms, ...point)))
          expect(Math.abs(exact - differences[name]), name).toBeLessThan(1e-6 * Math.max(1, Math.abs(exact)));
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test('a driver that a floor or a cap holds has no derivative', () => {
    const { riskWeight: weight, ...slopes } = derivativesOf(
      termsOf({ assetClass: 'corporate' }, 'crr3'),
      0.0001,
      0.1,
      7,
    );
    expect(weight).toBeCloseTo(0.187263, 6);
    expect(Object.values(slopes).map(Math.abs)).toEqual([0, 0, 0, 0, 0, 0, 0]);
  });

  test('weights and derivatives are finite at any PD, the pole included', () => {
    const pole = Math.exp((0.11852 - Math.sqrt(2 / 3)) / 0.05478);
    const nearPole = fc.integer({ min: -200, max: 200 }).map((steps) => pole * (1 + steps * Number.EPSILON));
    const property = fc.property(fc.oneof(nearPole, between(0, 1 - 1e-16)), between(0.001, 30), (pd, maturity) => {
      expect(corporateRw(pd, 0.45, maturity)).toBeGreaterThanOrEqual(0);
      expect(Object.values(derivativesOf(BARE_CORPORATE, pd, 0.45, maturity)).every(Number.isFinite)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('draws', () => {
  test.each([
    [20, 0.1],
    [5000, 0.3],
    [300, 0.97],
    [1e7, 0.02],
  ])('a binomial of %d trials at %d has its distribution', (trials, chance) => {
    const draws = new Draws(STREAM);
    const edges = [-1, 0, 1.5].map((z) => Math.floor(trials * chance + z * Math.sqrt(trials * chance * (1 - chance))));
    const below = () => {
      const successes = draws.binomial(trials, chance);
      return edges.map((edge) => Number(successes <= edge));
    };
    expectMeans(
      20_000,
      below,
      edges.map((edge) => betaCdf(1 - chance, trials - edge, edge + 1)),
    );
  });

  test.each([
    [1.35, 1.65],
    [0.002, 0.008],
  ])('a beta of %d and %d has its distribution', (a, b) => {
    const draws = new Draws(STREAM);
    expectMeans(20_000, () => [Number(draws.beta(a, b) < 0.1), draws.beta(a, b)], [betaCdf(0.1, a, b), a / (a + b)]);
  });
});

describe('losses', () => {
  test('two names default together as often as SciPy says', () => {
    expect(jointPd(0.02, 0.005, 0.2)).toBeCloseTo(0.000332079811614, 14);
    // Sheppard's formula, at the greatest correlation that the model takes.
    expect(jointPd(0.5, 0.5, 0.995)).toBeCloseTo(0.25 + Math.asin(0.995) / (2 * Math.PI), 12);
  });

  test('each name of a band keeps its own PD, and pairs keep their correlation, under importance sampling', () => {
    const obligors = Array.from({ length: 120 }, (_, i) => {
      const step = i % 60;
      return {
        count: 1,
        ead: 1,
        lgd: 1,
        pd: 0.15 + step / 1500,
        correlation: 0.2 + step / 3000,
        sector: Math.floor(i / 60),
      };
    });
    const simulation = new LossSimulation(
      {
        obligors,
        sectorCorrelation: [
          [1, 0.5],
          [0.5, 1],
        ],
        aimedAt: 0.7,
      },
      STREAM,
    );
    const joint = (i, j, across) =>
      jointPd(obligors[i].pd, obligors[j].pd, across * Math.sqrt(obligors[i].correlation * obligors[j].correlation));
    const defaults = (number) => {
      const hit = new Uint8Array(obligors.length);
      const { weight } = simulation.scenario(number, (obligor) => hit[obligor]++);
      return [1, hit[0], hit[30], hit[59], hit[119], hit[0] * hit[59], hit[0] * hit[119]].map(
        (value) => value * weight,
      );
    };
    expectMeans(25_000, defaults, [
      1,
      ...[0, 30, 59, 119].map((i) => obligors[i].pd),
      joint(0, 59, 1),
      joint(0, 119, 0.5),
    ]);
  });

  test('a random LGD keeps its mean, has the variance asked for, and raises the granularity adjustment', () => {
    const obligors = [{ count: 1, ead: 1, lgd: 0.4, pd: 0.5, correlation: 0.1, sector: 0 }];
    const simulation = new LossSimulation({ obligors, sectorCorrelation: [[1]], lgdDispersion: 0.25 }, STREAM);
    const powers = (number) => [simulation.scenario(number).loss, simulation.scenario(number).loss ** 2];
    expectMeans(10_000, powers, [0.2, 0.5 * (0.16 + 0.25 * 0.24)]);
    expect(granularityAdjustment(obligors, 0.999, 0.25)).toBeGreaterThan(granularityAdjustment(obligors, 0.999));
  });

  test('scenarios tied at the VaR share what is left of the tail', () => {
    const sample = { losses: Float64Array.of(5, 0, 9, 5, 0, 5, 0, 0, 0, 0), weights: new Float64Array(10).fill(1) };
    const tail = tailOf(sample, 0.8);
    expect(tail).toEqual({ var: 5, es: expect.closeTo(7, 12), probabilityAboveVar: 0.1 });
    expect([...shortfallShares(sample, 0.8, tail)].slice(0, 4)).toEqual(
      [1 / 6, 0, 1 / 2, 1 / 6].map((share) => expect.closeTo(share, 12)),
    );
    expect(tailOf(sample, 0.9).var).toBe(5);
  });
});
