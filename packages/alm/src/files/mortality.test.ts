import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { refusalOf, saved, tableSetting, warningsOf } from '../../../../test/support/inputs.ts';
import { shared, withoutShared } from '../../../../test/support/shared.ts';
import { inspectMortality, readMortality } from './mortality.ts';

const read = (file, options) => inspectMortality(tableSetting(file, options));
const rateAt = ({ ages, qx }, age) => qx[ages.indexOf(age)];
/** Of 100,000 at the table's first age. */
const survivorsAt = ({ ages, qx }, age) =>
  qx.slice(0, ages.indexOf(age)).reduce((alive, q) => alive * (1 - q), 100_000);

test.each([
  ['age,qx\n60,0.999\n61,1', [expect.stringMatching(/valuationYear.*is not used/)]],
  ['age;1950;1951\n60;100;100\n61;0.5;0.5', []],
])('a valuation year that chooses no generation is warned of', (content, warnings) => {
  const setting = tableSetting(saved(content), { valuationYear: 2025 });
  readMortality(setting);
  expect(warningsOf(setting)).toEqual(warnings);
});

test.each([
  ['death rates', 'age,qx\n60,0.1\n61,0.5\n62,1', {}],
  ['survivors', 'Âge;Survivants\n60;1 000\n61;900\n62;450\n63;0', {}],
  ['survivors, oldest first', 'age,lx\n62,450\n61,900\n60,1000', {}],
  ['survivors of 1', 'age,value\n60,1\n61,0.9\n62,0.45', {}],
  ['survivors that the settings name', 'age,rate,Table A\n60,0,100\n61,0,90\n62,0,45', { columns: { lx: 'Table A' } }],
  ['per mille', 'age,qx (‰)\n60,100\n61,500\n62,1000', {}],
  ['a column for each sex', 'age,hommes,femmes\n60,0.2,0.1\n61,0.6,0.5\n62,1,1', { sex: 'F' }],
  ['a row for each sex', 'age,sex,qx\n60,H,0.2\n60,F,0.1\n61,F,0.5\n62,F,1', { sex: 'F' }],
  ['generations', 'age;1950;1951\n59;100;-\n60;90;100\n61;80;90\n62;10;45\n63;1;-', { birthYear: 1951 }],
  ['generations padded with zeros', 'age;1951\n59;0\n60;100\n61;90\n62;45\n63;0', { birthYear: 1951 }],
])('one table may be given as %s', (_, content, options) => {
  expect(read(saved(content), options)).toEqual({
    ages: [60, 61, 62],
    qx: [0.1, 0.5, 1].map((q) => expect.closeTo(q, 15)),
  });
});

test.each([
  ['a missing age', 'age,qx\n60,0.1\n62,1', /row 3, age: jumps from 60 to 62/],
  ['a repeated age', 'age,qx\n60,0.1\n60,1', /row 3, age: 60 is listed twice/],
  ['an empty cell', 'age,male,female\n60,0.1,0.1\n61,1,', /row 3, female: is empty/],
  ['a hole in a generation', 'age;1950\n60;100\n61;-\n62;50', /row 3, 1950: is empty/],
  ['survivors who come back', 'age,lx\n60,100\n61,101\n62,5', /row 3, lx: survivors cannot rise/],
  ['rates per mille, unsaid', 'age,male\n60,4.8\n61,1000', /row 2, male: .*per mille, set table.units.male/],
  ['no figures', 'age,other\n60,1', /needs a column qx or lx/],
  ['generations, and no year of birth', 'age;1950\n60;100\n61;0', /table.birthYear: .*1950 to 1950/],
  ['some other XML', '<Portfolio/>', /not an XTbML table/],
])('a table with %s is refused', (_, content, message) => {
  expect(refusalOf(() => read(saved(content)))).toMatch(message);
});

test('a table that stops while many are alive draws a warning', () => {
  const setting = tableSetting(saved('age,qx\n60,0.01\n61,0.02'));
  inspectMortality(setting);
  expect(warningsOf(setting)).toEqual([expect.stringMatching(/stops at age 61/)]);
});

test('age bands may neither overlap nor leave a gap', () => {
  const ageShifts = [
    { age: '0-40', shift: -1 },
    { age: '42+', shift: 0 },
  ];
  expect(refusalOf(() => read(saved('age,qx\n60,1'), { ageShifts }))).toMatch(
    /ageShifts\[1\].age: "42\+" does not begin where/,
  );
});

describe.skipIf(withoutShared)('the French regulatory tables', () => {
  const file = (name) => shared(`data/mortality/${name}`);

  test.each([
    ['TH00_02.csv', 96369, 79926, 110],
    ['TF00_02.csv', 98242, 90797, 112],
  ])('%s gives back its survivors, and closes at its last', (name, at40, at65, lastAge) => {
    const table = read(file(name));
    expect(survivorsAt(table, 40)).toBeCloseTo(at40, 6);
    expect(survivorsAt(table, 65)).toBeCloseTo(at65, 6);
    expect([table.ages[0], table.ages.at(-1), table.qx.at(-1)]).toEqual([0, lastAge, 1]);
  });

  test('the XTbML table has the unshifted rates of TH 00-02', () => {
    const [table, fromSurvivors] = [read(file('t1580.xml')), read(file('TH00_02.csv'))];
    expect([0, 40, 65].map((age) => rateAt(table, age))).toEqual([0.00489, 0.00237, 0.01719]);
    expect(table.ages).toEqual(fromSurvivors.ages);
    for (const age of table.ages)
      expect(Math.abs(rateAt(table, age) - rateAt(fromSurvivors, age))).toBeLessThan(5.1e-6);
  });

  test('an XTbML file that is cut short, or has two axes, is refused', () => {
    const xml = readFileSync(file('t1580.xml'), 'utf8');
    expect(refusalOf(() => read(saved(xml.slice(0, xml.indexOf('<Y t="90">')))))).toMatch(/not well formed/);
    const select = xml.replace('</AxisDef>', '</AxisDef><AxisDef><ScaleType>Duration</ScaleType></AxisDef>');
    expect(refusalOf(() => read(saved(select)))).toMatch(/select tables are not read/);
  });

  test.each([
    ['TH00_02.csv', { 16: 3, 38: 25, 39: 32, 64: 58, 75: 72, 113: 110 }],
    ['TF00_02.csv', { 16: 5, 33: 25, 93: 92, 94: 94, 112: 112 }],
  ])('%s takes its age shifts, band by band', (name, ages) => {
    const [plain, shifted] = [read(file(name)), read(file(name), { ageShifts: { file: `decalage${name}` } })];
    expect(shifted.ages[0]).toBe(16);
    for (const [age, older] of Object.entries(ages)) expect(rateAt(shifted, Number(age))).toBe(rateAt(plain, older));
  });

  test('a generational table is used by year of birth, wide or long', () => {
    const men = read(file('TGH05.csv'), { birthYear: 1960 });
    expect(men.ages[0]).toBe(36);
    expect(survivorsAt(men, 65)).toBeCloseTo(94702, 6);
    expect(survivorsAt(men, 100)).toBeCloseTo(13046, 6);
    const women = read(shared('data/life/simbel/parametres/tables/TGF05_lx.csv'), { birthYear: 1960 });
    expect(survivorsAt(women, 65)).toBeCloseTo(95488, 6);
    expect(survivorsAt(women, 100)).toBeCloseTo(25373, 6);
  });

  test('the old workbook is to be saved as xlsx', () => {
    expect(refusalOf(() => read(file('TGF05-TGH05.xls')))).toMatch(/save it as xlsx/);
  });
});
