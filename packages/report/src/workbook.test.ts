import readExcelFile from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { dataTable } from './document.ts';
import { workbookOf } from './workbook.ts';

const sheetsOf = async (...tables) => readExcelFile(Buffer.from(await workbookOf(tables)));
const listing = (name, values) =>
  dataTable(
    name,
    ['value'],
    values.map((value) => ({ value })),
  );

test('each table is a sheet, in which numbers keep every digit and text stays text', async () => {
  const numbers = [0.1 + 0.2, -123456789012.34567, 5e-324, 0];
  const texts = ['=1+1', '<b>&amp;</b>', '007', 'données.csv'];
  expect(await sheetsOf(listing('numbers', numbers), listing('texts', texts))).toEqual([
    { sheet: 'numbers', data: ['value', ...numbers].map((value) => [value]) },
    { sheet: 'texts', data: ['value', ...texts].map((value) => [value]) },
  ]);
});

test('what a cell cannot hold does not spoil the workbook', async () => {
  const [{ data }] = await sheetsOf(listing('odd', [Infinity, 'a\u0000b', 'x'.repeat(40_000)]));
  expect(data.flat()).toEqual(['value', 'Infinity', 'ab', 'x'.repeat(32_767)]);
});

test('the sheet of a very long table points to its CSV file, and holds no part of it', async () => {
  const [{ data }] = await sheetsOf(listing('long', new Array(250_001).fill(1)));
  expect(data).toEqual([['note'], ['The 250,001 rows are in long.csv.']]);
});
