import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { componentsOfCovariance, cumulativeShares, fromRegression } from '@tailgrid/market/curve-model';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { testCases } from '../../../test/support/reference.ts';
import { backtestRequest } from './request.ts';
import { chiSquaredTail, kupiec } from './statistics.ts';
import { normals, oneRate, read, run, week, weekly } from './testing/run.ts';

const column = (rows, key) => rows.map((row) => row[key]);
const runCase = ({ rates, stepsPerYear, factors, shift, pcaOn }, rest = {}) =>
  run({ history: weekly(rates), model: { stepsPerYear, factors, shift, pcaOn }, ...rest });

testCases('exposure', 'pca.covariance', ({ covariance }) => {
  const { eigenvalues, axes } = componentsOfCovariance(covariance);
  return { eigenvalues, axes: axes.slice(0, 3), cumulativeShare: cumulativeShares(eigenvalues).slice(0, 3) };
});
testCases('exposure', ['pca.seedAxis1', 'pca.seedAxis2', 'pca.seedAxis3'], ({ covariance, axis }) => ({
  axis: componentsOfCovariance(covariance).axes[axis - 1],
}));
testCases('exposure', ['ou.fromRegression.1', 'ou.fromRegression.2', 'ou.fromRegression.3'], (inputs) => {
  const { meanReversion, longRunMean, sigma } = fromRegression(inputs, inputs.stepsPerYear);
  return { a: meanReversion, b: longRunMean, sigma };
});
testCases('exposure', 'pcaOu.calibration', async (inputs) => {
  const { table, model } = await runCase(inputs);
  const [factors, tenors] = [table('factors'), table('tenors')];
  return {
    meanLogRate: column(tenors, 'meanLogRate'),
    shortTermVol: column(tenors, 'shortTermVol'),
    axes: column(model.factors, 'axis'),
    eigenvalues: column(factors, 'eigenvalue'),
    lastFactors: column(factors, 'lastValue'),
    a: column(factors, 'meanReversion'),
    b: column(factors, 'longRunMean'),
    sigma: column(factors, 'sigma'),
  };
});
testCases('exposure', 'pcaOu.bands', async (inputs) => {
  const { forecasts } = await runCase(inputs, { forecastYears: [inputs.horizon], level: inputs.level });
  return Object.fromEntries(['lower', 'median', 'upper'].map((key) => [key, column(forecasts, key)]));
});
testCases('exposure', 'pcaOu.backTest', async (inputs) => {
  const { table } = await runCase(inputs, { horizonSteps: inputs.horizonSteps, level: inputs.level });
  const tenors = table('backtests').slice(inputs.factors);
  return { trials: tenors[0].trials, above: column(tenors, 'above'), below: column(tenors, 'below') };
});
testCases('exposure', 'diagnostics', async (inputs) => {
  const row = (await runCase(inputs)).table('diagnostics')[inputs.factor - 1];
  return { ...row, n: row.count, ks: row.kolmogorovSmirnov, archLm: row.arch, archLmP: row.archP };
});
testCases('exposure', 'backTest.kupiec', ({ trials, probability, exceedances }) => {
  const tests = exceedances.map((count) => kupiec(count, trials, probability));
  return { statistic: column(tests, 'statistic'), pValue: column(tests, 'pValue') };
});

test('chi-squared tails match the printed 5% points, for odd and even degrees of freedom', () => {
  for (const [degrees, point] of [
    [1, 3.841459],
    [3, 7.814728],
    [10, 18.307038],
    [25, 37.652484],
    [250, 287.881501],
  ])
    expect(chiSquaredTail(point, degrees)).toBeCloseTo(0.05, 6);
  expect([chiSquaredTail(0, 1), chiSquaredTail(1e6, 250)]).toEqual([1, 0]);
});

/** Three tenors that move by two factors, the middle one halfway between the others in its logarithm. */
function twoFactorCurves(seed, persistence = 0.8) {
  const [level, slope] = [0, 1].map((owner) => column(oneRate(normals(seed, 200, owner), persistence), '1Y'));
  return level.map((rate, i) => [0, 0.25, 0.5].map((power) => rate * (slope[i] / 0.02) ** power));
}

