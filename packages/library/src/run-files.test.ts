import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { capitalRequest } from '@tailgrid/capital';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { refusalIn, saved } from '../../../test/support/inputs.ts';
import { root } from '../../../test/support/product.ts';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { inspectFile } from './inspect.ts';
import { loadRunFile, loadSettings, runFileSchema } from './run-files.ts';

const EXAMPLE = join(root, 'examples/savings/run.yaml');
const POINT = { age: 60, count: 1, reserve: 100, guaranteedRate: 0, profitSharingRate: 0.9, fee: 0.006, unitCost: 0 };
const POINTS_HEADER = 'age,count,reserve,guaranteedRate,profitSharingRate,fee,unitCost,seniority';
const flat = (qx) => Array.from({ length: 3 }, (_, i) => ({ age: 60 + i, qx: i < 2 ? qx : 1 }));

const FUND = {
  name: 'savings',
  curve: [{ maturity: 1, rate: 0.02 }],
  mortality: flat(0.1),
  lapses: [{ seniority: 0, rate: 0.03 }],
  modelPoints: [POINT],
  bonds: [],
  cash: 110,
  riskFactors: ['equity', 'rateLevel', 'lapse'].map((name) => ({ name, volatility: 0.01 })),
};

const load = (model, options) =>
  loadSettings({ study: 'capital', model: { ...FUND, ...model }, method: { name: 'full' } }, options);
const fundOf = async (submission) => capitalRequest.decode((await submission).request).model.savings;
const refusal = (submission) => submission.then(() => 'accepted', refusalIn);
const csv = (...lines) => ({ file: saved(lines.join('\n')) });

describe('the example', () => {
  test('loads without a warning, and records the hash of each file', async () => {
    const { study, inputs, warnings } = await loadRunFile(EXAMPLE);
    const bytes = readFileSync(join(root, 'examples/savings/curve.csv'));
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    expect({ study, warnings, files: inputs.length }).toEqual({ study: 'capital', warnings: [], files: 7 });
    expect(inputs).toContainEqual({ setting: 'model.curve', name: 'curve.csv', sha256, bytes: bytes.length });
  });

  test('is the same as an object with its folder', async () => {
    const settings = parse(readFileSync(EXAMPLE, 'utf8'));
    expect(await loadSettings(settings, { folder: join(EXAMPLE, '..') })).toEqual(await loadRunFile(EXAMPLE));
  });

  test.skipIf(withoutShared).each([
    [2020, -0.00623],
    [2025, 0.02076],
  ])(
    "takes the regulator's workbook of %i and TH 00-02 unedited, by paths from the working directory",
    async (year, firstRate) => {
      const path = (name) => relative('.', shared(`data/${name}`));
      const set = [
        `model.curve.file=${path(`eiopa/EIOPA_RFR_${year}1231_Term_Structures.xlsx`)}`,
        `model.mortality.file=${path('mortality/TH00_02.csv')}`,
      ];
      const { curve, mortalityTables } = await fundOf(loadRunFile(EXAMPLE, { set }));
      expect([curve.rates[0], mortalityTables.length, mortalityTables[0].qx[0]]).toEqual([firstRate, 1, 0.00489]);
    },
  );
});

describe('the published schema', () => {
  const published = JSON.parse(readFileSync(join(root, 'schema/run-file.json'), 'utf8'));

  test('is up to date: run "npm run generate" if not', () => {
    expect(published).toEqual(runFileSchema());
  });

  test('accepts every example, and not a misspelt key', () => {
    const schema = z.fromJSONSchema(published);
    const files = readdirSync(join(root, 'examples'), { recursive: true }).filter((file) => file.endsWith('.yaml'));
    const examples = files.map((file) => parse(readFileSync(join(root, 'examples', file), 'utf8')));
    expect(examples.length).toBeGreaterThan(0);
    for (const settings of [...examples, { study: 'capital', model: FUND, method: { name: 'full' } }]) {
      expect(schema.safeParse(settings).error).toBeUndefined();
      expect(schema.safeParse({ ...settings, model: { ...settings.model, horizn: 1 } }).success).toBe(false);
    }
  });
});

