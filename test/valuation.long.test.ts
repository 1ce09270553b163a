import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, settings, tailgrid } from './support/product.ts';
import { caseIn, expectCase } from './support/reference.ts';
import { withoutShared } from './support/shared.ts';

function session() {
  const cwd = scratchFolder();
  const command = (...args) => tailgrid(args, { cwd });
  const json = async (...args) => {
    const { code, stdout, stderr } = await command(...args, '--json');
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  return { cwd, command, json, text: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test('the valuation example is copied, checked, timed, run, verified and compared', async () => {
  const { command, json, text } = session();
  await command('init', 'valuation');
  expect(await json('validate', 'run.yaml')).toMatchObject({ study: 'valuation', warnings: [] });
  const { rounds } = await json('estimate', 'run.yaml', ...settings('scenarios.paths=2000'));
  expect(rounds.map(({ work }) => work)).toEqual([1, 2000]);

  const result = await json('run', 'run.yaml', '--out', 'before');
  expect(result).toMatchObject({ warnings: [], checks: { leakage: 'passed', martingales: 'passed' } });
  expect(result.bestEstimate + result.tax + result.ownFunds + result.leakage).toBeCloseTo(result.assets.total, 3);
  const documented = readFileSync(new URL('../docs/valuation.md', import.meta.url), 'utf8');
  for (const figure of ['bestEstimate', 'valueInForce', 'costOfOptions'])
    expect(documented).toContain(Math.round(result[figure]).toLocaleString('en-US'));
  expect(text('before/report.html').match(/<figure/g).length).toBeGreaterThanOrEqual(5);
  expect(await command('verify', 'before', '--sample', '5')).toMatchObject({ code: 0 });

  await json('run', 'run.yaml', '--out', 'after', ...settings('scenarios.riskNeutral.equityVolatility=0.3'));
  const { inputs, figures } = await json('diff', 'before', 'after');
  expect(inputs.map(({ setting }) => setting)).toEqual(['scenarios.riskNeutral']);
  const cost = figures.find(({ name }) => name === 'costOfOptions');
  expect(cost.after).toBeGreaterThan(cost.before);

  expect(await command('explain', 'before', '--primary', '0')).toMatchObject({ code: 2 });
  expect(await command('validate', 'run.yaml', ...settings('model.compression.points=3'))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/belongs to the capital study/),
  });
});

test.skipIf(withoutShared)('alm-all-cash: a run file describes the reference’s fund', async () => {
  const { flatAnnualRate, horizon, reserve, ppe, guarantee, exitRate, expense, fee, share } = caseIn(
    'esg',
    'alm-all-cash',
  ).inputs;
  const model = {
    name: 'savings',
    horizon,
    curve: [{ maturity: 50, rate: flatAnnualRate }],
    mortality: Array.from({ length: horizon }, (_, year) => ({ age: 50 + year, qx: 0 })),
    lapses: [{ seniority: 0, rate: exitRate }],
    dynamicLapses: { max: 0, min: 0 },
    modelPoints: [
      { age: 50, count: 1, reserve, guaranteedRate: guarantee, profitSharingRate: share, fee, unitCost: 0 },
    ],
    profitSharingReserve: [ppe],
    bonds: [],
    cash: reserve + ppe,
    expenseRate: expense,
    crediting: { target: 'servedRate', interestOnExits: false, financialShare: share, technicalShare: 0 },
  };
  const scenarios = { name: 'hull-white', paths: 4, riskNeutral: { rateVolatility: 0 } };
  const { cwd, json, text } = session();
  writeFileSync(join(cwd, 'run.yaml'), JSON.stringify({ study: 'valuation', model, scenarios }));
  const { bestEstimate, valueInForce } = await json('run', 'run.yaml', '--out', 'out');
  const rows = text('out/cash-flows.csv')
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  const [finalReserve, liquidation] = ['reserves', 'liquidation'].map((column) =>
    Number(rows[horizon][rows[0].indexOf(column)]),
  );
  // Cash has no unrealised gain, so the winding up pays the reserve and the PPE alone.
  expectCase('esg', 'alm-all-cash', () => ({
    bestEstimate,
    vif: valueInForce,
    finalReserve,
    finalPpe: liquidation - finalReserve,
  }));
});

test('one path of forward rates, written to six digits, gives the certainty equivalent', async () => {
  const { cwd, command, json } = session();
  await command('init', 'valuation');
  const years = [...new Array(41).keys()];
  const table = (name, valueIn) => {
    writeFileSync(join(cwd, name), `path,${years}\n1,${years.map((year) => valueIn(year).toPrecision(6))}\n`);
    return `{file: ${name}}`;
  };
  const index = table('index.csv', (year) => 100 * 1.03 ** year);
  const tables = [
    'model.curve={maturities: [60], rates: [0.03]}',
    `scenarios={name: tables, deflators: ${table('deflators.csv', (year) => 1.03 ** -year)}, equity: ${index}, property: ${index}}`,
    `scenarios.zeroRates=${table('rates.csv', () => 0.03)}`,
    'scenarios.zeroRates.term=30',
  ];
  const result = await json('run', 'run.yaml', '--out', 'out', ...settings(...tables));
  expect(result.bestEstimate / result.certaintyEquivalent.bestEstimate).toBeCloseTo(1, 5);
  expect(result.checks).toEqual({ leakage: 'passed', martingales: 'passed' });
  expect(result.warnings).toEqual(['One draw cannot measure the error of the simulation.']);
  expect(await command('verify', 'out')).toMatchObject({ code: 0 });
});

test('a compressed capital run shows its error everywhere, and can be explained and verified', async () => {
  const { command, json, text } = session();
  await command('init', 'capital');
  const small = settings(
    'method.primaries=200',
    'method.secondaries=16',
    'attribution=false',
    'model.compression.points=3',
  );
  const { stdout } = await command('run', 'run.yaml', '--out', 'out', ...small);
  expect(stdout).toMatch(/Compression +20 model points to 3; own funds under stress are out by up to [\d,]+/);
  expect(stdout).toMatch(/Warning: Compression changes own funds/);
  expect(JSON.parse(text('out/result.json')).compression).toMatchObject({ distinctPoints: 20, points: 3 });
  expect(text('out/report.html')).toContain('The error of compression');
  expect(text('out/representative-points.csv').trim().split('\n')).toHaveLength(4);
  const { ownFunds } = await json('explain', 'out', '--primary', '0');
  expect(ownFunds / Number(text('out/own-funds.csv').split('\n')[1].split(',')[1])).toBeCloseTo(1, 12);
  expect(await command('verify', 'out', '--sample', '10')).toMatchObject({ code: 0 });
});
