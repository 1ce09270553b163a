import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mean } from '@tailgrid/numerics';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { orientedAxes } from './axes.ts';
import { cellsOf } from './grid.ts';
import { madeUpHistory } from './made-up.ts';
import { regimesRequest } from './request.ts';
import { read, run } from './testing/run.ts';

const folder = mkdtempSync(join(tmpdir(), 'tailgrid-regimes-'));
afterAll(() => rmSync(folder, { recursive: true }));
const file = (name, content) => {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return { file: name };
};

const grid = { expiries: [1, 5, 10], tenors: [2, 10] };
const { surfaces } = madeUpHistory('swaption', grid, 60, 1);
const quotes = surfaces.flatMap(({ date, volatilities }) =>
  cellsOf(grid).map((cell, i) => ({ date, ...cell, volatility: volatilities[i] })),
);
const small = {
  market: 'swaption',
  history: quotes,
  network: { hidden: 4, width: 16 },
  training: { steps: 1000, batchSize: 16, learningRate: 0.02, starts: 1 },
};
const brief = { ...small, training: { steps: 10, starts: 1 } };
const decode = [
  { name: 'low', at: [-0.5, 0] },
  { name: 'high', at: [0.5, 0] },
];
const ofKind = (result, kind) => result.surfaces.filter((surface) => surface.kind === kind);

describe('a trained model', () => {
  const interpolate = { from: surfaces[0].date, to: surfaces[59].date, points: 3 };
  let trained;
  let saved;
  beforeAll(async () => {
    trained = await run({ ...small, decode: [...decode, { name: 'far', at: [10, -10] }], samples: 400, interpolate });
    saved = { market: 'swaption', model: file('model.json', trained.presentation.documents['model.json']) };
  });

  test('is tested on the latest fifth of the dates, which it rebuilds far better than their mean does', () => {
    expect(trained.dates.map(({ role }) => role)).toEqual([...Array(48).fill('training'), ...Array(12).fill('test')]);
    const ofMean = mean(
      surfaces
        .slice(48)
        .flatMap(({ volatilities }) =>
          volatilities.map((quote, cell) => Math.abs(quote - trained.model.meanSurface[cell])),
        ),
    );
    expect(trained.presentation.figures.errors.test.autoencoder.errorBp).toBeLessThan((1e4 * ofMean) / 5);
  });

  test('reports the error of the surface that it rebuilds', () => {
    const [{ name, volatilities }] = ofKind(trained, 'rebuilt');
    const quoted = surfaces.find(({ date }) => date === name).volatilities;
    const [error] = trained.dates.find(({ date }) => date === name).errors;
    expect(error.meanAbsolute).toBeCloseTo(mean(quoted.map((quote, i) => Math.abs(quote - volatilities[i]))), 15);
    expect(error.meanSquaredRelative).toBeCloseTo(
      mean(quoted.map((quote, i) => (volatilities[i] / quote - 1) ** 2)),
      15,
    );
    expect(error.meanAbsolute).toBe(Math.max(...trained.dates.slice(48).map(({ errors }) => errors[0].meanAbsolute)));
  });

  test('decodes positive volatilities, higher along axis 1, and warns of a point far from every date', () => {
    const [low, high] = ofKind(trained, 'decoded').map(({ volatilities }) => mean(volatilities));
    expect(high).toBeGreaterThan(low);
    expect(Math.min(...trained.surfaces.flatMap(({ volatilities }) => volatilities))).toBeGreaterThan(0);
    expect(trained.warnings).toContainEqual(expect.stringMatching(/extrapolated: far\.$/));
  });

  test('interpolates between the coordinates of two dates, and samples the standard normal prior', () => {
    const [from, to] = [trained.dates[0].at, trained.dates[59].at];
    expect(ofKind(trained, 'interpolated').map(({ at }) => at)).toEqual([
      from,
      from.map((x, i) => x / 2 + to[i] / 2),
      to,
    ]);
    const draws = ofKind(trained, 'sampled').flatMap(({ at }) => at);
    expect(Math.abs(mean(draws.map((x) => x * x)) - 1)).toBeLessThan(4 * Math.sqrt(2 / 800));
  });

  test('saved and loaded, gives the same bits, with a history or without', async () => {
    expect((await run({ ...saved, history: quotes }, folder)).dates).toEqual(trained.dates);
    const alone = await run({ ...saved, decode }, folder);
    expect(alone.surfaces).toEqual(trained.surfaces.slice(0, 2));
    expect(alone.presentation.report().sections.map(({ title }) => title)).toEqual(['Regimes', 'New surfaces']);
  });

  test('fills the missing quotes of a date to within 3%, and says so', async () => {
    const day = quotes.slice(-6);
    const { dates, warnings, presentation } = await run(
      { ...saved, history: [day[0], { ...day[1], volatility: null }, ...day.slice(2, 5)] },
      folder,
    );
    const rows = [
      ...presentation
        .longTables()
        .find(({ name }) => name === 'filled')
        .rows(),
    ];
    expect(rows.map((row) => row.slice(0, 3))).toEqual([
      [day[0].date, 1, 10],
      [day[0].date, 10, 10],
    ]);
    for (const [i, hidden] of [day[1], day[5]].entries())
      expect(Math.abs(rows[i][3] / hidden.volatility - 1)).toBeLessThan(0.03);
    expect(dates[0].role).toBe('filled');
    expect(warnings).toContainEqual(expect.stringContaining('missing on 1 of 1 dates, 2 in all'));
  });

  test('says so if its training dates come with other quotes, and keeps them out of the test', async () => {
    const revised = ({ date }) => date === surfaces[3].date || date === surfaces[59].date;
    const history = quotes.map((quote) => ({
      ...quote,
      volatility: quote.volatility * (revised(quote) ? 1.01 : 1 + 1e-15),
    }));
    const { dates, warnings } = await run({ ...saved, history }, folder);
    expect(dates[3].role).toBe('training');
    expect(warnings).toContainEqual(
      expect.stringContaining('other quotes for 1 of these 48 training dates, first 2016-04-30'),
    );
    expect(trained.warnings.join()).not.toMatch(/other quotes|come again/);
  });

  test('warns of an axis along which its dates do not spread', async () => {
    const json = trained.presentation.documents['model.json'];
    const trainedOn = json.trainedOn.map(({ date }, i) => ({ date, at: [i % 2, (i % 2) / 10] }));
    const { warnings } = await run({ ...saved, model: file('flat.json', { ...json, trainedOn }), decode }, folder);
    expect(warnings).toEqual([expect.stringMatching(/hardly uses axis 2: .* by 0.050,/)]);
  });

  test('is refused if it is damaged, of another version or market, or asked to train', async () => {
    const json = trained.presentation.documents['model.json'];
    const changed = (change) => ({
      model: file('changed.json', typeof change === 'string' ? change : { ...json, ...change }),
    });
    const refused = (settings, message) =>
      expect(read({ ...saved, decode, ...settings }, folder)).rejects.toThrow(message);
    await refused(changed({ version: 2, novelty: 1 }), /changed.json.*version: must be 1/);
    await refused(changed({ weights: json.weights.slice(1) }), /changed.json.*weights: must have \d+ numbers/);
    await refused(changed({ axes: [1, 0, 1, 0] }), 'right angles');
    await refused(changed({ format: 'other' }), 'is not the model.json');
    await refused(changed('{"format'), 'is not JSON');
    await refused({ market: 'equity', history: quotes }, 'must be swaption');
    await refused({ training: { steps: 5 } }, 'does not apply to a saved model');
    await refused({ history: [{ ...quotes[0], tenor: 3 }] }, "1Y x 3Y is not among the model's quotes");
    await refused({ history: quotes.slice(0, 2) }, 'needs at least 3 quotes');
    await refused({ decode: [] }, 'has nothing to do');
  });
});

