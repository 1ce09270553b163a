import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ASSET_CLASS_NAMES, ASSET_CLASSES, REGIME_NAMES } from '@tailgrid/credit';
import { sum } from '@tailgrid/numerics';
import { pageOf } from '@tailgrid/report';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/support/reference.ts';
import { bytesOf } from './packed.ts';
import { presentIrb } from './report/index.ts';
import { Block } from './row-hash.ts';
import { DRIVERS } from './settings.ts';
import { irb } from './study.ts';
import { loans, readSettings, run, USUAL } from './testing/run.ts';

const folder = mkdtempSync(join(tmpdir(), 'tailgrid-irb-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, ...lines) {
  writeFileSync(join(folder, name), lines.join('\n'));
  return { file: name };
}

const usual = (...changes) => loans(...changes.map((change) => ({ ...USUAL, ...change })));
const column = (rows, name) => rows.map((row) => row[name]);
const between = (min, max) => fc.integer({ min: 0, max: 10_000 }).map((step) => min + ((max - min) * step) / 10_000);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const anyLoan = fc
  .record({
    assetClass: fc.constantFrom(...ASSET_CLASS_NAMES),
    foundation: fc.boolean(),
    pd: between(-10, -0.3).map(Math.exp),
    lgd: between(0, 0.9),
    ead: between(0, 1e6),
    maturity: maybe(between(0.1, 7)),
    turnover: maybe(between(1, 80)),
    smeTotalOwed: maybe(between(1, 5e6)),
    shortTerm: fc.boolean(),
    guarantorPd: maybe(between(0.0001, 0.05)),
  })
  .map(({ foundation, guarantorPd, ...loan }) => ({
    ...loan,
    ...(foundation && !ASSET_CLASSES[loan.assetClass].retail && { approach: 'foundation', lgd: undefined }),
    ...(guarantorPd && { guaranteedShare: 0.6, guarantorClass: 'institution', guarantorPd, guarantorLgd: 0.45 }),
  }));
const [OPENING, CLOSING] = [1, 2].map((seed) => loans(...fc.sample(anyLoan, { seed, numRuns: 60 })));

describe('risk weights', () => {
  test('the Basel corporate weighs 92.32%, and the row says which floors held', async () => {
    const result = await run({ portfolio: usual({}, { pd: 0.0001, lgd: 0.1, maturity: 7 }) });
    const [plain, floored] = result.table('exposures');
    expectClose(plain, { riskWeight: 0.923168, rwa: 923_168, expectedLoss: 4500 }, { rel: 1e-6 });
    expect(floored).toMatchObject({ pd: 0.0005, lgd: 0.25, maturity: 5, bounds: 'pdFloor lgdFloor maturityCap' });
    expect(result).toMatchObject({ rwa: plain.rwa + floored.rwa, warnings: [] });
    expect(result.bounds).toEqual({ pdFloor: 1, lgdFloor: 1, maturityCap: 1 });
  });

  test('a row with a count weighs as that many loans', async () => {
    const [one, three] = (await run({ portfolio: usual({}, { count: 3 }) })).table('exposures');
    expectClose(three, { ead: 3e6, rwa: 3 * one.rwa, riskWeight: one.riskWeight }, { rel: 1e-15 });
  });

  test("the covered part takes its guarantor's weight and expected loss, unless that is worse", async () => {
    const by = (guarantorPd) => ({
      guaranteedShare: 0.6,
      guarantorClass: 'sovereign',
      guarantorPd,
      guarantorLgd: 0.45,
    });
    const portfolio = usual({}, { assetClass: 'sovereign', pd: 0.0001 }, by(0.0001), by(0.2));
    const [own, guarantor, covered, worse] = (await run({ portfolio })).table('exposures');
    for (const figure of ['rwa', 'expectedLoss'])
      expectClose(covered[figure], 0.4 * own[figure] + 0.6 * guarantor[figure], { rel: 1e-14 });
    expect([covered.substitutedShare, worse.substitutedShare, worse.rwa]).toEqual([0.6, undefined, own.rwa]);
  });

  test.each([
    ['crr3', { lgd: 1.2 }, /1 loan \("L0"\): an LGD or elbe is above 1/],
    ['crr3', { assetClass: 'sovereign', pd: 3e-6 }, /near the pole/],
    ['crr', { assetClass: 'hvcre' }, /does not have the asset class/],
    ['basel3', { assetClass: 'institution' }, /bars own estimates/],
    ['crr3', { turnover: 600 }, /bars own estimates/],
    ['crr', { turnover: 2e7 }, /counted in millions/],
    ['crr3', { assetClass: 'hvcre', turnover: 9 }, /class corporate only/],
    ['crr3', { maturity: undefined }, /so it is 2.5 years/],
    ['crr3', { elbe: 0.3 }, /counts only in default/],
    ['basel3', { infrastructure: true }, /the regime has none/],
    ['crr3', { correlation: 0.3 }, /changes no risk weight/],
    ['crr3', { ead: undefined }, /no column ead, so it is 1/],
    [
      'crr',
      { assetClass: 'residentialMortgage', lgd: 0.08 },
      /residential property is 0.0800, below the floor of 0.1\./,
    ],
    ['crr', { assetClass: 'residentialMortgage', lgd: 0.12, commercialProperty: true }, /commercial .* floor of 0.15/],
  ])('under %s, %o draws a warning', async (regime, change, warning) => {
    const portfolio = JSON.parse(JSON.stringify(usual(change)));
    expect((await run({ regime, portfolio })).warnings.join('\n')).toMatch(warning);
  });

  test('sums over several batches are those of the rows, and any id stays text', async () => {
    const rows = Array.from(
      { length: 10_050 },
      (_, i) => `${i === 7 ? '__proto__' : i},bank,${1 + (i % 9)}%,0.4,${i},2,__proto__`,
    );
    const portfolio = file('long.csv', 'Loan ID,Asset class,PD,LGD,EAD (EUR),M,group', ...rows);
    const result = await run({ regime: 'crr', portfolio, groupBy: 'group' }, folder);
    const exposures = result.table('exposures');
    expect(exposures[7]).toMatchObject({ id: '__proto__', assetClass: 'institution', pd: 0.08 });
    expectClose(result.table('groups'), [{ group: '__proto__', loans: 10_050, rwa: sum(column(exposures, 'rwa')) }], {
      rel: 1e-13,
    });
  });

  test('the output floor is phased in, and the ratios are on the floored total', async () => {
    const bank = { ownFunds: 12, otherCreditRwa: 100, marketRwa: 5, operationalRwa: 5 };
    const solvency = async (more) => (await run({ bank: { ...bank, ...more } })).solvency;
    expect(await solvency()).toMatchObject({ cookeRatio: 0.12, mcDonoughRatio: 12 / 110, meetsBuffer: true });
    expect(await solvency({ standardisedRwa: 200, year: 2025 })).toMatchObject({ outputFloor: 100, totalRwa: 110 });
    expect(await solvency({ standardisedRwa: 200 })).toMatchObject({
      totalRwa: 145,
      meetsMinimum: true,
      meetsBuffer: false,
    });
  });
});

describe('attribution', () => {
  const attribute = (opening, closing, settings = {}, regime = 'crr3') =>
    run({ regime, portfolio: closing, attribution: { opening, regime: 'crr', ...settings } });

  test.each(['shapley', 'aumannShapley', 'sequential'])('%s explains the whole change of any loan', async (method) => {
    for (const regime of REGIME_NAMES) {
      const result = await attribute(OPENING, CLOSING, { method, regime }, 'crr');
      const before = (await run({ regime, portfolio: OPENING })).table('exposures');
      const after = result.table('exposures');
      for (const [i, row] of result.table('attribution').entries()) {
        const explained = sum(DRIVERS.map((driver) => row[driver]));
        expectClose(explained, after[i].rwa - before[i].rwa, { abs: 1e-4 }, `${regime} ${row.id}`);
      }
      expectClose(sum(Object.values(result.attribution.cr8)), result.rwa - sum(column(before, 'rwa')), {
        abs: 1e-9 * result.rwa,
      });
    }
  });

  test('swapping the dates negates every Shapley value', async () => {
    const forth = (await attribute(OPENING, CLOSING)).table('attribution');
    const back = (await attribute(CLOSING, OPENING, { regime: 'crr3' }, 'crr')).table('attribution');
    for (const driver of DRIVERS)
      expectClose(
        column(back, driver),
        column(forth, driver).map((value) => -value),
        { abs: 1e-8 },
      );
  });

  test.each(['shapley', 'aumannShapley'])(
    'under %s, halves of a loan move as the whole, and idle drivers get 0',
    async (method) => {
      const closing = { pd: 0.03, ead: 1.4e6 };
      const whole = (await attribute(usual({}), usual(closing), { method })).attribution;
      const half = { ead: 5e5 };
      const halves = await attribute(usual(half, half), usual({ ...closing, ead: 7e5 }, { ...closing, ead: 7e5 }), {
        method,
      });
      for (const driver of DRIVERS) expectClose(halves.attribution[driver], whole[driver], { rel: 1e-12 });
      expect(whole).toMatchObject({ lgd: 0, maturity: 0, segment: 0 });
    },
  );

  test('a supervisory LGD moves with the regime, unless one date gives its own', async () => {
    const foundation = usual({ approach: 'foundation', lgd: undefined });
    const { attribution } = await attribute(foundation, foundation);
    expectClose(attribution, { lgd: 0, regime: 820_593.79 - 978_558.09 }, { abs: 0.01 });
    const own = await attribute(usual({ approach: 'foundation' }), foundation, { method: 'sequential' });
    expectClose(own.attribution.lgd, (-5 / 45) * 978_558.09, { abs: 0.01 });
  });

  test('a waterfall follows its order', async () => {
    const order = ['lgd', 'regime', 'segment', 'maturity', 'pd', 'ead'];
    const { attribution } = await attribute(
      usual({}),
      usual({ lgd: 0.9, ead: 2e6 }),
      { method: 'sequential', order },
      'crr',
    );
    expectClose(attribution, { lgd: 978_558.09, ead: 2 * 978_558.09 }, { abs: 0.02 });
  });

  test("halving a move divides Taylor's residuals by 4 and 8", async () => {
    for (const [method, ratio] of [
      ['taylor1', 4],
      ['taylor2', 8],
    ]) {
      const residual = async (size) => {
        const closing = Object.fromEntries(
          Object.entries(USUAL).map(([driver, value]) => [driver, value * (1 + size)]),
        );
        return (await attribute(usual({}), usual(closing), { method }, 'crr')).attribution.residual;
      };
      expectClose((await residual(0.002)) / (await residual(0.001)), ratio, { rel: 0.01 });
    }
  });

  test('a sovereign that leaves a PD of 0 has no path, and says so', async () => {
    const [from, to] = [0, 0.001].map((pd) => usual({ assetClass: 'sovereign', pd }));
    const result = await attribute(from, to, { method: 'aumannShapley' }, 'crr');
    expectClose(result.attribution, { pd: result.rwa }, { rel: 1e-14 });
    expect(result.warnings).toEqual([expect.stringMatching(/Shapley values are used/)]);
  });

  test('a doubtful loan of the opening portfolio draws a warning too', async () => {
    const { warnings } = await attribute(usual({ lgd: 4.5 }), usual({}));
    expect(warnings).toEqual([expect.stringMatching(/"L0"\): at the opening date, an LGD or elbe is above 1/)]);
  });

  test('portfolios with no id in common draw a warning', async () => {
    const result = await attribute(usual({ id: '007' }), usual({ id: '7' }));
    expect(column(result.table('attribution'), 'id')).toEqual(['7', '007']);
    expect(result.warnings).toEqual([expect.stringMatching(/write their ids alike/)]);
  });
});