describe('the study', () => {
  const model = { stepsPerYear: 52, factors: 2 };
  const curves = twoFactorCurves(1);

  test('moving every rate down and the shift up by as much moves the bands alike', async () => {
    const plain = await run({ history: weekly(curves), model });
    const history = weekly(curves.map((rates) => rates.map((rate) => rate - 0.05)));
    const shifted = await run({ history, model: { ...model, shift: 0.05 } });
    expect(column(shifted.forecasts, 'upper')).toEqual(
      plain.forecasts.map(({ upper }) => expect.closeTo(upper - 0.05, 10)),
    );
    await expect(read({ history, model })).rejects.toThrow(/model.shift: the \dY rate is -0.0\d+ on 200.*shift above/);
  });

  test('a held-out tenor gets its bands from its neighbours', async () => {
    const { table, model: fitted } = await run({ history: weekly(curves), model, heldOutTenors: [2] });
    expect(fitted.tenors).toEqual([1, 3]);
    expect(table('tenors')[1]).toMatchObject({ heldOut: 'true', rmsMisfit: expect.closeTo(0, 12) });
  });

  test('an anchored band starts from the observed rate, and one that is not draws a warning', async () => {
    const lasting = twoFactorCurves(1, 0.97);
    const settings = { history: weekly(lasting), model: { ...model, factors: 1 }, forecastYears: [1e-9] };
    const [loose, anchored] = [await run(settings), await run({ ...settings, anchored: true })];
    expect(column(anchored.forecasts, 'median')).toEqual(lasting.at(-1).map((rate) => expect.closeTo(rate, 9)));
    expect([loose, anchored].map(({ warnings }) => /Set anchored/.test(warnings.join()))).toEqual([true, false]);
  });

  test('out of sample, later rates change no parameter, and only they are trials', async () => {
    const wild = curves.map((rates, i) => rates.map((rate) => (i >= 150 && i % 8 < 4 ? 2 * rate : rate)));
    const result = await run({ history: weekly(wild), model, calibrateUntil: week(149), horizonSteps: 4 });
    expect(result.model).toEqual((await run({ history: weekly(curves.slice(0, 150)), model })).model);
    expect(result.table('backtests')[0]).toMatchObject({
      trials: 47,
      independentTrials: 12,
      fromStartTrials: 50,
      coverage: 'tooNarrow',
    });
  });

  test('axes from changes follow the fast factor where those from levels follow the slow one', async () => {
    const slow = column(oneRate(normals(2, 400), 0.98), '1Y');
    const fast = column(
      oneRate(
        normals(3, 400).map((z) => 1.6 * z),
        0.2,
      ),
      '1Y',
    );
    const history = weekly(slow.map((rate, i) => [rate, fast[i]]));
    const axisOn = async (pcaOn) => (await run({ history, model: { ...model, pcaOn } })).model.factors[0].axis;
    expect((await axisOn('levels'))[0]).toBeGreaterThan(0.95);
    expect(Math.abs((await axisOn('changes'))[1])).toBeGreaterThan(0.95);
  });

  test('a factor that runs away fails the run, unless it may be a random walk', async () => {
    const history = oneRate(
      normals(4, 100).map((z) => 0.2 + z / 10),
      1.02,
    );
    const one = { stepsPerYear: 52, factors: 1 };
    await expect(run({ history, model: one })).rejects.toThrow('factor 1 shows no mean reversion');
    const { forecasts, warnings } = await run({ history, model: { ...one, withoutMeanReversion: 'randomWalk' } });
    expect(forecasts.at(-1).median).toBeCloseTo(history.at(-1)['1Y'], 12);
    expect(warnings[0]).toMatch('random walk');
  });

  test('a history with fewer ways to move than factors fails with the cause', async () => {
    await expect(run({ history: weekly(curves), model: { stepsPerYear: 52 } })).rejects.toThrow('set factors to 2');
    await expect(run({ history: weekly(curves.map(() => [0.01, 0.02])), model })).rejects.toThrow('never move');
  });

  test.each([
    [{ model: { factors: 2 } }, /stepsPerYear: is 252, but the history has about 52 dates a year/],
    [{ model: { ...model, factors: 4 } }, /at most the 3 tenors/],
    [{ heldOutTenors: [3] }, /between two others \(2Y\)/],
    [{ calibrateUntil: week(10) }, /calibrateUntil: must be from/],
    [{ calibrateUntil: week(199) }, /calibrateUntil: must be from/],
    [{ horizonSteps: 200 }, /at most the 199 steps/],
    [{ significance: 0.001, simulations: 99 }, /at least 999/],
    [{ horizon: 2 }, /unknown key/],
  ])('%j is refused', (settings, message) =>
    expect(read({ history: weekly(curves), model, ...settings })).rejects.toThrow(message),
  );
});

