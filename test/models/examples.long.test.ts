import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '@tailgrid/numerics';
import { describe, expect, test } from 'vitest';
import { spyCompiler, withoutCompiler } from '../support/compiler.ts';
import { json, root, scratchFolder, tailgrid } from '../support/product.ts';
import { withoutPython } from '../support/python.ts';
import { shared, withoutShared } from '../support/shared.ts';
import { builtInPut, expectExact, plainPut, putMoments, unitLinked, vectorPut } from './put.ts';
import { example, figuresFor, resultFor, servePython, written } from './support.ts';

describe('the unit-linked example', () => {
  // The Black-Scholes-Merton values that lifelib publishes for its model CashValue_ME_EX1.
  const PUBLISHED = [
    27_116.49, 104_840.9, 340_559.4, 918_082.9, 2_044_594, 3_793_290, 6_010_317, 8_445_057, 10_937_000,
  ];

  test.skipIf(withoutShared)("gives lifelib's nine closed-form values within 3 standard errors", async () => {
    const { readSheet } = await import('read-excel-file/node');
    const [headers, ...rows] = await readSheet(shared('data/life/lifelib/CashValue_ME_EX1/model_point_moneyness.xlsx'));
    expect(rows).toHaveLength(9);
    const secondaries = 200_000;
    for (const [i, row] of rows.entries()) {
      const [count, fund, guarantee, term] = ['policy_count', 'premium_pp', 'sum_assured', 'policy_term'].map(
        (header) => row[headers.indexOf(header)],
      );
      const exact = putMoments({
        spot: count * fund,
        strike: count * guarantee,
        rate: 0.02,
        volatility: 0.03,
        years: term,
      });
      expect(exact.mean / PUBLISHED[i]).toBeCloseTo(1, 5);
      const standardError = exact.deviation / Math.sqrt(secondaries);
      expect(standardError).toBeLessThan(0.025 * PUBLISHED[i]);

      const method = { name: 'full', primaries: 1, secondaries, antithetic: false };
      const { ownFunds0 } = await resultFor(unitLinked({ policies: [{ count, fund, guarantee, term }] }), method);
      expect(Math.abs(-ownFunds0 - PUBLISHED[i])).toBeLessThan(3 * standardError);
    }
  });

  test('earns, without volatility, the fees and pays the claim of a calculation by hand', async () => {
    const policies = [{ count: 10, fund: 100, guarantee: 120, term: 2 }];
    const parameters = { policies, cash: 5, fee: 0.01, lapseRate: 0.1, rate: 0.03, volatility: 0 };
    const fees = 1000 * 0.01 * 0.9 + 1000 * 0.99 * 0.01 * 0.81;
    const claim = 0.81 * (1200 * Math.exp(-0.06) - 1000 * 0.99 ** 2);
    const { ownFunds0, standardFormula } = await resultFor(unitLinked(parameters), { name: 'standard-formula' });
    expect(ownFunds0).toBeCloseTo(5 + fees - claim, 9);
    const halved = 1000 * 0.01 * 0.95 + (0.95 / 0.9) ** 2 * (1000 * 0.99 * 0.01 * 0.81 - claim);
    expect(lossesOf(standardFormula).lapseDown).toBeCloseTo(fees - claim - halved, 9);
  });

  test('runs as written, with one digest on any threads and back end, and a report', async () => {
    const args = [
      'run',
      example('unit-linked.yaml'),
      '--set',
      'method.primaries=400',
      '--set',
      'method.secondaries=64',
    ];
    const one = await json(...args, '--threads', '1', '--backend', 'js', '--out', scratchFolder());
    const two = await json(...args, '--threads', '2');
    expect(one.digest).toBe(two.digest);
    expect(one.model).toEqual({ name: 'unit-linked', hash: expect.stringMatching(/^[\da-f]{64}$/) });
    expect(one.inputs).toMatchObject([{ setting: 'model.parameters.policies', name: 'policies.csv' }]);
  });

  test.skipIf(withoutCompiler)('has that digest in native code, and compiling is not counted as its time', async () => {
    const settings = ['method.primaries=200', 'method.secondaries=64', 'model.timeoutSeconds=2'];
    const args = ['run', example('unit-linked.yaml'), '--threads', '1', ...settings.flatMap((one) => ['--set', one])];
    const slow = spyCompiler({ filter: '(sleep 2.5; cat)' });
    const env = { ...process.env, CC: slow.command, XDG_CACHE_HOME: scratchFolder() };
    const { code, stdout, stderr } = await tailgrid([...args, '--backend', 'native', '--json'], { env });
    expect(code, stderr).toBe(0);
    const { digest } = await json(...args, '--backend', 'wasm');
    expect(JSON.parse(stdout)).toMatchObject({ digest, provenance: { backend: 'native' } });
    // The probe of the operators is one.
    expect(slow.calls().length).toBeGreaterThan(1);
  });
});