describe('add-ons', () => {
  test('each costs what a second run would, on the loans of its filter, and the costliest comes first', async () => {
    const portfolio = usual({ model: 'a' }, { model: 'b', grade: 3 }, { model: 'b', pd: 1, elbe: 0.4 });
    const addOns = [
      { driver: 'pd', size: 0.01, where: { grade: 3 } },
      { driver: 'lgd', mode: 'absolute', size: 0.05, where: { model: 'b' } },
    ];
    const result = await run({ portfolio, addOns, groupBy: 'model' });
    const raised = await run({
      portfolio: portfolio.map((loan) => (loan.model === 'b' ? { ...loan, lgd: 0.5 } : loan)),
    });
    const [lgd, pd] = result.addOns;
    const changes = {
      rwaChange: raised.rwa - result.rwa,
      expectedLossChange: 500,
      capitalChange: raised.capital - result.capital,
    };
    expectClose(lgd, { name: 'lgd +0.05, b', loans: 2, ...changes, order1: changes.rwaChange }, { rel: 1e-12 });
    expectClose(pd, { name: 'pd +1%, 3', loans: 1, order2: pd.rwaChange }, { rel: 1e-4 });
    expect(Math.abs(pd.order1 / pd.rwaChange - 1)).toBeGreaterThan(1e-3);
  });

  test('a floor absorbs an add-on, and none puts a loan in default', async () => {
    const cost = async (pd) => (await run({ portfolio: usual({ pd }), addOns: [{ driver: 'pd', size: 1 }] })).addOns[0];
    expect(await cost(0.0001)).toMatchObject({ rwaChange: 0, order1: 0 });
    expectClose(await cost(0.6), { expectedLossChange: 0.45e6 * (0.9999 - 0.6) }, { rel: 1e-12 });
  });
});

