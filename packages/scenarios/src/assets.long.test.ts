import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { sampleCorrelation } from '@tailgrid/numerics/dependence';
import { csvChunks, parquetChunks } from '@tailgrid/report';
import { describe, expect, test } from 'vitest';
import { saved } from '../../../test/support/inputs.ts';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { swaptionMarket } from '../../../test/support/swaption-market.ts';
import { generatorOf } from './projection.ts';
import { repricedOptions } from './report/index-options.ts';
import {
  BATES,
  BSDV,
  CIR_DIVIDEND,
  DECAYING,
  G2,
  GLMM,
  HESTON,
  HULL_WHITE,
  JLT,
  LMN,
  STILL_RATES,
  VASICEK,
} from './testing/economies.ts';
import { CURVE, runScenarios, runScenarioTests } from './testing/run.ts';
import { martingaleTests } from './verdicts.ts';

const pair = (first, second, value) => ({ first, second, value });
const USD = { name: 'usd', ...DECAYING, spot: 0.9, curve: { maturities: [1], rates: [0.04] } };

test.each([
  { realRates: VASICEK, equity: HESTON, credit: LMN, property: { volatility: 0.1 }, currencies: [USD] },
  { realRates: GLMM, equity: BATES, credit: JLT, property: { ...BSDV, dividend: CIR_DIVIDEND } },
])(
  '3,000 paths of 50 years pass with $realRates.model, $equity.model and $credit.model, and each fails with a drift of 1%',
  async (assets) => {
    const correlation = [
      pair('rate1', 'real1', 0.4),
      pair('rate2', 'equity', 0.3),
      pair('equity', 'credit', -0.4),
      pair('equity', 'property', 0.5),
    ];
    const { checks, result } = await runScenarios({ rates: G2, ...assets, correlation });
    expect([checks.martingales, result.draws, result.martingales.at(-1).year]).toEqual(['passed', 1500, 50]);

    const drifting = result.martingales.map(({ mean, standardError, ...check }) => {
      const planted = Math.exp(0.01 * check.year);
      return { ...check, mean: mean * planted, standardError: standardError * planted };
    });
    const failed = martingaleTests({ ...result, martingales: drifting }).martingales.filter(
      ({ verdict }) => verdict === 'failed',
    );
    expect(new Set(failed.map(({ asset }) => asset))).toEqual(new Set(drifting.map(({ asset }) => asset)));
  },
);

test('under certain rates, the paths price options as the formulas do, even where the variance often meets 0', async () => {
  const harsh = { model: 'heston', v0: 0.04, kappa: 0.5, theta: 0.04, epsilon: 1, rho: -0.9 };
  const { result } = await runScenarios({
    paths: 20_000,
    horizon: 5,
    rates: STILL_RATES,
    terms: [1],
    equity: harsh,
    property: { ...BSDV, dividend: { yield: 0.03 } },
    indices: [{ name: 'jumping', ...BATES }],
    currencies: [USD],
  });
  const options = repricedOptions(result.fit.assets, result);
  expect(options).toHaveLength(32);
  for (const { modelVolatility, simulatedVolatility, standardError } of options) {
    expect(standardError).toBeLessThan(0.003);
    expect(Math.abs(simulatedVolatility - modelVolatility)).toBeLessThan(3.5 * standardError);
  }
});

const LIBOR = { model: 'ddlmm', a: 0.02, b: 0.015, c: 0.3, d: 0.06, theta: 0.8, kappa: 0.2 };

test.each([G2, LIBOR])(
  'with $model, an index that is net of rates prices its options as the market does',
  async (rates) => {
    const { result } = await runScenarios({
      paths: 6000,
      horizon: 20,
      rates,
      terms: [1],
      equity: { ...BSDV, netOfRates: true },
      property: BSDV,
      correlation: ['equity', 'property'].flatMap((name) => [pair('rate1', name, 0.4), pair('rate2', name, 0.3)]),
    });
    const options = repricedOptions(result.fit.assets, result);
    const gapsOf = (name) =>
      options
        .filter(({ asset }) => asset === name)
        .map((option) => Math.abs(option.simulatedVolatility - option.modelVolatility) / option.standardError);
    expect(Math.max(...gapsOf('equity'))).toBeLessThan(3.5);
    expect(gapsOf('property').at(-1)).toBeGreaterThan(10);
  },
);

