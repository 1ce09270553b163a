import { normalCdf, normalDensity, normalQuantile } from '@tailgrid/numerics';
import { describe, expect, test } from 'vitest';
import { fund } from '../../../../alm/src/testing/funds.ts';
import { presentCapital } from '../../report/index.ts';
import { capital } from '../../study.ts';
import { flooredAt, HARD_MODELS } from '../../testing/hard-models.ts';
import { runCapital } from '../../testing/run.ts';
import { runMethodOn } from '../../testing/run-method.ts';

const runAuto = (model, auto, rest = {}, backend = 'wasm') => runCapital({ model, method: { auto }, ...rest }, backend);
const marginOf = ({ interval }) => (interval.high - interval.low) / 2;
const polynomial = (noise, ...terms) => ({
  polynomial: { noise, terms: terms.map(([coefficient, ...powers]) => ({ coefficient, powers })) },
});
const LINEAR = polynomial(30, [100, 0, 0], [12, 1, 0], [-5, 0, 1]);

/** Within four standard errors of the truth, by an interval narrow enough for that to mean something. */
function expectToFind(result, trueScr, mostMargin) {
  expect(marginOf(result)).toBeLessThan(mostMargin * trueScr);
  expect(Math.abs(result.scr - trueScr)).toBeLessThan(2 * marginOf(result));
}

describe('within a budget', () => {
  test.each([
    ['guarantee', 22.263578],
    ['participating', 252.758739],
  ])('on %s, finds the SCR to a hundredth and spends nearly all', async (name, trueScr) => {
    const result = await runAuto({ [name]: {} }, { budget: 50_000 });
    expectToFind(result, trueScr, 0.01);
    expect(result.projections).toBeLessThanOrEqual(50_000);
    expect(result.projections).toBeGreaterThan(48_000);
    expect(result.warnings).toEqual([]);
  });

  test.each(Object.keys(HARD_MODELS))('finds the SCR of the %s model', async (name) => {
    const { model, scr } = HARD_MODELS[name]();
    const result = await runMethodOn(model, { seed: 1, level: 0.995, method: { auto: { budget: 100_000 } } });
    expectToFind(result, scr, 0.06);
    expect(result.warnings.some((warning) => warning.includes('poorly'))).toBe(name === 'rippled');
  });

  test.each([65, 66, 68, 72])('widens its interval for a floor at %i, near the quantile, and warns', async (floor) => {
    const { model, scr } = flooredAt(floor);
    const result = await runMethodOn(model, { seed: 1, level: 0.995, method: { auto: { budget: 100_000 } } });
    expectToFind(result, scr, 0.06);
    expect(result.warnings).toContainEqual(expect.stringContaining('a floor'));
  });

  test.each([0.6, 0.95, 0.995, 0.999_99])('gives the normal quantile and shortfall at a level of %f', async (level) => {
    const result = await runAuto(LINEAR, { budget: 10_000 }, { level });
    const distance = normalQuantile(level);
    expectToFind(result, 13 * distance, 0.03);
    expect(result.expectedShortfall / ((13 * normalDensity(distance)) / (1 - level))).toBeCloseTo(1, 2);
  });

  test('corrects a proxy that cannot have the degree of the model', async () => {
    // Own funds are below 100 - c exactly when the factor is further than c^(1/12) from 0.
    const result = await runAuto(polynomial(30, [100, 0], [-1e-4, 12]), { budget: 50_000 });
    expectToFind(result, 1e-4 * normalQuantile(0.9975) ** 12, 0.05);
    expect(2 * normalCdf(-((result.scr / 1e-4) ** (1 / 12)))).toBeCloseTo(0.005, 3);
  });

  test.each([0, 100, -1e9])('asks for no capital where own funds stay at %f', async (ownFunds0) => {
    const { terms } = polynomial(0, [ownFunds0, 0, 0]).polynomial;
    const { scr, interval, expectedShortfall } = await runAuto({ polynomial: { terms, ownFunds0 } }, { budget: 2000 });
    for (const figure of [scr, interval.low, interval.high, expectedShortfall]) {
      expect(Math.abs(figure)).toBeLessThan(1e-8 * (1 + Math.abs(ownFunds0)));
    }
  });

  test('keeps to the least budget with the most factors, and refuses a smaller one', async () => {
    const terms = Array.from({ length: 32 }, (_, i) => [1, ...Array.from({ length: 32 }, (_, j) => Number(i === j))]);
    const model = polynomial(1, ...terms);
    expect((await runAuto(model, { budget: 2000 })).projections).toBeLessThanOrEqual(2000);
    await expect(runAuto(model, { budget: 1999 })).rejects.toThrow(/budget: must be at least 2,?000/);
  });

  test('warns when noise blurs the tail', async () => {
    const { warnings } = await runAuto({ participating: {} }, { budget: 2000 });
    expect(warnings).toContainEqual(expect.stringContaining('blurs the tail'));
  });
});

describe('to a precision', () => {
  test('goes on until the interval is that narrow', async () => {
    const result = await runAuto({ guarantee: {} }, { precision: 0.002 });
    expectToFind(result, 22.263578, 0.002);
    expect(result.steering.attempts).toBeGreaterThan(1);
    expect(result.projections).toBeLessThan(1e6);
  });

  test('stops at the budget, and says so', async () => {
    const { projections, warnings } = await runAuto({ guarantee: {} }, { precision: 0.0001, budget: 20_000 });
    expect(projections).toBeLessThanOrEqual(20_000);
    expect(warnings).toEqual([expect.stringContaining('before the precision of 0.0001')]);
  });
});

describe('on a fund', () => {
  const model = { savings: fund({ horizon: 8 }) };

  test('counts today’s valuation in the budget and in the interval, with the same bits on both back ends', async () => {
    const result = await runAuto(model, { budget: 4000 });
    expect(await runAuto(model, { budget: 4000 }, {}, 'js')).toEqual(result);
    const { valued, secondaries } = result.steering;
    expect(result.projections).toBeLessThanOrEqual(4000);
    expect(result.projections).toBeGreaterThan(2 * result.valuation.draws + valued * secondaries);
    expect(marginOf(result)).toBeGreaterThan(1.9 * result.errors.inner);
  });

  test('shows its steering in result.json, a table and the report', async () => {
    const request = capital.request.decode(capital.request.encode({ model, method: { auto: { budget: 4000 } } }));
    const result = await runCapital(request);
    const { figures, tables, report } = presentCapital(request, result);
    expect(figures.steering).toMatchObject({ valued: result.steering.primaries.length, attempts: 1 });
    expect(tables().find(({ name }) => name === 'steering').rows).toHaveLength(figures.steering.valued);
    expect(report().sections.map(({ title }) => title)).toContain('How the quantile was found');
  });
});