describe('losses', () => {
  const pool = { ...USUAL, ead: 1000, count: 500, maturity: 1 };

  test('contributions add up to the shortfall by obligor and by sector, though losses tie', async () => {
    const portfolio = loans(
      { ...pool, sector: 'a', count: 30 },
      { ...pool, sector: 'b', count: 20 },
      { ...pool, sector: 'b', count: 1 },
    );
    const result = await run({ portfolio, losses: { scenarios: 4000, sectorCorrelation: 0.3 } });
    for (const table of ['contributions', 'sectors'])
      expectClose(sum(column(result.table(table), 'es')), result.losses.es, { rel: 1e-10 });
    expect(result.losses.probabilityAboveVar).toBeLessThan(0.00095);
  });

  test("an obligor's loans default together, and loans in default stand apart", async () => {
    const losses = { scenarios: 1000 };
    const split = usual({ obligor: 'x', lgd: 0.2 }, { pd: 1, elbe: 0.3 }, { obligor: 'x', lgd: 0.6 });
    const result = await run({ portfolio: split, losses });
    expectClose(
      result.losses,
      { names: 1, var: 8e5, es: 8e5, defaulted: { loans: 1, expectedLoss: 3e5 } },
      { rel: 1e-12 },
    );
    expect(column(result.table('contributions'), 'obligor')).toEqual(['x']);
  });

  test('an infinitely granular pool is the one-factor model, whose capital is that of the formula at one year', async () => {
    const settings = { scenarios: 20_000, infinitelyGranular: true, stresses: [-3.090232306167813] };
    const result = await run({ portfolio: loans(pool), losses: settings });
    const { losses } = result;
    expectClose(losses.asrfVar - losses.expectedLoss, result.capital, { rel: 1e-12 });
    expectClose(losses.stresses, [{ loss: losses.asrfVar, probability: 0.001 }], { rel: 1e-12 });
    expectClose(losses.es, losses.asrfEs, { abs: 4 * losses.standardErrors.es });
    expect(losses.standardErrors.es).toBeLessThan(0.004 * losses.es);
    expectClose(sum(column(result.table('loss-distribution'), 'probability')), 1, { abs: 0.07 });
  });

  test('a matrix is read by its names, whatever the order of its columns', async () => {
    const portfolio = loans(...['a', 'b', 'c'].map((sector) => ({ ...pool, sector })));
    const sectorCorrelation = file('matrix.csv', ',c,a,b', 'a,0.2,1,0.1', 'b,0.3,0.1,1', 'c,1,0.2,0.3');
    const { request } = await readSettings({ portfolio, losses: { sectorCorrelation } }, folder);
    expect(column(irb.request.decode(request).losses.sectorMatrix, 'correlations')).toEqual([
      [1, 0.1, 0.2],
      [0.1, 1, 0.3],
      [0.2, 0.3, 1],
    ]);
  });

  test('seed 0 gives the same twice, and another seed does not', async () => {
    const es = async (seed) => (await run({ seed, portfolio: loans(pool), losses: { scenarios: 1000 } })).losses.es;
    expect(await es(0)).toBe(await es(0));
    expect(await es(0)).not.toBe(await es(1));
  });

  test('too few plain scenarios draw a warning', async () => {
    const { warnings } = await run({ portfolio: loans(pool), losses: { scenarios: 2000, importanceSampling: false } });
    expect(warnings).toEqual([expect.stringMatching(/too few/)]);
  });
});