const SLOW = { ...VASICEK, alpha1: 0.1, alpha2: 0.02, sigma2: 0.02 };

test.each([{ ...G2, a: 0.1, b: 0.01 }, LIBOR])(
  "with $model, correlations are found again from the paths' first year",
  async (rates) => {
    const assets = {
      rates,
      horizon: 1,
      terms: [2, 20],
      realRates: SLOW,
      equity: { ...HESTON, epsilon: 0.1 },
      property: { volatility: 0.1 },
      credit: LMN,
    };
    const correlation = [
      pair('rate1', 'equity', 0.4),
      pair('rate2', 'equity', -0.3),
      pair('real2', 'property', 0.5),
      pair('equity', 'credit', -0.6),
    ];
    const { request, result } = await runScenarios({ ...assets, correlation, paths: 1, antithetic: false });
    const generator = generatorOf(request, result.fit);
    const [real, , spreads] = generator.assets.tables([2, 20]);
    const rows = Array.from({ length: 6000 }, (_, path) => {
      generator.simulate(path);
      const [[, real1, real2], [, , spread]] = [real.rows[1](), spreads.rows[1]()];
      const rate = (term) => -Math.log(generator.rates.curveAt(1)[term]);
      const excess = (name) => Math.log(generator.assets.series.get(name)[1] * generator.rates.deflators[1]);
      return {
        rate1: rate(2),
        rate2: rate(20),
        real1,
        real2,
        equity: excess('equity'),
        property: excess('property'),
        credit: Math.log(spread),
      };
    });
    expect(sampleCorrelation(['equity', 'credit'].map((name) => rows.map((row) => row[name])))[0][1]).toBeCloseTo(
      -0.6,
      1,
    );

    const terms = { rate1: 2, rate2: 20, real1: 2, real2: 20 };
    const { correlations } = await runScenarios({ ...assets, paths: 2, correlationHistory: { rows, terms } });
    expect(correlations).toHaveLength(19);
    for (const { first, second, simulated } of correlations) {
      const given = correlation.find((one) => one.first === first && one.second === second)?.value ?? 0;
      expect(Math.abs(simulated - given), `${first}, ${second}`).toBeLessThan(0.06);
    }
  },
);

describe("a run's own tables, read back", async () => {
  const swaptions = [{ expiry: 2, tenor: 3, volatility: 0.007 }];
  const settings = { paths: 2000, horizon: 4, terms: [1, 2, 3, 10, 20], swaptions };
  const run = await runScenarios({
    ...settings,
    rates: HULL_WHITE,
    equity: { spot: 50, volatility: 0.2 },
    realRates: GLMM,
  });
  const tableOf = (name) => run.presentation.longTables().find((table) => table.name === name);

  async function tablesIn(chunksOf) {
    const fileOf = async (name) => {
      const chunks = [];
      for await (const chunk of chunksOf(tableOf(name))) chunks.push(Buffer.from(chunk));
      return { file: saved(Buffer.concat(chunks), name) };
    };
    const [deflators, zeroRates, equity, inflation] = await Promise.all(
      ['deflators', 'zero-rates', 'equity', 'inflation'].map(fileOf),
    );
    const indices = [{ name: 'inflation', levels: inflation, yieldCurve: GLMM.curve }];
    return { horizon: 4, antithetic: true, curve: CURVE, deflators, zeroRates, equity, indices, swaptions };
  }

  test.each([
    ['CSV', csvChunks],
    ['Parquet', parquetChunks],
  ])('from %s give the same tests', async (_, chunksOf) => {
    const { result, warnings, checks } = await runScenarioTests(await tablesIn(chunksOf));
    expect([checks, warnings, result.martingales.length]).toEqual([{ martingales: 'passed' }, [], 20]);
    for (const { asset, year, mean, standardError } of result.martingales) {
      const own = run.result.martingales.find((check) => check.asset === asset && check.year === year);
      expect([mean, standardError]).toEqual([expect.closeTo(own.mean, 12), expect.closeTo(own.standardError, 12)]);
    }
    expect(result.swaptions[0].mean).toBeCloseTo(run.result.swaptions[0].simulated.mean, 12);
  });

  test('fail with a drift, test only what year 0 prices without a curve, and are refused with a term that they lack', async () => {
    const tables = await tablesIn(parquetChunks);
    const equity = [...tableOf('equity').rows()].map(([path, ...levels]) => ({
      path,
      ...levels.map((level, year) => level * 1.01 ** year),
    }));
    const { checks, warnings } = await runScenarioTests({ ...tables, equity, curve: undefined });
    expect(checks.martingales).toBe('failed');
    expect(warnings).toEqual([
      expect.stringContaining('9 of 12 deflators and bonds are not tested'),
      expect.stringMatching(/the mean of equity is .* too high/),
    ]);
    await expect(runScenarioTests({ ...tables, bondTerms: [7] })).rejects.toThrow(
      'bondTerms: the tables have no term 7',
    );
  });
});

