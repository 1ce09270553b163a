import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { encodeArchive } from '@tailgrid/engine';
import { readOutputFolder, writeOutputFolder } from '@tailgrid/library/outputs';
import { parse } from 'csv-parse/sync';
import readExcelFile from 'read-excel-file/node';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser, watchedPage, withoutBrowser } from './support/browser.ts';
import { root, scratchFolder, tailgrid } from './support/product.ts';

const EXAMPLE = join(root, 'examples/savings');
const PRIMARIES = 600;

const sets = (...settings) => settings.flatMap((setting) => ['--set', setting]);
const resultIn = (dir) => JSON.parse(readFileSync(join(dir, 'result.json'), 'utf8'));
const csvIn = (dir, name, options) =>
  parse(readFileSync(join(dir, `${name}.csv`)), { bom: true, cast: true, ...options });
const recordsIn = (dir, name) => csvIn(dir, name, { columns: true });
const total = (records, key) => records.reduce((sum, record) => sum + record[key], 0);

async function run(options, { from = EXAMPLE, dir = scratchFolder() } = {}) {
  const small = sets(`method.primaries=${PRIMARIES}`, 'method.secondaries=64');
  const ended = await tailgrid(['run', join(from, 'run.yaml'), ...small, '--threads', '1', '--out', dir, ...options]);
  expect(ended.code, ended.stderr).toBe(0);
  return { dir, ...ended };
}

let base;
beforeAll(async () => {
  base = await run(['--json', ...sets('attribution=true')]);
});

describe('an output folder', () => {
  test('holds in result.json exactly what --json prints, with how it was made', () => {
    expect(base.stdout).toBe(readFileSync(join(base.dir, 'result.json'), 'utf8'));
    const result = resultIn(base.dir);
    expect(result).toMatchObject({
      formatVersion: 1,
      study: 'capital',
      digest: expect.stringMatching(/^[0-9a-f]{64}$/),
      interval: { confidence: 0.95 },
      seed: 1,
      method: { name: 'full', primaries: PRIMARIES, secondaries: 64 },
      provenance: { executor: 'local' },
    });
    expect(result.scr).toBeCloseTo(result.ownFunds0 - result.discountFactor * result.quantile, 4);
    const sha256 = createHash('sha256')
      .update(readFileSync(join(EXAMPLE, 'curve.csv')))
      .digest('hex');
    expect(result.inputs).toContainEqual(expect.objectContaining({ name: 'curve.csv', sha256 }));
    expect(base.stdout.length).toBeLessThan(10_000);
  });

  test('has every field and table of it described in the manual', () => {
    const manual = readFileSync(join(root, 'docs/results.md'), 'utf8');
    const result = resultIn(base.dir);
    const names = [...[result, result.valuation, result.provenance].flatMap(Object.keys), ...readdirSync(base.dir)];
    expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });

  test('has tables from which the headline figures can be worked out again', () => {
    const { scr, quantile, expectedShortfall, valuation } = resultIn(base.dir);
    const ownFunds = recordsIn(base.dir, 'own-funds').map((record) => record.ownFunds);
    expect(ownFunds).toHaveLength(PRIMARIES);
    expect(ownFunds.sort((a, b) => a - b)[2]).toBe(quantile);
    expect(total(recordsIn(base.dir, 'tail-scenarios'), 'loss') / 3 / expectedShortfall).toBeCloseTo(1, 12);
    expect(total(recordsIn(base.dir, 'attribution'), 'contribution') / scr).toBeCloseTo(1, 12);
    expect(total(recordsIn(base.dir, 'attribution'), 'standAlone') / scr).toBeCloseTo(1, 12);
    const liabilities = recordsIn(base.dir, 'balance-sheet').filter(({ side }) => side === 'liabilities');
    expect(total(liabilities, 'amount') / valuation.assets).toBeCloseTo(1, 12);
  });

  test('has a sheet in tables.xlsx for each CSV file, with the same values', async () => {
    const sheets = await readExcelFile(join(base.dir, 'tables.xlsx'));
    const csvFiles = readdirSync(base.dir).filter((name) => name.endsWith('.csv'));
    expect(sheets.map(({ sheet }) => `${sheet}.csv`).sort()).toEqual(csvFiles.sort());
    for (const { sheet, data } of sheets) {
      expect(data.map((row) => row.map((cell) => String(cell ?? '')))).toEqual(csvIn(base.dir, sheet, { cast: false }));
    }
  });

  test('is made again, byte for byte, from run.pb alone', async () => {
    const [alone, again] = [scratchFolder(), scratchFolder()];
    copyFileSync(join(base.dir, 'run.pb'), join(alone, 'run.pb'));
    const { files } = await writeOutputFolder(await readOutputFolder(alone), again);
    // A workbook is a zip file, which records when it was made.
    for (const name of files.filter((name) => name !== 'tables.xlsx')) {
      expect(readFileSync(join(again, name)).equals(readFileSync(join(base.dir, name))), name).toBe(true);
    }
  });

  test("loses the earlier run's tables to a new run, and none of its user's work", async () => {
    const dir = scratchFolder();
    cpSync(base.dir, dir, { recursive: true });
    writeFileSync(join(dir, 'minutes.txt'), 'mine');
    writeFileSync(join(dir, 'tables.xlsx'), 'annotated');
    const { stdout, stderr } = await run(sets('attribution=false'), { dir });
    expect(existsSync(join(dir, 'attribution.csv'))).toBe(false);
    expect(readFileSync(join(dir, 'minutes.txt'), 'utf8')).toBe('mine');
    expect(readFileSync(join(dir, 'tables.kept-1.xlsx'), 'utf8')).toBe('annotated');
    expect(stderr).toContain('tables.kept-1.xlsx');
    const { scr, digest } = resultIn(dir);
    expect(Number(stdout.match(/^SCR at 99.5% +([\d,.]+)/m)[1].replaceAll(',', '')) / scr).toBeCloseTo(1, 3);
    for (const text of [digest, 'Solvency ratio', '95% interval', join(dir, 'report.html')])
      expect(stdout).toContain(text);
  });

  test('that cannot be made is refused before any work', async () => {
    const out = join(base.dir, 'result.json', 'inside');
    const { code, stdout, stderr } = await tailgrid(['run', join(EXAMPLE, 'run.yaml'), '--out', out]);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toContain(`${out}: cannot be the output folder`);
  });
});

