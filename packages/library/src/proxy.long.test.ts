import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/product.ts';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { applyProxy, fitProxy } from './proxy.ts';

function file(...lines) {
  const path = join(scratchFolder(), 'table.csv');
  writeFileSync(path, `${lines.join('\n')}\n`);
  return { file: path };
}

/** Own funds are 100 + 2 a - 3 b. */
const ROWS = Array.from({ length: 12 }, (_, i) => {
  const [a, b] = [((i * 5) % 12) - 5.5, ((i * i) % 7) - 2.5];
  return { id: i + 1, a, b, ownFunds: 100 + 2 * a - 3 * b };
});
const lines = (keys, rows = ROWS) => rows.map((row) => keys.map((key) => row[key] ?? key).join(','));
const table = (...keys) => file(keys.join(','), ...lines(keys));
const plane = async () => (await fitProxy({ factors: table('id', 'a', 'b', 'ownFunds') })).proxy;
const ownFundsAt = async (proxy, row) => (await applyProxy(proxy, [row])).values[0].ownFunds;

describe('reading a table', () => {
  const body = lines(['id', 'a', 'b', 'ownFunds']);
  test.each([
    ['no names for the rows', () => ({ factors: table('a', 'b', 'ownFunds') })],
    ['own funds first and names last', () => ({ factors: table('ownFunds', 'a', 'b', 'id') })],
    ['a count under a strange header', () => ({ factors: file('k,a,b,ownFunds', ...body) })],
    ['an index with no header', () => ({ factors: file(',a,b,ownFunds', ...body) })],
    ['a column of remarks', () => ({ factors: table('id', 'a', 'remark', 'b', 'ownFunds') })],
    ['a named column of own funds', () => ({ factors: file('id,a,b,NAV', ...body), column: 'nav' })],
    ['inline rows', () => ({ factors: ROWS })],
    [
      'a title, semicolons and decimal commas',
      () => ({
        factors: file(
          'Clôture;2025',
          'Scénario;a;b;Fonds propres',
          ...body.map((line) => line.replaceAll(',', ';').replaceAll('.', ',')),
        ),
      }),
    ],
    [
      'two files in different orders',
      () => ({
        factors: table('id', 'a', 'b'),
        ownFunds: file('stress,o1', ...lines(['id', 'ownFunds'], ROWS.toReversed())),
      }),
    ],
  ])('%s: the same proxy', async (_, settings) => {
    const { proxy } = await fitProxy(settings());
    expect(proxy).toMatchObject({ method: 'linear', factors: [{ name: 'a' }, { name: 'b' }] });
    expect(await ownFundsAt(proxy, { b: 1, a: 4 })).toBeCloseTo(105, 10);
  });

  const joined = (rows) => ({
    factors: table('id', 'a', 'b'),
    ownFunds: file('id,y', ...lines(['id', 'ownFunds'], rows)),
  });
  test.each([
    [/row 13: "12" has no row in the other table/, () => joined(ROWS.slice(0, -1))],
    [/row 2: "1" names a later row too/, () => joined([...ROWS, ROWS[0]])],
    [/row 2, a: must be a number, got "n\/a"/, () => ({ factors: file('id,a,b,ownFunds', '0,n/a,1,2', ...body) })],
    [
      /row 2, c: holds the spreadsheet error/,
      () => ({ factors: file('c,a,ownFunds', ...lines(['#REF!', 'a', 'ownFunds'])) }),
    ],
    [/does not show which of a, b, y holds own funds/, () => ({ factors: file('id,a,b,y', ...body) })],
    [/has no header above its numbers/, () => ({ factors: file(...body) })],
    [/gives a again/, () => ({ factors: file('id,a,a,ownFunds', ...body) })],
    [/has a column headed "__proto__"/, () => ({ factors: file('id,a,__proto__,ownFunds', ...body) })],
    [/has a column headed ""/, () => ({ factors: file('id,a,,ownFunds', ...body) })],
    [/has 9 rows, and this fit takes from 10/, () => ({ factors: ROWS.slice(3) })],
    [/has no column b/, () => ({ factors: ROWS, test: { factors: table('id', 'a', 'ownFunds') } })],
  ])('is refused: %s', async (message, settings) => {
    await expect(fitProxy(settings())).rejects.toThrow(message);
  });
});