describe.skipIf(withoutShared)('on public data', () => {
  const fitOf = (model, selection) =>
    runScenarios({
      paths: 2,
      horizon: 1,
      curve: swaptionMarket(shared('data/market')).curve,
      rates: STILL_RATES,
      equity: {
        model,
        dividend: { yield: 0.03 },
        options: { file: shared('data/market/eur_20250210.csv'), ...selection },
      },
    });

  // QuantLib reaches 40.44 and 28.33 bp.
  test.each([
    [{ longestExpiry: 2.5 }, 793, 40.45],
    [{ quotedBy: 'delta' }, 112, 28.34],
  ])('Heston fits the smile %j as well as QuantLib does', async (selection, quotes, bp) => {
    const { assetModels, request } = await fitOf('heston', selection);
    expect([request.economy.assets.equity.spot, assetModels.equity.calibration.quotes]).toEqual([
      5377.88761975,
      quotes,
    ]);
    expect(assetModels.equity.calibration.rmseBp).toBeLessThan(bp);
  });

  test("the smile's long expiries, whose calls and puts disagree, get a warning", async () => {
    expect((await fitOf('bsdv', {})).warnings).toContainEqual(
      expect.stringContaining('at 7 expiries from 3.85y: they were implied from a wrong forward'),
    );
  });

  test("SimBEL's tables are tested as they are published", async () => {
    const folder = shared('data/life/simbel/parametres/esg/ESG');
    const file = (...path) => ({ file: join(folder, ...path) });
    const curves = 'Simulation_CourbeDesTaux';
    const { result, ...figures } = await runScenarioTests({
      horizon: 10,
      paths: 30,
      deflators: file('Simulation_Deflateurs', 'Deflateur.csv'),
      equity: file('Simulation_Indices', 'ActionsGlobales.csv'),
      property: file('Simulation_Indices', 'Immobilier.csv'),
      indices: [{ name: 'other equity', levels: file('Simulation_Indices', 'ActionsAutres.csv') }],
      zeroRates: {
        tables: readdirSync(join(folder, curves)).map((name) => ({
          ...file(curves, name),
          year: Number(/dans_(\d+)_an/.exec(name)[1]),
        })),
      },
    });
    expect([figures.checks, figures.martingales.tests, figures.warnings]).toEqual([{ martingales: 'passed' }, 60, []]);
    // From NumPy, on the same files.
    const meanOf = (name) => result.martingales.find(({ asset, year }) => asset === name && year === 10).mean;
    expect(['deflator', 'bond10', 'equity'].map(meanOf)).toEqual(
      [0.99826003684, 0.99429763023, 0.93311076142].map((mean) => expect.closeTo(mean, 10)),
    );
  });
});