describe('calculators', () => {
  test('loans take their PD, LGD and EAD from them', async () => {
    const result = await run({
      portfolio: loans({ grade: 'B2', lgdPool: 'all', drawn: 100, undrawn: 200, ccfPool: 'all', maturity: 1 }),
      pdScale: {
        gradeCharacters: 1,
        history: [
          { grade: 'A', year: 1, obligors: 10, defaults: 1 },
          { grade: 'B1', year: 1, obligors: 30, defaults: 0 },
          { grade: 'B2', year: 1, obligors: 70, defaults: 2 },
          { grade: 'B2', year: 2, obligors: 1000, defaults: 40 },
        ],
      },
      workouts: { referenceRate: 0.05, recoveries: [{ id: 'w', exposure: 100, time: 2, amount: 60.5 }] },
      conversionFactors: {
        margin: 0.05,
        history: [
          { drawn: 600, limit: 1000, eadAtDefault: 900 },
          { drawn: 5, limit: 5, eadAtDefault: 5 },
        ],
      },
    });
    expectClose(result.table('exposures'), [{ pd: 0.03, lgd: 0.5, ead: 260 }], { rel: 1e-14 });
    expect(result.pdScale.monotone).toBe(false);
    expect(result.warnings).toEqual([
      expect.stringMatching(/does not rise .* at: B\./),
      expect.stringMatching(/left out: 1/),
    ]);
  });
});

