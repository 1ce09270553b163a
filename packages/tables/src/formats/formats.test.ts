import { readFileSync, truncateSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import readExcelFile from 'read-excel-file/node';
import { expect, test } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import { refusalOf, saved, tableSetting } from '../../../../test/support/inputs.ts';
import { shared, withoutShared } from '../../../../test/support/shared.ts';
import { LIMITS } from '../limits.ts';
import { readTable } from '../table/source.ts';
import { loansShape, readLoans } from '../testing/loans.ts';
import { headerRow, SHEET, workbookParts, zipOf } from '../testing/workbooks.ts';
import { csvRows } from './csv.ts';
import { readWorkbook } from './workbook.ts';

const workbook = (rows, properties) => zipOf(workbookParts(rows, properties));

test('CSV is split as csv-parse splits it', () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'ab1 ,"\n') })
    .map((text) => (/[,"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
  const property = fc.property(fc.array(fc.array(cell, { minLength: 1 })), (rows) => {
    const text = rows.map((cells) => cells.join(',')).join('\n');
    const expected = parse(text, { relax_column_count: true })
      .map((cells, i) => ({ number: i + 1, cells: cells.map((content) => content.trim()) }))
      .filter(({ cells }) => cells.some(Boolean));
    expect([...csvRows('a.csv', text, ',')]).toEqual(expected);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test.skipIf(withoutShared)('a workbook saved by Excel has the cells that read-excel-file finds in it', async () => {
  const file = shared('data/life/lifelib/BasicBonds/bond_data.xlsx');
  const [{ data }] = await readExcelFile(file);
  const [sheet] = readWorkbook(file, readFileSync(file));
  expect(data).toHaveLength(1001);
  expect(sheet.rows().map(({ cells }) => Array.from(cells, (cell) => cell?.fraction ?? cell ?? null))).toEqual(data);
});

test('an error or an uncalculated formula is not an empty cell', () => {
  const rows = '<row><c><v>1</v></c><c t="e"><v>#N/A</v></c></row><row><c><v>1</v></c><c><f>A1</f></c></row>';
  const header = headerRow('amount', 'maturity');
  expect(refusalOf(() => readLoans(workbook(`${header}<row><c><v>1</v></c></row>${rows}`))).split('\n')).toEqual([
    'table.csv, row 3, maturity: holds the spreadsheet error "#N/A"',
    'table.csv, row 4, maturity: is a formula with no result; recalculate and save the workbook',
  ]);
});

test('a cell displayed as a percentage is not divided again under a header in percent', () => {
  const rows = '<row><c><v>1</v></c><c s="1"><v>0.025</v></c></row><row><c><v>1</v></c><c><v>2.5</v></c></row>';
  expect(readLoans(workbook(headerRow('amount', 'rate (%)') + rows)).map(({ rate }) => rate)).toEqual([0.025, 0.025]);
});

test('dates follow the date system of their workbook, and are no numbers', () => {
  const rows = `${headerRow('amount', 'start')}<row><c><v>1</v></c><c s="2"><v>45355</v></c></row>`;
  expect(readLoans(workbook(rows))[0].start).toBe('2024-03-04');
  expect(readLoans(workbook(rows, '<workbookPr date1904="1"/>'))[0].start).toBe('2028-03-05');
  expect(refusalOf(() => readLoans(workbook(rows.replace('start', 'maturity'))))).toMatch(/got the date "2024-03-04"/);
});

test('of two sheets that fit, the settings must choose one', async () => {
  const sheets = [1, 2].map((amount) => ({ sheet: `Année ${amount}`, data: [['amount'], [amount]] }));
  const bytes = await writeExcelFile(sheets).toBuffer();
  expect(refusalOf(() => readLoans(bytes))).toMatch(/several sheets .*Année 1, Année 2.*set table.sheet/);
  expect(readLoans(bytes, { sheet: 'annee 2' })).toEqual([{ amount: 2 }]);
  expect(refusalOf(() => readLoans(bytes, { sheet: 'Année 3' }))).toMatch(/no sheet "Année 3"/);
});

test('a workbook is refused if it would expand past the limit, or hides its true size', () => {
  const parts = workbookParts(headerRow('amount') + ' '.repeat(1e6));
  expect(refusalOf(() => readLoans(zipOf(parts, { [SHEET]: LIMITS.workbookBytes })))).toMatch(/more than 256 MiB/);
  expect(refusalOf(() => readLoans(zipOf(parts, { [SHEET]: 100 })))).toMatch(/damaged/);
});

test('a workbook cut short, or with a byte changed, is refused', () => {
  const bytes = workbook(`${headerRow('amount')}<row><c><v>1</v></c></row>`);
  expect(refusalOf(() => readLoans(bytes.subarray(0, -30)))).toMatch(/damaged or incomplete/);
  bytes[40] ^= 1;
  expect(refusalOf(() => readLoans(bytes))).toMatch(/damaged or incomplete/);
});

test('a stray cell in the last corner of a sheet costs nothing, and is not passed over', () => {
  const rows = `${headerRow('amount')}<row><c><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>1</v></c></row>`;
  expect(refusalOf(() => readLoans(workbook(rows)))).toMatch(/row 1048576, amount: is empty/);
});

test('a file past a limit is refused', () => {
  const file = saved('amount');
  truncateSync(file, LIMITS.textFileBytes + 2 ** 20);
  expect(refusalOf(() => readTable(tableSetting(file), loansShape))).toMatch(/257 MiB, and the limit is 256 MiB/);
  expect(refusalOf(() => readLoans(`amount${',a'.repeat(LIMITS.columns)}`))).toMatch(/more than 16384 columns/);
});

test('an old .xls is to be saved as xlsx', () => {
  expect(refusalOf(() => readLoans(Buffer.from('d0cf11e0a1b11ae1', 'hex')))).toMatch(/old .xls .*save it as xlsx/);
});
