import { InvalidInput } from '@tailgrid/contracts';
import { describe, expect, test } from 'vitest';
import { fund } from '../../../../alm/src/testing/funds.ts';
import { predictorOf } from '../../proxy/proxy.ts';
import { runCapital } from '../../testing/run.ts';
import { validate } from './proxy-validation.ts';

/** By Black and Scholes's formula and quadrature; and from Boumezoued et al. 2025. */
const TRUE_SCR = { guarantee: 22.263578, participating: 252.758739 };

const holds = ({ interval }, scr) => interval.low <= scr && scr <= interval.high;
const polynomial = (...terms) => ({
  polynomial: { terms: terms.map(([coefficient, ...powers]) => ({ coefficient, powers })) },
});

describe.each([
  ['curveFitting', 100_000],
  ['lsmc', 100_000],
  ['kriging', 300_000],
])('%s', (name, budget) => {
  const run = (model, settings = {}, backend = 'wasm') => runCapital({ model, method: { [name]: settings } }, backend);

  test('on the guarantee, its default budget gives the SCR within 2%, from a proxy that passes validation', async () => {
    const result = await run({ guarantee: {} });
    expect(Math.abs(result.scr / TRUE_SCR.guarantee - 1)).toBeLessThan(0.02);
    expect(holds(result, TRUE_SCR.guarantee)).toBe(true);
    expect(result.validation.verdict).toBe('passed');
    expect(result.warnings).toEqual([]);
    expect(result.projections).toBeGreaterThan(0.99 * budget);
    expect(result.projections).toBeLessThanOrEqual(budget);
    expect(predictorOf(result.proxy).predict(result.tail.at(-1).factors)).toBe(result.quantile);
  });

  test("a plane has the normal distribution's quantile and expected shortfall", async () => {
    const result = await run(polynomial([100, 0, 0], [3, 1, 0], [-4, 0, 1]), { budget: 3000 });
    expect(holds(result, 5 * 2.575829)).toBe(true);
    expect(result.interval.high - result.interval.low).toBeLessThan(0.3);
    expect(result.expectedShortfall / (5 * 2.891949)).toBeCloseTo(1, 2);
  });

  test('own funds that never move need no capital, and raise no alarm', async () => {
    const result = await run(polynomial([100, 0]), { budget: 3000 });
    expect(result.scr).toBeCloseTo(0, 9);
    expect(result.warnings).toEqual([]);
  });

  test('a budget that is too small is refused with the least that will do, which gives one result on both back ends', async () => {
    const model = { savings: fund() };
    const refusal = await run(model, { budget: 10 }).catch((error) => error);
    expect(refusal).toBeInstanceOf(InvalidInput);
    const least = Number(/at least (\d+)/.exec(refusal.message)[1]);
    await expect(run(model, { budget: least - 1 })).rejects.toThrow(`at least ${least}`);
    const result = await run(model, { budget: least });
    expect(result.projections).toBeLessThanOrEqual(least);
    expect(await run(model, { budget: least }, 'js')).toEqual(result);
  });
});

test('a cubic that cannot follow a kink fails its validation, and the interval still holds the truth', async () => {
  const result = await runCapital({ model: { participating: {} }, method: { curveFitting: {} } });
  expect(result.scr / TRUE_SCR.participating).toBeLessThan(0.95);
  expect(result.warnings).toEqual([expect.stringMatching(/^The proxy failed its validation: its SCR is .* too low/)]);
  expect(holds(result, TRUE_SCR.participating)).toBe(true);
});

test.each([
  ['lsmc', 0.05],
  ['kriging', 0.02],
])('%s follows the kink more closely', async (name, error) => {
  const { scr } = await runCapital({ model: { participating: {} }, method: { [name]: { budget: 50_000 } } });
  expect(Math.abs(scr / TRUE_SCR.participating - 1)).toBeLessThan(error);
});

describe('validation', () => {
  const basis = { level: 0.995, discountFactor: 1, scr: 100, quantile: 0, tailMean: -12, tolerance: 0.02 };
  const points = (zone, gapOf, standardError = 0) =>
    Array.from({ length: 64 }, (_, i) => ({
      zone,
      factors: [],
      proxy: 0,
      model: gapOf(i % 2 ? 1 : -1),
      standardError,
    }));

  test("a proxy that is too low at the quantile makes the SCR too high by as much, in today's money", () => {
    const validation = validate(
      points('quantile', () => 5),
      { ...basis, discountFactor: 0.9 },
    );
    expect(validation).toMatchObject({ scrError: 4.5, scrErrorMargin: 0, verdict: 'failed' });
  });

  test('a proxy that is right at the quantile fails if it is far off elsewhere', () => {
    const validation = validate([...points('quantile', () => 0), ...points('tail', (sign) => 30 * sign)], basis);
    expect(validation).toMatchObject({ scrError: 0, verdict: 'failed' });
  });

  test('noise is not taken for misfit, nor for a pass', () => {
    expect(
      validate(
        points('quantile', (sign) => 20 * sign, 20),
        basis,
      ),
    ).toMatchObject({ misfit: 0, verdict: 'inconclusive' });
  });

  test('gaps that cancel at the quantile still widen the margin by what they do to a normal tail', () => {
    const deviation = 100 / 2.575829;
    const widening = 2.575829 * Math.hypot(deviation, 8) - 100;
    const [misfit, noise] = [0, 8].map((error) =>
      validate(
        points('quantile', (sign) => 8 * sign, error),
        basis,
      ),
    );
    expect(misfit.scrErrorMargin - noise.scrErrorMargin).toBeGreaterThan(widening);
  });
});