describe('reading a history', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tailgrid-history-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const weeks = Array.from({ length: 40 }, (_, i) => i);
  const write = (name, header, line, rows = weeks) => {
    writeFileSync(join(folder, name), [header, ...rows.flatMap(line)].join('\n'));
    return name;
  };
  const readHistory = async (history, set = []) => {
    const { request, warnings } = await read(
      { history, model: { stepsPerYear: 52, factors: 1, shift: 0.01 } },
      folder,
      set,
    );
    return { ...backtestRequest.decode(request).history, warnings };
  };
  const expected = {
    dates: weeks.map(week),
    series: [
      { tenor: 0.25, rates: weeks.map(() => -0.001) },
      { tenor: 10, rates: weeks.map(() => 0.002) },
    ],
    warnings: [],
  };

  test('columns may be in any order and spelling, and dates in any order', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom('3M', '3 Mo', '0.25', 'Euribor 3-month'),
        fc.constantFrom('10Y', '10 Yr', '10', 'swap_10y'),
        fc.shuffledSubarray(weeks, { minLength: weeks.length }),
        async (short, long, order) => {
          const file = write('wide.csv', `${long},Date,${short}`, (i) => `0.002,${week(i)},-0.001`, order);
          expect(await readHistory({ file })).toEqual(expected);
        },
      ),
      { seed: 1, numRuns: 20 },
    ));

  test('a row for each quote, and headers named in the settings, give the same', async () => {
    const long = write('long.csv', 'date,tenor,rate (%)', (i) => [`${week(i)},3M,-0.1`, `${week(i)},10Y,0.2`]);
    expect(await readHistory({ file: long })).toEqual(expected);
    const file = write('named.csv', 'date,short,long', (i) => `${week(i)},-10,20`);
    expect(
      await readHistory({ file, columns: { '3M': 'short', '10Y': 'long' }, units: { rate: 'basisPoints' } }),
    ).toEqual(expected);
  });

  test('exports of the ECB are in percent, however small their rates', async () => {
    mkdirSync(join(folder, 'ecb'));
    const files = Object.entries({ '10Y': 0.2, '3M': -0.1 }).map(([tenor, rate]) =>
      write(
        `ecb/${tenor}.csv`,
        `"DATE","TIME PERIOD","Spot rate (YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_${tenor})"`,
        (i) => `"${week(i)}","x","${rate}"`,
      ),
    );
    expect(await readHistory({ folder: 'ecb' })).toEqual(expected);
    expect(await readHistory({ tables: files.map((file) => ({ file })) })).toEqual(expected);
    expect(await readHistory({ file: 'absent.csv' }, [`history.folder=${join(folder, 'ecb')}`])).toEqual(expected);
  });

  test('a date that lacks a tenor is left out, with a warning', async () => {
    const file = write('holes.csv', 'date,3M,10Y', (i) => `${week(i)},${i === 5 ? '' : 0.01},0.02`);
    const { dates, warnings } = await readHistory({ file });
    expect([dates.length, warnings]).toEqual([39, [expect.stringContaining(`the first is ${week(5)}, without 3M`)]]);
  });

  test.each([
    ['date,3M', (i) => `${week(i)},2.5`, /may be a percentage; set history.units.rate to percent/],
    ['date,3M', (i) => `${week(Math.min(i, 38))},0.01`, /41.*gives the 3M rate of .* again/],
    ['date,12M,1Y', (i) => `${week(i)},0.01,0.01`, /two columns for 1Y/],
    ['date,1Y6M', (i) => `${week(i)},0.01`, /has no column of rates/],
    ['date,3M', (i) => `${week(i)},${i === 3 ? 'abc' : 0.01}`, /5.*must be a number/],
  ])('a faulty table headed %s is refused', (header, line, message) =>
    expect(readHistory({ file: write('bad.csv', header, line) })).rejects.toThrow(message),
  );
});

test('too few independent trials for Kupiec’s test get a warning', async () => {
  const settings = { history: oneRate(normals(1, 201)), model: { factors: 1, stepsPerYear: 52 } };
  const warningsAt = async (horizonSteps) => (await run({ ...settings, horizonSteps })).warnings.join();
  expect(await warningsAt(2)).not.toMatch('independent trials');
  expect(await warningsAt(50)).toMatch('only 4 of the 100 independent trials');
});
