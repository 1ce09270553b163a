import fc from 'fast-check';
import { expect, test } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import { readLoans } from '../testing/loans.ts';

const HEADERS = {
  borrower: ['borrower', 'Emprunteur'],
  amount: ['AMOUNT', 'Montant prêté', 'montant_prete', 'Amount (€)'],
  rate: ['rate', 'Taux d’intérêt'],
  start: ['Start', 'DÉBUT'],
  secured: ['secured', 'Garanti'],
};
const FIELDS = Object.keys(HEADERS);
const MONTHS = 'janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.'.split(' ');
const WINDOWS_1252 = { '€': 0x80, '’': 0x92, œ: 0x9c };

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  utf8WithMark: (text) => Buffer.from(`\ufeff${text}`),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  windows1252: (text) => Buffer.from([...text].map((letter) => WINDOWS_1252[letter] ?? letter.charCodeAt(0))),
};

const DATES = [
  (year, month, day) => `${year}-${month}-${day}`,
  (year, month, day) => `${year}${month}${day}`,
  (year, month, day) => `${day}.${month}.${year}`,
  (year, month, day) => `${day}/${month}/${year}`,
  (year, month, day) => `${month}/${day}/${year}`,
  (year, month, day) => `${Number(day)} ${MONTHS[month - 1]} ${year}`,
];

const loan = fc.record({
  borrower: fc.string({ unit: fc.constantFrom(...'abé œ€,;"\n'), maxLength: 6 }).map((text) => `A${text}z`),
  cents: fc.integer({ min: -2e9, max: 2e9 }),
  basisPoints: fc.integer({ min: -500, max: 9999 }),
  day: fc.integer({ min: 0, max: 30_000 }),
  secured: fc.boolean(),
});

/** The last loan's day is the 31st, which shows the order of day and month. */
const loans = fc
  .array(loan, { minLength: 1, maxLength: 8 })
  .map((list) => [...list, { ...list[0], day: 30 }])
  .map((list) =>
    list.map(({ borrower, cents, basisPoints, day, secured }) => ({
      borrower,
      amount: cents / 100,
      rate: basisPoints / 10_000,
      start: new Date(day * 86_400_000).toISOString().slice(0, 10),
      secured,
    })),
  );

const layout = {
  order: fc.shuffledSubarray(FIELDS, { minLength: FIELDS.length }),
  headers: fc.record(Object.fromEntries(FIELDS.map((field) => [field, fc.constantFrom(...HEADERS[field])]))),
  title: fc.constantFrom([], ['Loans, at year end'], ['Prêts; 2025', '']),
  emptyRows: fc.boolean(),
};

const dialect = fc.record({
  ...layout,
  delimiter: fc.constantFrom(',', ';', '\t'),
  marks: fc.constantFrom(['.', ''], ['.', ','], ['.', "'"], [',', ''], [',', ' '], [',', '\u00a0'], [',', '.']),
  percent: fc.constantFrom(undefined, '%', ' %'),
  date: fc.constantFrom(...DATES),
  booleans: fc.constantFrom(['false', 'true'], ['FAUX', 'VRAI'], ['0', '1'], ['F', 'T']),
  quoteAll: fc.boolean(),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
});

function csvOf(rows, { order, headers, title, emptyRows, delimiter, marks: [decimal, thousands], ...style }) {
  const number = (value, places) => {
    const [whole, fraction] = value.toFixed(places).split('.');
    return whole.replace(/\B(?=(\d{3})+$)/g, thousands) + decimal + fraction;
  };
  const cellsOf = (row) => ({
    borrower: row.borrower,
    amount: number(row.amount, 2),
    rate: style.percent ? number(100 * row.rate, 2) + style.percent : number(row.rate, 4),
    start: style.date(...row.start.split('-')),
    secured: style.booleans[Number(row.secured)],
  });
  const escaped = (text) =>
    style.quoteAll || /["\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const line = (cells) => order.map((field) => escaped(cells[field])).join(delimiter);
  const body = rows.flatMap((row) => [line(cellsOf(row)), ...(emptyRows ? [delimiter.repeat(4), ''] : [])]);
  return ENCODINGS[style.encoding]([...title.map(escaped), line(headers), ...body].join(style.newline));
}

test('a table reads back the same from CSV in any dialect', () => {
  const property = fc.property(loans, dialect, (rows, style) => {
    expect(readLoans(csvOf(rows, style))).toEqual(rows);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test('a table reads back the same from a workbook in any layout', async () => {
  const property = fc.asyncProperty(loans, fc.record(layout), fc.boolean(), async (rows, style, asPercent) => {
    const cellsOf = (row) => ({
      ...row,
      rate: { value: row.rate, format: asPercent ? '0.0%' : '0.0000' },
      start: { value: new Date(row.start), format: 'dd/mm/yyyy' },
    });
    const line = (cells) => [null, ...style.order.map((field) => cells[field])];
    const body = rows.flatMap((row) => [line(cellsOf(row)), ...(style.emptyRows ? [[null]] : [])]);
    const data = [...style.title.map((text) => [text]), line(style.headers), ...body];
    const sheets = [
      { sheet: 'Notes', data: [['Amounts in euros']] },
      { sheet: 'Loans', data },
    ];
    expect(readLoans(await writeExcelFile(sheets).toBuffer())).toEqual(rows);
  });
  await fc.assert(property, { seed: 2, numRuns: 30 });
});

test('any bytes give a table or a refusal, never a crash', () => {
  const scraps = fc.constantFrom(...'amount rate , ; " \n 1 . % - e ( ) \u0000 < PK\u0003\u0004'.split(' '));
  const property = fc.property(fc.array(scraps, { maxLength: 30 }), fc.boolean(), (parts, headed) => {
    try {
      const rows = readLoans((headed ? 'amount\n' : '') + parts.join(''));
      expect(rows.every(({ amount }) => Number.isFinite(amount))).toBe(true);
    } catch (error) {
      expect(error.name).toBe('InvalidInput');
    }
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});