describe('diff', () => {
  test('finds nothing between a run and itself', async () => {
    expect(await tailgrid(['diff', base.dir, base.dir])).toMatchObject({
      code: 0,
      stdout: 'The inputs are the same. The figures are the same, to the last bit.\n',
    });
  });

  test('names the file, the value and the figures that moved', async () => {
    const from = scratchFolder();
    cpSync(EXAMPLE, from, { recursive: true });
    const curve = readFileSync(join(from, 'curve.csv'), 'utf8');
    writeFileSync(join(from, 'curve.csv'), curve.replace(/^1,.*$/m, '1,0.0123'));
    const { dir } = await run(sets('attribution=true', 'seed=2'), { from });

    const diff = JSON.parse((await tailgrid(['diff', base.dir, dir, '--json'])).stdout);
    expect(diff.sameDigest).toBe(false);
    expect(diff.files.map(({ name }) => name)).toEqual(['model.curve.sha256']);
    expect(diff.inputs.flatMap(({ changes }) => changes)).toEqual([
      { name: 'seed', before: 1, after: 2 },
      { name: 'model.curve.rates[0]', before: Number(curve.match(/^1,(.*)$/m)[1]), after: 0.0123 },
    ]);
    expect(diff.figures).toContainEqual({ name: 'scr', before: resultIn(base.dir).scr, after: resultIn(dir).scr });

    const { stdout } = await tailgrid(['diff', base.dir, dir]);
    expect(stdout).toMatch(/^2 inputs moved/);
    expect(stdout).toMatch(/^model\.curve\.rates\[0\] +[\d.]+ +0\.0123$/m);
    expect(stdout).toMatch(/^scr( +[\d,.]+){2}( +[+-][\d,.]+){2}%$/m);
  });

  test.each([
    ['no run', undefined, 'it does not exist'],
    ['another kind of file', () => 'some text', 'is not a Tailgrid run'],
    ['a checkpoint', (archive) => encodeArchive({ ...archive, result: new Uint8Array() }), 'has not finished'],
    [
      'half a result',
      (archive) => encodeArchive({ ...archive, result: archive.result.subarray(0, 999) }),
      'is damaged',
    ],
  ])('a folder that holds %s is refused, with the cause', async (_, contentFrom, cause) => {
    const file = join(scratchFolder(), 'run.pb');
    if (contentFrom) writeFileSync(file, contentFrom(await readOutputFolder(base.dir)));
    const problems = [{ file, message: expect.stringContaining(cause) }];
    await expect(readOutputFolder(dirname(file))).rejects.toMatchObject({ name: 'InvalidInput', problems });
  });

  test('exits 2 when a folder is refused', async () => {
    expect(await tailgrid(['diff', base.dir, scratchFolder(), '--json'])).toMatchObject({ code: 2, stdout: '' });
  });
});