describe('the hashes of the rows for each loan', () => {
  const PARTS = { attribution: { opening: loans(USUAL) }, losses: { scenarios: 1000 }, taylor: {} };
  const other = { ...USUAL, lgd: 0.5 };

  test('tell apart two runs with the same totals', async () => {
    const [first, second] = [
      await run({ portfolio: loans(USUAL, other) }),
      await run({ portfolio: loans(other, USUAL) }),
    ];
    expect(first.result.weights.total).toEqual(second.result.weights.total);
    expect(first.result.weights.hashes).not.toEqual(second.result.weights.hashes);
  });

  test.each(['exposures', 'attribution', 'contributions', 'derivatives', 'taylor'])(
    'refuse a table of %s whose figures are no longer those of the run',
    async (name) => {
      const { result, table } = await run({ portfolio: loans(USUAL, other), ...PARTS });
      expect(table(name).length).toBeGreaterThan(0);
      const { request } = await readSettings({ portfolio: loans(USUAL, { ...other, lgd: 0.5 + 1e-14 }), ...PARTS });
      const tables = presentIrb(irb.request.decode(request), result).longTables();
      expect(() => [...tables.find((each) => each.name === name).rows()]).toThrow(`the table ${name} cannot be made`);
    },
  );

  test('see the first of many rows, and the last', () => {
    const hashWith = (changed) => {
      const block = new Block();
      for (let row = 0; row < 5000; row++) block.add(['id', row === changed ? undefined : 0, row]);
      return block.hash;
    };
    expect(new Set([-1, 0, 4999].map(hashWith)).size).toBe(3);
  });

  test('are those of earlier versions, so that a stored run can still be written', async () => {
    const { result } = await run({ portfolio: loans(USUAL, other), ...PARTS });
    const hashes = [result.weights, result.attribution, result.taylor].flatMap((part) => part.hashes);
    const all = [...hashes.map(({ hash }) => hash), result.losses.profile.obligorHash];
    expect(all.map((hash) => hash.slice(0, 12)).join(' ')).toBe(
      'bc66f59c49f4 0b7a8e57dfde 154dc6b9aa3c cedda2aa14d7 a9ada270c2b3',
    );
  });
});

