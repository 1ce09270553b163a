import { capital } from '@tailgrid/capital';
import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyFund, fund, measure, NO_VOLATILITY, point } from '../../alm/src/testing/funds.ts';
import { valuation } from './study.ts';

async function run(study, request, backend = 'wasm') {
  const submission = { study: study.name, request: study.request.encode(request), inputs: [], warnings: [] };
  const archive = await runLocally(study, submission, { evaluator: new InlineEvaluator([study], backend) });
  return study.result.decode(archive.result);
}

function value({ riskNeutral, riskFactors: _, correlation: __, ...savings }, { tables, ...hullWhite }, backend) {
  const scenarios = tables ? { tables } : { hullWhite: { ...hullWhite, riskNeutral } };
  return run(valuation, { model: { savings }, scenarios }, backend);
}

const NOTHING = { marketValue: 0, bookValue: 0 };

/** Nobody leaves, nothing is spent, and the fund has no more than its reserves. */
const bare = (contract, changes) =>
  fund({
    curve: { maturities: [50], rates: [0.03] },
    mortalityTables: [{ firstAge: 0, qx: new Array(100).fill(0) }],
    lapseTables: [{ rates: [0] }],
    dynamicLapses: { max: 0, min: 0 },
    modelPoints: [point({ reserve: 100, fee: 0, unitCost: 0, ...contract })],
    bonds: [],
    equity: NOTHING,
    property: NOTHING,
    cash: 0,
    capitalisationReserve: 0,
    profitSharingReserve: [],
    ...changes,
  });

test('a one-year guarantee on equity costs the time value of its put', async () => {
  // Black-Scholes, at a spot of 100, a strike of 105, 3% a year and a volatility of 20%.
  const [put, intrinsic] = [9.050806, 105 / 1.03 - 100];
  const model = bare(
    { guaranteedRate: 0.05, profitSharingRate: 1 },
    {
      horizon: 1,
      equity: { marketValue: 100, bookValue: 100 },
      riskNeutral: { ...NO_VOLATILITY, equityVolatility: 0.2 },
    },
  );
  const { fund: today, certaintyEquivalent, bestEstimateStandardError } = await value(model, { paths: 100_000 });
  expect(certaintyEquivalent.valueInForce).toBeCloseTo(-intrinsic, 10);
  expect(Math.max(today.ownFundsStandardError, bestEstimateStandardError)).toBeLessThan(0.05);
  expect(Math.abs(today.costOfOptions - (put - intrinsic))).toBeLessThan(4 * today.ownFundsStandardError);
  expect(Math.abs(today.bestEstimate - (100 + put))).toBeLessThan(4 * bestEstimateStandardError);
});