test("the manual's models run as written, and have the means of their closed forms", async () => {
  const blocks = [...readFileSync(join(root, 'docs/models.md'), 'utf8').matchAll(/^```ts\n(.*?)^```/gms)];
  const means = [];
  for (const [, source] of blocks) {
    const method = { name: 'full', primaries: 20_000, secondaries: 2, sharedSecondaries: false };
    const { ownFunds1 } = await figuresFor({ name: 'manual', file: written({ 'manual.ts': source }) }, method);
    means.push(mean(ownFunds1));
  }
  // A value's standard deviation is below 32 in both, so a mean's is below 0.25.
  expect(means).toHaveLength(2);
  expect(Math.abs(means[0] - 100 * Math.exp(0.05))).toBeLessThan(1);
  expect(
    Math.abs(means[1] + putMoments({ spot: 100, strike: 100, rate: 0, volatility: 0.2, years: 10 }).mean),
  ).toBeLessThan(1);
});

test('each shock of the regulation reaches a model as the stress that it declares', async () => {
  const file = written({
    'linear.js': `export default () => ({
      factors: ['x'], normals: 1, discountFactor: 1, atOneYear: ({ x }) => x,
      exposures: {
        zeroRates: [0.02, 0.03], bonds: [{ creditQuality: 'BBB', modifiedDuration: 4 }],
        equity: true, property: true, expenses: true, mortality: true, lapses: true,
      },
      today: (s) => -100 * (s.zeroRates[1] + s.bondFalls[0] + s.equityType1Fall + 2 * s.equityType2Fall + s.propertyFall
        + s.expenseRise + s.extraInflation + Math.abs(s.mortalityRise) + s.extraFirstYearMortality
        + Math.abs(s.lapseRise) + s.mostLapseFall + s.massLapse),
    });`,
  });
  const { standardFormula } = await resultFor({ name: 'linear', file }, { name: 'standard-formula', secondaries: 64 });
  // Delegated Regulation (EU) 2015/35, Articles 137 to 143 and 166 to 176, in percent.
  const expected = {
    ...{ ratesUp: 2.1, ratesDown: -1.95, spread: 10, equityType1: 39, equityType2: 98, property: 25, expenses: 11 },
    ...{ mortality: 15, longevity: 20, catastrophe: 0.15, lapseUp: 50, lapseDown: 70, massLapse: 40 },
  };
  const losses = lossesOf(standardFormula);
  for (const [name, loss] of Object.entries(expected)) expect(losses[name], name).toBeCloseTo(loss, 9);
});

/** By the name of the module. */
function lossesOf(standardFormula) {
  const walk = ({ name, loss, parts = [] }) => [[name, loss], ...parts.flatMap(walk)];
  return Object.fromEntries(walk(standardFormula.modules));
}

describe('every form of a sold put finds the SCR of the closed form', () => {
  const full = { name: 'full', primaries: 2000, secondaries: 50 };

  test('as a module', async () => {
    for (const model of [vectorPut, plainPut]) expectExact(await resultFor(model, full));
  });

  test.skipIf(withoutPython)('and Python gets the random numbers that JavaScript does', async () => {
    const { url } = await servePython();
    for (const method of [full, { ...full, sharedSecondaries: false }, { name: 'lsmc', budget: 20_000 }]) {
      const [python, javascript] = [await resultFor({ name: 'put', url }, method), await resultFor(plainPut, method)];
      expect(python.scr).toBeCloseTo(javascript.scr, 8);
    }
  });

  test.for(['vector', 'python'])('and the standard formula of the closed form: %s', async (form, { skip }) => {
    if (form === 'python' && withoutPython) skip();
    const model = form === 'python' ? { name: 'put', url: (await servePython()).url } : vectorPut;
    const method = { name: 'standard-formula', secondaries: 50_000 };
    const [result, closed] = [await resultFor(model, method), await resultFor(builtInPut, method)];
    const halfWidth = (result.interval.high - result.interval.low) / 2;
    expect(halfWidth).toBeLessThan(0.01 * closed.scr);
    expect(Math.abs(result.scr - closed.scr)).toBeLessThan(2 * halfWidth);
    expect(result.warnings.join()).toMatch(/declares no exposure to these, so they cost nothing: spread, property/);
  });

  test('and a model without exposures is refused the standard formula when its run file is read', async () => {
    await expect(resultFor(plainPut, { name: 'standard-formula' })).rejects.toMatchObject({
      name: 'InvalidInput',
      message: expect.stringMatching(/the model put responds to, and it declares no exposures/),
    });
  });
});
