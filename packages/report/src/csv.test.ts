import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvOf } from './csv.ts';

const csvOfRow = (row) => csvOf({ columns: row.map((_, i) => ({ heading: `c${i}` })), rows: [row] });
const readBack = (row) => parse(csvOfRow(row), { bom: true })[1];
const textOf = (characters) => fc.string({ unit: fc.constantFrom(...characters) });

test('every number reads back to the same value', () => {
  const numbers = fc.array(fc.double({ noNaN: true }), { minLength: 1 });
  fc.assert(
    fc.property(numbers, (row) => readBack(row).every((field, i) => Number(field) === row[i])),
    { seed: 1 },
  );
});

test('text that is no formula reads back as it was, whatever its quotes, separators and line breaks', () => {
  fc.assert(
    fc.property(textOf('aé語 ",;\t\r\n\''), (text) => {
      expect(readBack([1, text, undefined])).toEqual(['1', text, '']);
    }),
    { seed: 1 },
  );
});

test('no text starts a formula, whether a spreadsheet splits at commas, semicolons or tabs', () => {
  fc.assert(
    fc.property(textOf('a1 "=+-@,;\t\r\n'), (text) => {
      const cells = [...readBack([1, text]), ...csvOfRow([1, text]).split(/[;\t\r\n]/)];
      for (const cell of cells) expect(cell).not.toMatch(/^[ "]*[=+\-@]/);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a negative number stays a number, and text that looks like one is marked as text', () => {
  expect(csvOfRow([-1.5, '-1.5'])).toBe("c0,c1\n-1.5,'-1.5\n");
});

test('only a file that is not plain ASCII has a byte-order mark', () => {
  expect(csvOfRow(['annee'])).toBe('c0\nannee\n');
  expect(csvOfRow(['année'])).toBe('\ufeffc0\nannée\n');
});

test('a long table has each of its rows once, in order', () => {
  const rows = Array.from({ length: 2500 }, (_, i) => [i]);
  expect(parse(csvOf({ columns: [{ heading: 'i' }], rows }), { cast: true, from: 2 })).toEqual(rows);
});

test('rows of plain cells are written as they are beside a row that needs quotes', () => {
  const columns = [{ heading: 'a' }, { heading: 'b' }, { heading: 'c' }];
  const rows = [
    [undefined, 'null', undefined],
    ['null x', -0, 1e21],
    [0.1 + 0.2, undefined, 'a.b-c'],
    [undefined, undefined, undefined],
  ];
  const lines = 'a,b,c\n,null,\nnull x,0,1e+21\n0.30000000000000004,,a.b-c\n,,\n';
  expect(csvOf({ columns, rows })).toBe(lines);
  expect(csvOf({ columns, rows: [...rows, ['],[', Infinity, 1]] })).toBe(`${lines}"],[",Infinity,1\n`);
});