describe('model points find their tables', () => {
  const ratesOf = async (model) => {
    const { modelPoints, mortalityTables } = await fundOf(load(model));
    return modelPoints.map(({ mortalityTable }) => mortalityTables[mortalityTable].qx[0]);
  };

  test('by sex', async () => {
    const mortality = { male: flat(0.2), female: flat(0.1) };
    const modelPoints = ['F', 'Homme', 'f'].map((sex) => ({ ...POINT, sex }));
    expect(await ratesOf({ mortality, modelPoints })).toEqual([0.1, 0.2, 0.1]);
    expect(await refusal(load({ mortality }))).toMatch(
      /modelPoints\[0\].sex: is required, since mortality depends on it/,
    );
  });

  test('by year of birth, which is given or follows from the valuation year', async () => {
    const mortality = csv('age,1964,1965', '60,100,100', '61,70,80', '62,0,0');
    const modelPoints = [POINT, { ...POINT, age: 61 }, { ...POINT, birthYear: 1964 }];
    expect(await ratesOf({ mortality: { ...mortality, valuationYear: 2025 }, modelPoints })).toEqual([0.2, 0.3, 0.3]);
    expect(await refusal(load({ mortality }))).toMatch(/set model.mortality.valuationYear/);
    expect(await refusal(load({ mortality: { ...mortality, valuationYear: 2030 } }))).toMatch(/has none for 1970/);
  });

  test('by name', async () => {
    const mortality = { tables: { smokers: flat(0.3), others: flat(0.1) } };
    const named = (...names) => names.map((mortalityTable) => ({ ...POINT, mortalityTable }));
    expect(await ratesOf({ mortality, modelPoints: named('others', 'Smokers') })).toEqual([0.1, 0.3]);
    expect(await refusal(load({ mortality, modelPoints: named('smoker') }))).toMatch(/did you mean smokers/);
    expect((await load({ modelPoints: named('a', 'b') })).warnings.join()).toMatch(/name the tables a, b/);
  });

  test('lapses by age and seniority follow the contract as both grow', async () => {
    const rows = [0, 1].flatMap((seniority) =>
      [59, 60, 61, 62].map((age) => ({ seniority, age, rate: (100 * seniority + age) / 1000 })),
    );
    const { modelPoints, lapseTables } = await fundOf(
      load({ lapses: rows, modelPoints: [POINT, { ...POINT, seniority: 3 }] }),
    );
    const fromToday = modelPoints.map(({ lapseTable, seniority }) => lapseTables[lapseTable].rates.slice(seniority));
    expect(fromToday).toEqual([
      [0.06, 0.161, 0.162],
      [0.16, 0.161, 0.162],
    ]);
  });
});

test('a correlation table is matched by name, whole or as a triangle; a plain matrix, by position', async () => {
  const matrix = [
    [1, 0.2, 0.3],
    [0.2, 1, 0.4],
    [0.3, 0.4, 1],
  ];
  for (const correlation of [
    matrix,
    { rows: matrix },
    csv(',lapse,Rate level,equity', 'rateLevel,0.4,1,0.2', 'lapse,1,0.4,0.3', 'equity,0.3,0.2,1'),
    csv('facteur;actions;taux;rachats', 'Actions;1;;', 'Taux;0,2;1;', 'Rachats;0,3;0,4;1'),
  ]) {
    expect((await fundOf(load({ correlation }))).correlation.map(({ values }) => values)).toEqual(matrix);
  }
});

test('a file without terms is for life, and says so until the run file confirms it', async () => {
  const modelPoints = csv(POINTS_HEADER, '60,1,5,0,1,0,0,0');
  expect((await load({ modelPoints })).warnings.join()).toMatch(/has no column term, so every contract is for life/);
  expect((await load({ modelPoints: { ...modelPoints, defaults: { term: null } } })).warnings.join()).not.toMatch(
    /term/,
  );
});

test('--set of a file replaces inline rows', async () => {
  const set = [`model.curve.file=${csv('maturity,rate', '5,0.04').file}`];
  expect((await fundOf(load({}, { set }))).curve).toEqual({ maturities: [5], rates: [0.04] });
});

