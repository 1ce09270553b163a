import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refusalOf, saved, tableSetting, warningsOf } from '../../../../test/support/inputs.ts';
import { loansShape, readLoans } from '../testing/loans.ts';
import { tableShape } from './shape.ts';
import { readTable } from './source.ts';

const column = (field, content, options) => readLoans(content, options).map((row) => row[field]);
const refusal = (content, options) => refusalOf(() => readLoans(content, options));

describe('numbers', () => {
  test.each([
    ['-5,79E-05', -5.79e-5],
    ['1 234 567,5', 1234567.5],
    ['1\u202f234', 1234],
    ['1.234.567', 1234567],
    ['1,234.5', 1234.5],
    ['(12.5)', -12.5],
    ['12.5-', -12.5],
    ['−3', -3],
    ['１２', 12],
    ['12,50 €', 12.5],
    ['-$4', -4],
    ['.5', 0.5],
    ['25 bp', 0.0025],
    ['1.1%', 0.011],
  ])('%s is %d', (text, value) => {
    expect(column('amount', `amount;borrower\n${text};A`)).toEqual([value]);
  });

  test.each([
    'NaN',
    'Infinity',
    '1e999',
    '0x10',
    'n/a',
    '-',
    '.',
    '12 34',
    '1,23,4',
    '10²',
    '--1',
    'about 3',
    '12k',
    '9'.repeat(400),
  ])('%s is no number', (text) => {
    expect(refusal(`amount;borrower\n1;A\n${text};B`)).toMatch(/^table.csv, row 3, amount: must be a/);
  });

  test('1,234 is refused until a setting or another cell shows the decimal mark', () => {
    expect(refusal('amount;borrower\n1,234;A')).toBe(
      'table.csv, row 2, amount: "1,234" may be 1234 or 1.234; set table.decimal to point or comma',
    );
    expect(column('amount', 'amount;borrower\n1,234;A', { decimal: 'point' })).toEqual([1234]);
    expect(column('amount', 'amount;rate\n1,234;0\n5;0,5')).toEqual([1.234, 5]);
    expect(column('amount', 'amount;rate\n1.234;0\n5;0,5')).toEqual([1234, 5]);
  });

  test('one table has one decimal mark', () => {
    expect(refusal('amount;borrower\n1.5;A\n12,34;B')).toMatch(/row 3, amount: "12,34" does not fit .* a point/);
  });

  test('a percentage without its sign is refused, with the setting that settles it', () => {
    expect(refusal('amount,rate\n1,2.5')).toMatch(
      /row 2, rate: must be at most 1, got 2.5; .*table.units.rate to percent/,
    );
    expect(column('rate', 'amount,rate\n1,2.5\n1,1.1', { units: { rate: 'percent' } })).toEqual([0.025, 0.011]);
    expect(refusal('amount,rate\n1,2.5%\n1,0.5')).toMatch(/row 3, rate: .*with and without a percent sign/);
  });

  test('a unit in the header applies once, and an unknown one is not passed over', () => {
    expect(column('rate', 'amount,Rate (%)\n1,0.5\n1,0.5%')).toEqual([0.005, 0.005]);
    expect(column('rate', 'amount,rate_bp\n1,50')).toEqual([0.005]);
    expect(refusal('amount (k€),rate\n1,0')).toMatch(/amount \(k€\)/);
    const thousands = { columns: { amount: 'amount (k€)' }, units: { amount: 'thousands' } };
    expect(column('amount', 'amount (k€),rate\n1.1,0', thousands)).toEqual([1100]);
  });

  test('a tenor is a number of years', () => {
    expect(column('maturity', 'amount,maturity\n1,6M\n1,10y\n1,2 ans\n1,73D')).toEqual([0.5, 10, 2, 0.2]);
  });
});