describe.skipIf(withoutBrowser)('report.html in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function open(dir, options) {
    const watched = await watchedPage(browser, { offline: true, ...options });
    await watched.page.goto(pathToFileURL(join(dir, 'report.html')).href);
    return watched;
  }

  test('shows the figures and every section, offline and without scripts', async () => {
    const { page, errors, requests } = await open(base.dir, { javaScriptEnabled: false });
    const { scr, digest, inputs } = resultIn(base.dir);
    const [figure, unit] = (await page.locator('.headlines .value').first().innerText()).split(' ');
    expect((Number(figure.replaceAll(',', '')) * (unit === 'million' ? 1e6 : 1)) / scr).toBeCloseTo(1, 3);
    expect(await page.locator('h2').allInnerTexts()).toEqual([
      'Own funds in one year',
      'The balance sheet today',
      'How precise the SCR is',
      'Which risks need the capital',
      'What the worst years look like',
      'What the fund will pay',
      'Checks on the valuation',
      'How this result was made',
    ]);
    const text = await page.locator('main').innerText();
    for (const hash of [digest, ...inputs.map(({ sha256 }) => sha256)]) expect(text).toContain(hash);
    const charts = await page.getByRole('img').all();
    expect(charts).toHaveLength(7);
    for (const chart of charts) expect((await chart.boundingBox()).height).toBeGreaterThan(100);
    expect({ errors, requests }).toEqual({ errors: [], requests: [page.url()] });
  });

  test.each([
    ['a phone', 'screen', 375],
    ['A4 paper within its margins', 'print', 657],
  ])('fits the width of %s', async (_, media, width) => {
    const { page } = await open(base.dir, { viewport: { width, height: 800 } });
    await page.emulateMedia({ media });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });

  test('prints on a few A4 pages', async () => {
    const { page } = await open(base.dir);
    const pdf = (await page.pdf({ preferCSSPageSize: true })).toString('latin1');
    const pages = pdf.match(/\/MediaBox \[0 0 59[45][.\d]* 84[12][.\d]*\]/g);
    expect(pages.length).toBeGreaterThan(2);
    expect(pages.length).toBeLessThan(9);
  });

  test('shows a file name, a warning and a submitter as they were typed, as do the tables', async () => {
    const typed = `=1+1 <b>"R&D"</b> d'été.csv`;
    const archive = await readOutputFolder(base.dir);
    archive.submission.inputs[0].name = typed;
    archive.submission.warnings = [typed];
    archive.provenance.submitter = typed;
    const dir = scratchFolder();
    await writeOutputFolder(archive, dir);
    const { page } = await open(dir);
    expect(await page.getByText(typed, { exact: true }).count()).toBe(3);
    expect(await page.locator('b').count()).toBe(0);
    expect(recordsIn(dir, 'input-files')[0].name).toBe(`'${typed}`);
    const [summary] = await readExcelFile(join(dir, 'tables.xlsx'));
    expect(summary.data).toContainEqual(['provenance.submitter', typed]);
    expect(resultIn(dir).warnings[0]).toBe(typed);
  });
});
