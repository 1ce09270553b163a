import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixed } from './formats.ts';
import { factsText, jsonText, printable, tableText } from './text.ts';

test('text is aligned on the left and numbers on the right, by the width that they take on screen', () => {
  const columns = [{ heading: 'Item' }, { heading: 'Amount', format: fixed(1) }];
  const rows = [['債券', 1234.56], ['e\u0301te\u0301', -2], ['Empty'], ['Total', 1232.56]];
  expect(tableText({ columns, rows, totals: [3] }).split('\n')).toEqual([
    'Item    Amount',
    '-----  -------',
    '債券   1,234.6',
    'e\u0301te\u0301       -2.0',
    'Empty',
    '-----  -------',
    'Total  1,232.6',
  ]);
});

test('escape sequences, line breaks and changes of direction are shown, not obeyed', () => {
  const name = 'a\u001b[2J\u009b\n\u202eé';
  const shown = 'a\\u001b[2J\\u009b\\u000a\\u202eé';
  expect(printable(name)).toBe(shown);
  expect(factsText([{ label: name, value: name }])).toBe(`${shown}  ${shown}`);
  expect(tableText({ columns: [{ heading: name }], rows: [[name]] }).split('\n')).toEqual([
    shown,
    '-'.repeat(shown.length),
    shown,
  ]);
});

test('JSON reads back exactly, and holds no control character but its own line breaks', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'a"\\\n\u001b\u007f\u009b\u2028\u202e😀') }), (text) => {
      const json = jsonText({ [text]: [text] });
      expect(JSON.parse(json)).toEqual({ [text]: [text] });
      expect(json).toMatch(/^[ -~\n😀]*$/u);
    }),
    { seed: 1 },
  );
});