describe('dates', () => {
  test.each(['2024/3/4', '2024-03-04 00:00:00', '4-Mar-2024', 'March 4, 2024', '4 mars 2024', '04.03.2024', '45355'])(
    '%s is the fourth of March',
    (text) => {
      expect(column('start', `amount;start\n1;${text}`)).toEqual(['2024-03-04']);
    },
  );

  test('03/04 is refused until a setting or another date shows the order', () => {
    expect(refusal('amount,start\n1,03/04/2024')).toMatch(/may be 2024-04-03 or 2024-03-04; set table.dateOrder/);
    expect(column('start', 'amount,start\n1,03/04/2024', { dateOrder: 'monthFirst' })).toEqual(['2024-03-04']);
    expect(refusal('amount,start\n1,13/04/2024\n1,04/13/2024')).toMatch(/row 3, start: .* not in the order/);
  });

  test.each(['2023-02-29', '03/04/24', '4 jui 2024', '2024', '2024-03-04T23:30:00Z'])('%s is refused', (text) => {
    expect(refusal(`amount;start\n1;${text}`)).toMatch(/row 2, start: must be a date/);
  });
});

describe('rows', () => {
  test("all of a file's errors come together, at the rows that an editor shows", () => {
    expect(refusal('Loans\n\nMontant prêté,rate\nx,0\n\n,0.1\n1,-300').split('\n')).toEqual([
      'table.csv, row 4, Montant prêté (amount): must be a number, got "x"',
      'table.csv, row 6, Montant prêté (amount): is empty; fill it in, or give empty cells a value with table.defaults.amount',
      'table.csv, row 7, rate: must be at least -1, got -300',
    ]);
  });

  test('a file of nothing but errors is not read to its end', () => {
    expect(refusal(`amount\n1\n${'x\n'.repeat(5000)}`)).toMatch(/and 951 more$/);
  });

  test.each([
    ['an unquoted decimal comma', 'amount,rate\n1,0,5', /row 2: has 3 cells, where the header has 2; .*quotes/],
    ['one that pushes an empty cell out', 'amount,rate,maturity\n1,0,\n1,0,5,', /row 3: has 4 cells/],
    [
      'one that does so in the first row',
      'amount,rate,maturity\n1,0,5,\n1,0,',
      /row 3: has 3 cells, where row 2 has 4/,
    ],
    ['a row cut short', 'amount,rate\n1,0.1\n2', /row 3: has 1 cell/],
    ['an open quote', 'amount,borrower\n1,"A\n2,B', /row 2: a quoted cell is not closed/],
    ['a row of totals', 'borrower,amount\nA,1\nB,2\nTotal,3', /row 4: is a row of totals/],
    ['a dated total', 'borrower,amount\nA,1\nB,2\nTotal au 31/12/2025,3', /row 4: is a row of totals/],
    ['a total on top', 'borrower,amount\nTotal,3\nA,1\nB,2', /row 2: is a row of totals/],
    ['a subtotal', 'borrower,amount\nA,1\nB,2\nSous-total,3\nC,4', /row 4: is a row of totals/],
    ['a row of units', 'amount,rate\nEUR,%\n1,0.5', /row 2: .*row of units/],
    ['a file without a header', '1,0.5\n2,0.5', /row 1: has no header with the columns amount, and begins with 1, 0.5/],
    ['a header alone', 'amount,rate\n', /row 1: has a header, but no rows/],
    ['an empty file', '', /table.csv is empty/],
    ['a second table', 'amount,rate\n1,0\n\namount,rate\n2,0', /row 4, amount: must be a number/],
    ['a row above the header', '5,0.1\namount,rate\n1,0', /row 1: holds numbers, yet stands above the header/],
  ])('%s is refused', (_, content, message) => {
    expect(refusal(content)).toMatch(message);
  });

  test('semicolons in the title and in every name do not make the delimiter', () => {
    expect(column('borrower', 'Loans; 2025\nborrower,amount,rate\nA;B,1,0\nC;D,2,0')).toEqual(['A;B', 'C;D']);
  });

  test('a borrower may be called Total', () => {
    expect(column('amount', 'borrower,amount\nA,1\nB,2\nTotal,7')).toEqual([1, 2, 7]);
  });

  test("a cell's control characters never reach the terminal", () => {
    expect(refusal('amount\n1\n\u001b[2J\u009b')).toContain('"\\u001b[2J\\u009b"');
  });
});