test('nothing of a test date, or of a date with a gap, reaches the model', async () => {
  const test = { periods: [{ from: '2017-01-01', to: '2017-12-31' }] };
  const isKept = ({ date }) => !date.startsWith('2017') && date !== quotes[0].date;
  const history = quotes.slice(1);
  const moved = history.map((quote) => (isKept(quote) ? quote : { ...quote, volatility: 2 * quote.volatility }));
  const [first, second] = [await run({ ...brief, test, history }), await run({ ...brief, test, history: moved })];
  expect(first.model.trainedOn).toHaveLength(47);
  expect(second.model).toEqual(first.model);
  expect(second.dates).not.toEqual(first.dates);
});

test('test dates that repeat the quotes of a training date draw a warning', async () => {
  const history = quotes.map((quote, i) =>
    i < 6 * 57 ? quote : { ...quote, volatility: surfaces[47].volatilities[i % 6] },
  );
  expect((await run({ ...brief, history })).warnings).toContainEqual(
    expect.stringContaining('on 3 of 12 test dates, first those of 2019-12-31 on 2020-10-31'),
  );
});

test('more starts never keep a worse one, and another seed gives another model', async () => {
  const [one, four, other] = [
    await run(brief),
    await run({ ...brief, training: { steps: 10, starts: 4 } }),
    await run({ ...brief, seed: 0 }),
  ];
  expect(four.training.best.validationError).toBeLessThanOrEqual(one.training.best.validationError);
  expect(other.model.weights).not.toEqual(one.model.weights);
});