test.each([
  ['a missing file', () => ({ curve: { file: 'nowhere.csv' } }), /^model.curve.file: nowhere.csv does not exist$/],
  [
    'a negative reserve',
    () => ({ modelPoints: csv(POINTS_HEADER, '60,1,5,0,1,0,0,0', '60,1,-5,0,1,0,0,0') }),
    /^table.csv, row 3, reserve: must be at least 0, got -5$/,
  ],
  [
    'an age before the mortality table',
    () => ({ modelPoints: csv(POINTS_HEADER, '', '59,1,5,0,1,0,0,0') }),
    /^table.csv, row 3, age: must be within the mortality table/,
  ],
  ['an unknown key', () => ({ horizn: 5 }), /^model.horizn: unknown key; did you mean horizon\?/],
  [
    'an unknown key deep down',
    () => ({ crediting: { marketterm: 5 } }),
    /^model.crediting.marketterm: unknown key; did you mean marketTerm\?/,
  ],
  ["another model's option", () => ({ strike: 5 }), /^model.strike: is an option of guarantee, not of savings/],
  ['lapses from seniority 1', () => ({ lapses: csv('seniority,rate', '1,0.1') }), /row 2, seniority: must begin at 0/],
  [
    'an asymmetric correlation',
    () => ({ correlation: csv('name,lapse,equity,rateLevel', 'rateLevel,0,0.2,1', 'equity,0,1,0.3', 'lapse,1,0,0') }),
    /^table.csv, row 2, equity: must equal/,
  ],
  [
    'an impossible correlation',
    () => ({ correlation: csv('name,equity,rateLevel,lapse', 'equity,1,,', 'rateLevel,0.9,1,', 'lapse,0.9,-0.9,1') }),
    /^table.csv, row \d, \w+: the matrix is not positive semi-definite; the nearest/,
  ],
  [
    'a factor that the correlation lacks',
    () => ({ correlation: csv('name,equity', 'equity,1') }),
    /has no row for the risk factor rateLevel/,
  ],
  [
    'faults in two files',
    () => ({ curve: csv('maturity,rate', '1,0', '2,x'), bonds: { file: 'no.csv' } }),
    /row 3, rate: .*\n.*no.csv does not exist/,
  ],
])('%s is refused, with its place', async (_, model, message) => {
  expect(await refusal(load(model()))).toMatch(message);
});

describe.skipIf(withoutShared)('the SimBEL files', () => {
  const folder = shared('data/life/simbel');
  const tables = (names) => ({
    tables: Object.fromEntries(
      Object.entries(names).map(([name, file]) => [name, { file: `parametres/tables/${file}.csv` }]),
    ),
  });
  const simbel = {
    modelPoints: { file: 'donnees/passif/ep_euro1.csv', defaults: { profitSharingRate: 0.1, unitCost: 0 } },
    mortality: tables({ TM1: 'Table_Exp_H', TM2: 'Table_Exp_F' }),
    lapses: tables({ TRT1: 'trt1' }),
    dynamicLapses: { file: 'parametres/tables/prct1.csv' },
    bonds: { file: 'donnees/actif/Portefeuille_obligation.csv' },
    equity: { file: 'donnees/actif/Portefeuille_action.csv' },
    property: { file: 'donnees/actif/Portefeuille_immobilier.csv' },
  };

  test('make a fund, unedited', async () => {
    const fund = await fundOf(load(simbel, { folder }));
    const point = {
      age: 21,
      seniority: 0,
      count: 1,
      reserve: 116.96,
      guaranteedRate: 0.005,
      fee: 0.005,
      term: 50,
      guaranteeTerm: 1,
    };
    expect(fund.modelPoints).toMatchObject([0, 1].map((mortalityTable) => ({ ...point, mortalityTable })));
    expect(fund.mortalityTables.map(({ qx }) => qx[0])).toEqual([0.00317, 0.00255]);
    expect(fund.lapseTables[0].rates[0]).toBe(0.029247853);
    expect(fund.dynamicLapses).toMatchObject({
      alpha: -0.05,
      beta: -0.01,
      gamma: 0.01,
      delta: 0.03,
      min: -0.05,
      max: 0.2,
    });
    expect(fund.bonds[0]).toEqual({
      nominal: expect.closeTo(147469.1842, 6),
      coupon: 0,
      maturity: 1,
      bookValue: 182680.3135,
      spread: 0.01,
    });
    expect(fund.equity.marketValue).toBeCloseTo(9_152_513.811, 6);
    expect(fund.property.marketValue).toBeCloseTo(5_066_734.95, 6);
    const { content } = await inspectFile(join(folder, simbel.bonds.file), { as: 'bonds' });
    expect(content.rows.reduce((sum, { marketValue }) => sum + marketValue, 0)).toBeCloseTo(1_373_487.5499, 6);
  });

  test('have what is left unread named, and what they lack asked for', async () => {
    const warnings = (await load(simbel, { folder })).warnings.join('\n');
    for (const word of ['tx_tech', 'num_rach_part', 'EUR, USD', 'market values are not used'])
      expect(warnings).toContain(word);
    const bare = load({ ...simbel, modelPoints: { file: simbel.modelPoints.file } }, { folder });
    expect(await refusal(bare)).toMatch(/model.modelPoints.defaults.profitSharingRate/);
  });
});