describe('bad input', () => {
  const HEADER = 'id,assetClass,pd,lgd,ead';
  const sectors = usual({ sector: 'a' }, { sector: 'b' }, { sector: 'c' });
  const matrix = (ab, ba) => [
    { sector: 'a', a: 1, b: ab },
    { sector: 'b', a: ba, b: 1 },
  ];
  const history = [{ grade: 'A', year: 1, obligors: 2, defaults: 2 }];
  const outcomes = { defaulted: ['bad'], performing: ['good'] };

  test.each([
    [{}, /portfolio: is required/],
    [{ portfolio: [] }, /has no loans/],
    [{ regime: 'basel4', portfolio: usual({}) }, /regime: must be one of/],
    [
      { portfolio: file('a.csv', HEADER, 'x,corporate,0.1,0.4,1', 'x,corporate,0.1,0.4,1') },
      /a\.csv, row 3, id: "x" is the id of an earlier/,
    ],
    [{ portfolio: file('b.csv', HEADER, 'x,corporate,0.1,45,1') }, /b\.csv, row 2, lgd: 45 is so large/],
    [
      { portfolio: file('c.csv', HEADER, 'x,corporate,0.1,0.4,1', 'y,corporate,0.1,0.4,') },
      /c\.csv, row 3, ead: is required/,
    ],
    [{ portfolio: file('d.csv', HEADER, 'x,equity,0.1,0.4,1') }, /d\.csv, row 2, assetClass: must be one of/],
    [{ portfolio: usual({ maturity: 0 }) }, /maturity: must be above 0/],
    [{ portfolio: usual({ lgd: undefined }) }, /lgd: is required/],
    [{ portfolio: usual({ count: 1.5 }) }, /count: must be a whole number/],
    [{ portfolio: usual({ securedShare: 0.5 }) }, /collateral: is required/],
    [{ portfolio: usual({ guarantorPd: 0.001 }) }, /guaranteedShare: is required/],
    [{ portfolio: usual({ drawn: 5 }) }, /ead: cannot be given with drawn/],
    [{ portfolio: usual({ ead: undefined, drawn: 5, undrawn: 5 }) }, /ccf: is required/],
    [{ portfolio: usual({ lgd: undefined, lgdPool: 'a' }) }, /lgdPool: needs the setting workouts/],
    [
      { portfolio: usual({}), cashFlows: [{ id: 'other', time: 1, amount: 1 }] },
      /cashFlows\[0\].id: "other" is the id of no loan/,
    ],
    [{ portfolio: usual({ pd: undefined, grade: 'Z' }), pdScale: { history } }, /grade: "Z" has no estimate/],
    [{ portfolio: usual({ pd: undefined, grade: 'A' }), pdScale: { history } }, /has a PD of 1/],
    [{ portfolio: usual({ grade: 'A', outcome: 'late' }), pdScale: { outcomes } }, /outcome: must be one of/],
    [{ pdScale: { history: [{ ...history[0], defaults: 3 }] } }, /history\[0\].defaults: must be at most the 2/],
    [{ portfolio: usual({}), groupBy: 'model' }, /groupBy: names the column model/],
    [{ portfolio: usual({}), addOns: [{ driver: 'pd', size: 1, where: { model: 'x' } }] }, /where: matches no loan/],
    [
      { portfolio: usual({}), attribution: { opening: usual({}), order: [...DRIVERS] } },
      /order: is only for the method sequential/,
    ],
    [
      { portfolio: usual({}), attribution: { opening: usual({ pd: 1 }) } },
      /attribution.opening\[0\].elbe: is required/,
    ],
    [{ regime: 'crr', bank: { standardisedRwa: 1 } }, /has no output floor/],
    [{ portfolio: sectors, losses: {} }, /sectorCorrelation: is required/],
    [{ portfolio: sectors, losses: { sectorCorrelation: -0.6 } }, /not positive semi-definite/],
    [{ portfolio: sectors, losses: { sectorCorrelation: matrix(0.5, 0.5) } }, /no row for the sector "c"/],
    [
      { portfolio: sectors, losses: { sectorCorrelation: matrix(0.5, 0.4) } },
      /sectorCorrelation\[1\]: must have the same/,
    ],
    [{ portfolio: usual({}), losses: { sectorCorrelation: 0.5 } }, /no loan has a sector/],
    [
      { portfolio: usual({ obligor: 'x' }, { obligor: 'x', pd: 0.02 }), losses: {} },
      /portfolio\[1\].pd: is 0.02, and 0.01 for "L0"/,
    ],
    [
      { portfolio: usual({}), losses: { infinitelyGranular: true, lgdDispersion: 0.25 } },
      /lgdDispersion: has no effect/,
    ],
  ])('%# is refused with its place', async (settings, message) => {
    await expect(readSettings(settings, folder)).rejects.toThrow(message);
  });

  test('a request that no reader made is checked as well', async () => {
    const request = irb.request.decode((await readSettings({ portfolio: usual({}, {}) })).request);
    const decodeWith = (change) => () =>
      irb.request.decode(irb.request.encode({ portfolio: { ...request.portfolio, ...change } }));
    const [, ...others] = request.portfolio.columns;
    const withPds = (...pds) => ({ columns: [{ name: 'pd', values: bytesOf(new Float64Array(pds)) }, ...others] });
    expect(decodeWith(withPds(0.1, Infinity))).toThrow(/portfolio\[1\].pd: must be a finite number/);
    expect(decodeWith(withPds(0.1, Number.NaN))).toThrow(/portfolio\[1\].pd: is required/);
    expect(decodeWith(withPds(0.1))).toThrow(/an entry in each column/);
    expect(decodeWith({ kinds: [] })).toThrow(/not among the portfolio's kinds/);
  });
});

test('a portfolio with nothing at risk has a report, and no NaN', async () => {
  const portfolio = usual({ ead: 0 }, { assetClass: 'sovereign', pd: 0, ead: 0, id: '<b>' });
  const parts = { attribution: { opening: portfolio }, addOns: [{ driver: 'pd', size: 1 }], bank: { ownFunds: 1 } };
  const { presentation } = await run({ portfolio, ...parts, losses: { scenarios: 1000 }, taylor: {} });
  JSON.stringify([presentation.figures, presentation.tables()], (key, value) => {
    if (typeof value === 'number') expect(Number.isFinite(value), key).toBe(true);
    return value;
  });
  const page = await pageOf({ title: '', footer: '', ...presentation.report() });
  expect(page).toContain('&#60;b&#62;');
  expect(page).not.toContain('NaN');
}, 60_000);