describe('fitting', () => {
  const grid = (ownFundsOf) =>
    Array.from({ length: 49 }, (_, i) => [(i % 7) - 3, Math.floor(i / 7) - 3]).map(([a, b], i) => ({
      a,
      b,
      ownFunds: ownFundsOf(a, b, i),
    }));

  test.each([
    ['polynomial', (a, b) => a * b * b - a],
    ['kriging', (a, b) => Math.exp(-(a * a + b * b) / 6)],
  ])('cross-validation chooses %s where it is the best', async (kind, truth) => {
    const { proxy, warnings } = await fitProxy({ factors: grid(truth) });
    expect([proxy.method, warnings]).toEqual([kind, []]);
    expect(await ownFundsAt(JSON.parse(JSON.stringify(proxy)), { a: 0.5, b: -1.5 })).toBeCloseTo(truth(0.5, -1.5), 2);
  });

  test('a proxy of noise fails its validation, and says so wherever it is applied', async () => {
    const noise = fc.sample(fc.noBias(fc.nat(100)), { seed: 1, numRuns: 49 });
    const { proxy } = await fitProxy({ factors: grid((_a, _b, i) => noise[i]) });
    expect((await applyProxy(proxy, [{ a: 0, b: 0 }])).warnings).toEqual([
      expect.stringContaining('failed its cross-validation'),
    ]);
  });

  test('test rows are measured, and change nothing in the proxy', async () => {
    const fitted = await fitProxy({ factors: ROWS, test: { factors: [{ a: 0, b: 0, ownFunds: 101 }] } });
    expect(fitted.test.bias).toBeCloseTo(-1, 10);
    expect(fitted.proxy).toEqual(await plane());
  });

  test('the units and origin of a factor do not matter', async () => {
    const anyUnits = fc.tuple(fc.integer({ min: -6, max: 9 }), fc.integer({ min: -1000, max: 1000 }));
    await fc.assert(
      fc.asyncProperty(anyUnits, async ([digits, origin]) => {
        const inUnits = (a) => (a + origin) * 10 ** digits;
        const { proxy } = await fitProxy({ factors: ROWS.map((row) => ({ ...row, a: inUnits(row.a) })) });
        expect(await ownFundsAt(proxy, { a: inUnits(4), b: 1 })).toBeCloseTo(105, 8);
      }),
      { seed: 1, numRuns: 10 },
    );
  });

  test.skipIf(withoutShared)(
    "on the DAV's internal model, the chosen proxy errs by at most 0.035 in the tail",
    { timeout: 120_000 },
    async () => {
      const tables = (set) => ({
        factors: { file: shared(`data/internal-model/${set}_input.csv`) },
        ownFunds: { file: shared(`data/internal-model/${set}_result.csv`) },
      });
      const fitted = await fitProxy({ ...tables('validation'), test: tables('nested') });
      expect(fitted.test.rows).toBe(129);
      expect(fitted.test.meanAbsolute).toBeLessThanOrEqual(0.035);
    },
  );
});

describe('applying', () => {
  test('a scenario is flagged past the range of a factor, or in a corner that no fitted point reached', async () => {
    const factors = [-2, -1, -0.5, 0.5, 1, 2].flatMap((x) => [
      { a: x, b: 0, ownFunds: x },
      { a: 0, b: x, ownFunds: x },
    ]);
    const rows = [
      { a: 2, b: 0 },
      { a: 0, b: -2.1 },
      { a: 2, b: 2 },
    ];
    const { values, warnings } = await applyProxy((await fitProxy({ factors })).proxy, rows);
    expect(values.map(({ extrapolated, outside }) => [extrapolated, outside])).toEqual([
      [false, []],
      [true, ['b']],
      [true, []],
    ]);
    expect(warnings).toEqual([expect.stringContaining('2 of 3 scenarios')]);
  });

  test('percentages given to a proxy that takes standard deviations are warned of', async () => {
    const { warnings } = await applyProxy({ ...(await plane()), units: 'standardDeviations' }, file('a,b', '-20%,1%'));
    expect(warnings).toEqual([expect.stringContaining('takes each factor in standard deviations')]);
  });

  test.each([
    [/needs a later Tailgrid/, { formatVersion: 2 }],
    [/is not a saved proxy/, { format: undefined }],
    [/terms\[0\].powers: has 1 entries, for 2 factors/, { terms: [{ coefficient: 1, powers: [1] }] }],
    [/terms\[0\].coefficient: must be a finite number/, { terms: [{ coefficient: null, powers: [1, 0] }] }],
    [/holdings\[0\]: cannot be priced/, { portfolio: { holdings: [{ instrument: 'put', weights: [], quantity: 1 }] } }],
  ])('a damaged file is refused: %s', async (message, damage) => {
    const saved = file(JSON.stringify({ ...(await plane()), ...damage }));
    await expect(applyProxy(saved.file, ROWS)).rejects.toThrow(message);
  });
});

describe('a table that would flatter its proxy', () => {
  const noise = ROWS.map((row, i) => ({ ...row, ownFunds: 100 + 10 * Math.sin(1000 * i * i) }));

  test('by repeating its rows gets the errors of the rows once, and a warning', async () => {
    const thrice = [...noise, ...noise, ...noise].map((row, i) => ({ ...row, id: i + 1 }));
    const [once, repeated] = await Promise.all([noise, thrice].map((factors) => fitProxy({ factors })));
    expect(repeated.crossValidation[0].rootMeanSquare).toBeCloseTo(once.crossValidation[0].rootMeanSquare, 8);
    expect(Math.min(...repeated.crossValidation.map(({ rootMeanSquare }) => rootMeanSquare))).toBeGreaterThan(3);
    expect(repeated.warnings.join()).toContain('In 24 of 36 rows the factors repeat');
  });

  test('by having too few different rows is refused', async () => {
    const factors = ROWS.map((_, i) => ({ ...ROWS[i % 2], id: i + 1 }));
    await expect(fitProxy({ factors })).rejects.toThrow(/at least 10/);
  });

  test('by testing on fitted rows gets a warning', async () => {
    const { warnings } = await fitProxy({ factors: ROWS, test: { factors: ROWS.slice(0, 3) } });
    expect(warnings).toEqual([expect.stringContaining("In 3 of the test's rows")]);
  });

  test('by holding the loss as a factor gets a warning', async () => {
    const factors = noise.map((row) => ({ ...row, loss: 120 - 0.98 * row.ownFunds }));
    expect((await fitProxy({ factors })).warnings).toEqual([expect.stringContaining('The factor loss alone')]);
  });
});