describe('slips that would move the figures in silence', () => {
  const BOND = { nominal: 100, coupon: 0.03, maturity: 2, bookValue: 100 };

  test('survivors are survivors whatever their radix', async () => {
    const { mortalityTables } = await fundOf(load({ mortality: csv('age,value', '60,0.8', '61,0.6', '62,0.3') }));
    expect(mortalityTables[0].qx).toEqual([expect.closeTo(0.25, 12), 0.5, 1]);
  });

  test('a bond with a market value and no spread is priced at that value', async () => {
    const marketValue = (3 / 1.02) * Math.exp(-0.01) + (103 / 1.02 ** 2) * Math.exp(-0.02);
    expect((await fundOf(load({ bonds: [{ ...BOND, marketValue }] }))).bonds[0].spread).toBeCloseTo(0.01, 12);
  });

  test.each([
    ['a term that is a calendar year', { modelPoints: [{ ...POINT, term: 2032 }] }, /term.*not a calendar year/],
    ['a seniority in months', { modelPoints: [{ ...POINT, seniority: 408 }] }, /seniority.*at most the age/],
    [
      'a total without a label',
      { equity: csv('name,marketValue,bookValue', 'Acme,5,4', 'Bolt,7,3', ',12,7') },
      /row 4.*totals/,
    ],
    ['a correlation without rows', { correlation: [] }, /correlation: has no rows/],
    ['a market value for one unit', { bonds: [{ ...BOND, marketValue: 1.01 }] }, /marketValue.*no spread/],
    [
      'a default in the unit of its column',
      { bonds: { rows: [BOND], units: { spread: 'percent' }, defaults: { spread: 0.5 } } },
      /defaults\.spread.*read as a fraction/,
    ],
  ])('%s is refused', async (_what, model, message) => {
    expect(await refusal(load(model))).toMatch(message);
  });

  test.each([
    ['[9,000,000, 8,000,000]', /comma between digits/],
    ['[9,500, 8]', /comma between digits/],
    ['[8, 9,500]', /comma between digits/],
    ['[9,5,8]', /accepted/],
  ])('thousands separators in the list %s', async (list, outcome) => {
    expect(await refusal(load({}, { set: [`model.profitSharingReserve=${list}`] }))).toMatch(outcome);
  });

  test('a vintage cannot be taken out from among the others', async () => {
    const set = ['model.profitSharingReserve[0]=null'];
    expect(await refusal(load({ profitSharingReserve: [1, 2] }, { set }))).toMatch(/up a place/);
  });

  test.skipIf(withoutShared)(
    'an adjusted curve brings its basic one from the workbook, and needs it otherwise',
    async () => {
      const adjusted = (file) => load({ curve: { file: shared(`data/eiopa/${file}`), volatilityAdjustment: true } });
      const { curve, basicCurve } = await fundOf(adjusted('EIOPA_RFR_20251231_Term_Structures.xlsx'));
      expect([curve.rates[9], basicCurve.rates[9]]).toEqual([0.03003, 0.02863]);
      expect(await refusal(adjusted('csv-20230831/Curves_VA.csv'))).toMatch(/basicCurve: is required/);
    },
  );
});