test('without volatility any fund is its certainty equivalent, and leaks nothing', async () => {
  const property = fc.asyncProperty(anyFund, async (model) => {
    const { fund: today, ownFunds } = await value({ ...model, riskNeutral: NO_VOLATILITY }, { paths: 4 });
    expect(today.costOfOptions).toBeCloseTo(0, 8);
    expect(today.bestEstimate + today.tax + ownFunds).toBeCloseTo(
      today.bonds + today.equity + today.property + today.cash,
      6,
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

test('it values a fund as the capital study does with that seed, alike on every back end', async () => {
  const model = fund({ taxRate: 0.25 });
  const full = { primaries: 1, secondaries: 600, antithetic: true };
  const { valuation: expected } = await run(capital, { model: { savings: model }, method: { full } });
  const result = await value(model, { paths: 600 });
  for (const figure of ['bestEstimate', 'valueInForce', 'costOfOptions', 'tax', 'leakage', 'ownFundsStandardError'])
    expect(result.fund[figure], figure).toBeCloseTo(expected[figure], 9);
  expect(await value(model, { paths: 600 }, 'js')).toEqual(result);
});

describe('on scenario tables', () => {
  const fixedSum = bare(
    { guaranteedRate: 0.02, profitSharingRate: 0 },
    { horizon: 2, cash: 100, crediting: { marketTerm: 1, financialShare: 0 } },
  );
  /** The one-year rate goes from 3% to 1% or 5%. */
  const tree = {
    paths: 2,
    deflators: [1 / 1.03, 1 / 1.03 / 1.01, 1 / 1.03, 1 / 1.03 / 1.05],
    terms: [1],
    zeroRates: [0.01, 0.01, 0.05, 0.05],
  };

  test('a fixed sum is worth its mean deflator, and cash earns each path’s own rate', async () => {
    const result = await value(fixedSum, { tables: tree });
    const values = [1.01, 1.05].map((growth) => 104.04 / 1.03 / growth);
    expect(result.fund.bestEstimate).toBeCloseTo((values[0] + values[1]) / 2, 10);
    expect(result.bestEstimateStandardError).toBeCloseTo((values[0] - values[1]) / 2, 10);
    expect(result.sample.ownFunds).toEqual(values.map((one) => expect.closeTo(100 - one, 10)));
    expect(new Set(result.fund.martingales.map(({ asset }) => asset))).toEqual(new Set(['deflator', 'bond']));
  });

  test.each([
    [{ deflators: [1, 1, 1] }, /tables.deflators: has 3 values, and needs 4 for 2 paths of 2 years/],
    [{ deflators: [1, 0, 1, Number.NaN] }, /tables.deflators\[1\]: must be from/],
    [{ zeroRates: [0, 0, 0, Number.NaN] }, /tables.zeroRates\[3\]: must be from -0.5 to 1, got NaN/],
    [{ terms: [2, 1] }, /terms\[1\]: must be above the term before it/],
    [{ paths: 1, antithetic: true }, /paths: must be even/],
  ])('%j is refused', async (changes, message) => {
    await expect(value(fixedSum, { tables: { ...tree, ...changes } })).rejects.toThrow(message);
  });

  test('an index is required of an asset that the fund will only buy', async () => {
    const allocation = { bonds: 0, equity: 0.1, property: 0, cash: 0.9 };
    await expect(value({ ...fixedSum, allocation }, { tables: tree })).rejects.toThrow(/tables.equity: is required/);
  });

  const model = fund({ horizon: 12 });
  const terms = Array.from({ length: 14 }, (_, i) => i + 1);
  const marketAndOwnFunds = (kernel) => {
    const output = kernel.output(model.horizon, 4 + terms.length);
    const record = (year, { shareholders }, market) => {
      const cells = [
        shareholders,
        market.deflator,
        market.equityReturn,
        market.propertyReturn,
        ...terms.map(market.zeroCoupon),
      ];
      for (const [i, cell] of cells.entries()) output.set([year, i], cell);
    };
    return { output, record };
  };
  const width = 4 + terms.length;
  const paths = measure(model, marketAndOwnFunds, { paths: 2000 }).map((cells) =>
    Array.from({ length: model.horizon }, (_, year) => cells.subarray(year * width, (year + 1) * width)),
  );
  const index = (column, drift = 1) =>
    paths.flatMap((years) =>
      years.map((_, last) => years.slice(0, last + 1).reduce((level, row) => level * row[column] * drift, 1)),
    );
  const tables = {
    paths: paths.length,
    deflators: paths.flat().map((row) => row[1]),
    equity: index(2),
    property: index(3),
    terms,
    // A price that the fund never reads is left at 0.
    zeroRates: paths
      .flat()
      .flatMap((row) => terms.map((term) => (row[3 + term] ? row[3 + term] ** (-1 / term) - 1 : 0))),
  };
  const flaws = ({ warnings }) => warnings.filter((warning) => /deflate|leaks/.test(warning));

  test('our own scenarios give, path by path, what they give without tables, and no warning', async () => {
    const result = await value(model, { tables });
    const expected = paths.map((years) => years.reduce((sum, row) => sum + row[0] * row[1], 0));
    expect(Math.max(...expected.map((one, path) => Math.abs(result.sample.ownFunds[path] - one)))).toBeLessThan(1e-8);
    expect(flaws(result)).toEqual([]);
  });

  test('a drift of 1% a year in property is found, and so is the money that it makes', async () => {
    expect(flaws(await value(model, { tables: { ...tables, property: index(3, 1.01) } }))).toEqual([
      expect.stringMatching(/^The property index.* is not a martingale: in year \d+, .* too high/),
      expect.stringMatching(/the fund leaks/),
    ]);
  });

  test('scenarios made on a curve 10 basis points lower are found', async () => {
    const curve = { ...model.curve, rates: model.curve.rates.map((rate) => rate + 0.001) };
    expect(flaws(await value({ ...model, curve }, { tables }))[0]).toMatch(
      /^The deflators do not give back the model's curve/,
    );
  });
});

describe('on generated scenarios', () => {
  const { riskNeutral: _, riskFactors: __, correlation: ___, ...savings } = fund({ horizon: 12 });
  const assets = { equity: { volatility: 0.2 }, property: { volatility: 0.1 } };
  const on = (economy, paths = 2000, model = savings) =>
    run(valuation, { model: { savings: model }, scenarios: { generated: { paths, economy } } });
  const libor = { a: 0.02, b: 0.015, c: 0.3, d: 0.06, theta: 0.8, kappa: 0.2 };

  test('without volatility the fund is its certainty equivalent, and leaks nothing', async () => {
    const rates = { ddlmm: { ...libor, a: 0, b: 0, d: 0 } };
    const { fund: today } = await on({ rates, assets: { equity: { volatility: 0 }, property: { volatility: 0 } } }, 2);
    expect([today.costOfOptions, today.leakage]).toEqual([expect.closeTo(0, 8), expect.closeTo(0, 8)]);
  });

  test('dearer swaptions make dearer guarantees', async () => {
    const at = (scale) =>
      on(
        {
          rates: { ddlmm: { ...libor, d: undefined } },
          swaptions: { quotes: [{ expiry: 5, tenor: 5, volatility: 0.006 }], scale },
          assets,
        },
        200,
      );
    const [calm, stressed] = [await at(1), await at(2)];
    expect(stressed.fit.rates.swaptions[0].modelVolatility).toBeCloseTo(0.012, 8);
    expect(stressed.fund.costOfOptions).toBeGreaterThan(1.2 * calm.fund.costOfOptions);
  });

  test('exploding rates are capped, with a warning', async () => {
    const { warnings, ownFunds } = await on({ rates: { ddlmm: { ...libor, d: 1 } }, assets }, 20);
    expect(warnings[0]).toMatch(/of 20 paths a forward rate reached 100%/);
    expect(Number.isFinite(ownFunds)).toBe(true);
  });

  test('an asset that the fund holds needs a model', async () => {
    await expect(on({ rates: { ddlmm: libor } })).rejects.toThrow(/equity: is required, since the fund holds/);
  });

  test('a model of rates is refused among the options of hull-white', async () => {
    await expect(value({ ...savings, riskNeutral: { rates: { ddlmm: libor } } }, {})).rejects.toThrow(
      /rates: belongs to scenarios whose name is generated/,
    );
  });

  describe('as the secondaries of a capital run', () => {
    const ofCapital = (riskNeutral, full, changes) =>
      run(capital, {
        model: { savings: { ...fund({ horizon: 12, ...changes }), riskNeutral } },
        method: { full: { antithetic: true, ...full } },
      });

    test('G2++ without its second factor is Hull-White, under primaries that move rates and volatility', async () => {
      const riskFactors = [
        { name: 'rateLevel', volatility: 0.01 },
        { name: 'volatility', volatility: 0.3 },
      ];
      const [full, market] = [{ primaries: 4, secondaries: 2000 }, { rateEquityCorrelation: 0.6 }];
      const builtIn = await ofCapital(market, full, { riskFactors });
      const g2 = await ofCapital({ ...market, rates: { g2: { a: 0.05, sigma: 0.008, b: 1, eta: 0, rho: 0 } } }, full, {
        riskFactors,
      });
      const error = Math.SQRT2 * builtIn.valuation.ownFundsStandardError;
      expect(error).toBeLessThan(0.05 * builtIn.valuation.costOfOptions);
      const figures = ({ ownFunds0, ownFunds1 }) => [ownFunds0, ...ownFunds1];
      expect(figures(g2)).toHaveLength(5);
      for (const [i, figure] of figures(g2).entries())
        expect(Math.abs(figure - figures(builtIn)[i])).toBeLessThan(4 * error);
    });

    test('the displaced model leaks nothing', async () => {
      const { valuation: today, warnings } = await ofCapital(
        { rates: { ddlmm: libor } },
        { primaries: 1, secondaries: 2000 },
      );
      expect(Math.abs(today.leakage)).toBeLessThan(3 * today.leakageStandardError);
      expect(warnings.filter((warning) => /leaks|martingale/.test(warning))).toEqual([]);
    });

    test('exploding rates get their warning too', async () => {
      const { warnings } = await ofCapital({ rates: { ddlmm: { ...libor, d: 1 } } }, { primaries: 1, secondaries: 2 });
      expect(warnings).toContainEqual(expect.stringMatching(/trial paths of riskNeutral.rates a forward rate reached/));
    });

    test.each([
      [
        { rates: { ddlmm: libor }, rateVolatility: 0.008 },
        /riskNeutral.rateVolatility: does not apply when rates is given/,
      ],
      [{ rates: {} }, /riskNeutral.rates: needs exactly one of/],
      [{ rates: { ddlmm: { ...libor, c: undefined } } }, /rates.ddlmm.c: is required/],
    ])('%j is refused', async (riskNeutral, message) => {
      await expect(ofCapital(riskNeutral, { primaries: 1, secondaries: 2 })).rejects.toThrow(message);
    });
  });
});