describe('columns', () => {
  const shape = tableShape(z.strictObject({ amount: z.number(), spread: z.number().default(0) }));
  const read = (content, options) => {
    const setting = tableSetting(saved(content), options);
    return { rows: readTable(setting, shape).value, warnings: warningsOf(setting) };
  };

  test('a default fills a missing column aloud, and never an empty cell', () => {
    expect(read('id,amount\na,1')).toEqual({
      rows: [{ amount: 1, spread: 0 }],
      warnings: ['table: has no column spread, so it is 0 in every row; set table.defaults.spread to confirm'],
    });
    expect(refusalOf(() => read('amount,spread\n1,'))).toMatch(/row 2, spread: is empty/);
    expect(read('amount,spread\n1,', { defaults: { spread: 2 } })).toEqual({
      rows: [{ amount: 1, spread: 2 }],
      warnings: [],
    });
  });

  test('a misspelt optional column is refused, and a strange one is named', () => {
    expect(refusalOf(() => read('amount,spraed\n1,2'))).toMatch(/row 1, spraed: did you mean spread\?/);
    expect(read('amount,spread,desk\n1,2,x').warnings).toEqual([expect.stringMatching(/not read: desk;/)]);
    expect(read('amount,spread,desk\n1,2,x', { ignore: ['Desk'] }).warnings).toEqual([]);
  });

  test('a mapping comes before a name, and must name a header and a field that exist', () => {
    expect(read('amount,spread,EAD\n1,2,3', { columns: { amount: 'ead' } }).rows).toEqual([{ amount: 3, spread: 2 }]);
    expect(refusalOf(() => read('amount,marge\n1,2', { columns: { spread: 'margin' } }))).toMatch(/did you mean marge/);
    expect(refusalOf(() => read('amount\n1', { units: { sprad: 'percent' } }))).toMatch(
      /table.units.sprad: unknown key/,
    );
    expect(refusalOf(() => read('amount\n1', { defaults: { spread: 'x' } }))).toMatch(/table.defaults.spread: must be/);
  });

  test('two columns for one field are refused', () => {
    expect(refusal('amount,Amount\n1,2')).toMatch(/gives amount again/);
  });

  test('inline rows are read as a file is, and their unknown keys are refused', () => {
    const rows = [{ id: 'a', amount: 1, rate: '2.5%' }, { amount: 2 }];
    for (const table of [rows, { rows }]) {
      expect(readTable(tableSetting(table), loansShape).value).toEqual([{ amount: 1, rate: 0.025 }, { amount: 2 }]);
    }
    const refused = (table) => refusalOf(() => readTable(tableSetting(table), loansShape));
    expect(refused([{ amount: 1 }, { amount: 1, rte: 0 }])).toMatch(/^table\[1\].rte: unknown key; did you mean rate/);
    expect(refused({ rows: [{ amount: 1 }, { rate: 0 }] })).toBe('table.rows[1].amount: is required');
  });
});

test('text in another code page draws a warning, and a setting reads it', () => {
  const file = saved(Buffer.concat([Buffer.from('amount,borrower\n1,'), Buffer.from([0xc1, 0xe0, 0xed, 0xea])]));
  const guessed = tableSetting(file);
  readTable(guessed, loansShape);
  expect(warningsOf(guessed)).toEqual([expect.stringMatching(/read as Windows-1252.*table.encoding/)]);
  expect(readTable(tableSetting(file, { encoding: 'windows-1251' }), loansShape).value[0].borrower).toBe('Банк');
});