test('the axes are the same however the latents were turned or mirrored', () => {
  const truths = [
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ];
  const curves = truths.map(([level, tilt]) => [5 + level + tilt, 5 + level - tilt]);
  const property = fc.property(fc.double({ min: 0, max: 7, noNaN: true }), fc.constantFrom(1, -1), (angle, mirror) => {
    const latents = truths.map(([x, y]) => [
      Math.cos(angle) * x - Math.sin(angle) * y,
      mirror * (Math.sin(angle) * x + Math.cos(angle) * y),
    ]);
    const [a, b, c, d] = orientedAxes(latents, curves);
    expect(latents.flatMap(([x, y]) => [a * x + b * y, c * x + d * y])).toEqual(
      truths.flat().map((value) => expect.closeTo(value, 10)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

describe('a history', () => {
  const historyOf = async (history, market = 'swaption') =>
    regimesRequest.decode((await read({ market, history }, folder)).request).history;
  const rounded = surfaces
    .slice(0, 20)
    .map(({ date, volatilities }) => ({ date, bp: volatilities.map((quote) => Math.round(quote * 1e4)) }));
  const expected = {
    grid,
    madeUp: false,
    surfaces: rounded.map(({ date, bp }) => ({ date, volatilities: bp.map((quote) => quote / 1e4) })),
  };
  const wideRows = rounded.flatMap(({ date, bp }) =>
    grid.expiries.map((expiry, i) => [date, `${expiry}Y`, bp[2 * i], bp[2 * i + 1]]),
  );
  const csv = (...rows) => file('history.csv', rows.map((row) => [row].flat().join(',')).join('\n'));
  const units = { volatility: 'basisPoints' };
  const WIDE = 'date,expiry,2Y,10Y';

  test('is the same as a list in any order, as a table by tenor, and as JSON', async () => {
    const list = wideRows.flatMap(([date, expiry, short, long]) => [
      [date, expiry, 2, `${short}bp`],
      [date, expiry, '120M', `${long}bp`],
    ]);
    expect(await historyOf(csv('date,expiry,tenor,vol', ...list.toReversed()))).toEqual(expected);
    expect(await historyOf({ ...csv('Swaptions', WIDE, ...wideRows, '2019-12-25,1Y,,'), units })).toEqual(expected);
    const rowsOn = (day) =>
      wideRows
        .filter(([date]) => date === day)
        .map(([, expiry, short, long]) => ({ 'Option Tenor': expiry, '10Y': long, '2Y': short }));
    expect(
      await historyOf({
        ...file('history.json', Object.fromEntries(rounded.map(({ date }) => [date, rowsOn(date)]))),
        units,
      }),
    ).toEqual(expected);
  });

  test('of equity has a column for each expiry, of which some may be ignored', async () => {
    const rows = rounded.map(({ date }, i) => [date, `${20 + i}%`, '21%', '22%', 'note']);
    const { grid, surfaces } = await historyOf(
      { ...csv('date,6M,1Y,2Y,remark', ...rows), ignore: ['1Y', 'remark'] },
      'equity',
    );
    expect([grid.expiries, surfaces[1].volatilities]).toEqual([
      [0.5, 2],
      [0.21, 0.22],
    ]);
  });

  test.each([
    ['in basis points, unsaid', () => csv(WIDE, ...wideRows), /history.csv.*2.*2Y.*at most 0.1/],
    [
      'with a negative quote',
      () => ({ ...csv(WIDE, ...wideRows, '2019-01-31,1Y,50,-5'), units }),
      /history.csv.*62.*10Y/,
    ],
    [
      'with a quote twice',
      () => ({ ...csv(WIDE, ...wideRows, wideRows[0]), units }),
      /62.*gives 1Y x 2Y of 2016-01-31 again/,
    ],
    ['with a short row', () => ({ ...csv(WIDE, ...wideRows, '2019-01-31,1Y,50'), units }), /62.*has 3 cells/],
    ['with a long row', () => ({ ...csv(WIDE, ...wideRows, '2019-01-31,1Y,50,5,51'), units }), /62.*under no header/],
    [
      'with a stray term',
      () => ({ ...csv(WIDE, ...wideRows, '2016-01-31,7Y,50,51'), units }),
      /2016-02-29, for one, lacks 7Y x 2Y/,
    ],
    [
      'of bad JSON cells',
      () => file('bad.json', { '2020-01-02': [{ expiry: 1, '1Y': 0.005, '2Y': [] }] }),
      /bad.json.*2020-01-02, row 1, 2Y/,
    ],
    ['that never moves', () => quotes.map((quote) => ({ ...quote, volatility: 0.005 })), /the same quotes on every/],
    ['that is too short', () => quotes.slice(0, 60), /needs 16 dates/],
    ['that is empty', () => [], /has no rows/],
    [
      'that is too wide',
      () => ({ madeUp: { expiries: [...Array(40).keys()].map((i) => i + 1) } }),
      /1200 quotes to a date, and the limit is 1000/,
    ],
  ])('%s is refused', (_, history, message) => expect(historyOf(history())).rejects.toThrow(message));
});

test.each([
  [{ test: { share: 0.2, periods: [{ from: '2017-01-01', to: '2017-12-31' }] } }, 'either share or periods'],
  [{ test: { periods: [{ from: '2030-01-01', to: '2030-12-31' }] } }, 'holds no complete date'],
  [{ interpolate: { from: '2016-01-30', to: '2016-02-29' } }, '2016-01-30 is not a date of the history'],
  [{ decode: [decode[0], decode[0]] }, 'low is used twice'],
  [{ decode: [{ name: '../up', at: [0, 0] }] }, 'small letters, digits and hyphens'],
  [{ training: { blended: 0, reach: 0.5 } }, 'has no effect when blended is 0'],
  [{ history: undefined }, 'is required, unless there is a model'],
])('the settings %j are refused', (settings, message) =>
  expect(read({ ...small, ...settings })).rejects.toThrow(message),
);
