import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decodeArchive, encodeArchive } from '@tailgrid/engine';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import {
  built,
  cliScript,
  json as resultOf,
  root,
  scratchFolder,
  settings as set,
  start,
  tailgrid,
} from './support/product.ts';
import { shared, withoutShared } from './support/shared.ts';

const EXAMPLE = 'examples/savings/run.yaml';
const SMALL = ['method.primaries=300', 'method.secondaries=64', 'attribution=false'];

function copyOf(folder) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

function edit(file, from, to) {
  const text = readFileSync(file, 'utf8');
  expect(text).toMatch(from);
  writeFileSync(file, text.replace(from, to));
}

let out;
let saved;
beforeAll(async () => {
  out = scratchFolder();
  saved = await resultOf('run', EXAMPLE, ...set(...SMALL), '--threads', '1', '--backend', 'wasm', '--out', out);
});

test.each([
  ['2', 'wasm'],
  ['1', 'js'],
  ['2', 'js'],
])('%s threads on %s give the digest of one on wasm', async (threads, backend) => {
  const { digest, provenance } = await resultOf(
    'run',
    EXAMPLE,
    ...set(...SMALL),
    '--threads',
    threads,
    '--backend',
    backend,
  );
  expect(provenance).toMatchObject({ threads: Number(threads), backend });
  expect(digest).toBe(saved.digest);
});

test('the library gives that digest too', async () => {
  const library = pathToFileURL(join(await built(), 'index.js'));
  const script = join(scratchFolder(), 'program.mjs');
  writeFileSync(
    script,
    `import { loadRunFile, run } from '${library}';
    console.log((await run(await loadRunFile('${EXAMPLE}', { set: ${JSON.stringify(SMALL)} }))).digest);`,
  );
  expect((await start(script, []).ended).stdout.trim()).toBe(saved.digest);
});

test('the example is a believable insurer', async () => {
  const settings = set('method.primaries=2048', 'method.sobol=true', 'method.secondaries=200', 'attribution=false');
  const { solvencyRatio, valuation, warnings } = await resultOf('run', EXAMPLE, ...settings);
  expect(solvencyRatio).toBeGreaterThan(1.3);
  expect(solvencyRatio).toBeLessThan(2.5);
  expect(valuation.bonds / valuation.assets).toBeCloseTo(0.75, 1);
  expect(warnings).toEqual([]);
});

test.skipIf(withoutShared).each([
  ['20201231', -0.00623],
  ['20251231', 0.02076],
])("the example runs on the regulator's workbook of %s and on TH 00-02, unedited", async (date, oneYearRate) => {
  const files = [
    `model.curve.file=${shared(`data/eiopa/EIOPA_RFR_${date}_Term_Structures.xlsx`)}`,
    `model.mortality.file=${shared('data/mortality/TH00_02.csv')}`,
  ];
  const { discountFactor, scr, checks } = await resultOf('run', EXAMPLE, ...set(...SMALL, ...files));
  expect(discountFactor).toBeCloseTo(1 / (1 + oneYearRate), 12);
  expect(scr).toBeGreaterThan(0);
  expect(checks.leakage).toBe('passed');
});

test.each([
  ['a missing file', 'run.yaml', 'bonds.csv', 'absent.csv', /absent\.csv/],
  ['a negative reserve', 'model-points.csv', ',96000000,', ',-96000000,', /model-points\.csv, row 4, reserve/],
  ['an unknown key', 'run.yaml', 'horizon:', 'horizn:', /run\.yaml, row \d+, model\.horizn.*horizon/],
  ['a correlation of 1.5', 'correlation.csv', /0\.25/g, '1.5', /correlation\.csv, row 8, expense/],
  [
    'correlations that cannot hold',
    'correlation.csv',
    /-0\.3/g,
    '0.9',
    /correlation\.csv, row \d, \w+: .*nearest valid/,
  ],
])('%s exits 2 before any work, and says where', async (_what, file, from, to, message) => {
  const folder = copyOf(join(root, 'examples/savings'));
  edit(join(folder, file), from, to);
  const { code, stdout, stderr } = await tailgrid([
    'run',
    join(folder, 'run.yaml'),
    '--json',
    '--out',
    join(folder, 'out'),
  ]);
  expect(stderr).toMatch(message);
  expect([code, stdout, existsSync(join(folder, 'out'))]).toEqual([2, '', false]);
});

test('a NaN exits 1, names its scenario, and leaves no result', async () => {
  const terms = 'model.terms=[{coefficient: 1e300, powers: [30]}, {coefficient: -1e300, powers: [30]}]';
  const folder = scratchFolder();
  const { code, stdout, stderr } = await tailgrid([
    'run',
    'examples/benchmarks/polynomial.yaml',
    ...set(terms),
    '--out',
    folder,
  ]);
  expect(stderr).toMatch(/primary \d+, secondary \d+: the projection gave NaN/);
  expect([code, stdout, existsSync(join(folder, 'result.json'))]).toEqual([1, '', false]);
});

test('an interrupted run goes on from its checkpoint, which no other request may use', async () => {
  const args = [
    'run',
    EXAMPLE,
    ...set('method.primaries=1500', 'method.secondaries=256', 'attribution=false'),
    '--threads',
    '1',
  ];
  const folder = scratchFolder();
  const running = start(await cliScript(), [...args, '--backend', 'js', '--out', folder]);
  await vi.waitUntil(() => running.stderr.includes('%'), { timeout: 60_000 });
  running.child.kill('SIGINT');
  expect(await running.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('run the same command') });

  const other = await tailgrid(['run', EXAMPLE, ...set(...SMALL), '--out', copyOf(folder), '--json']);
  expect(other.stderr).not.toContain('resuming');
  expect(JSON.parse(other.stdout).digest).toBe(saved.digest);

  const resumed = await tailgrid([...args, '--out', folder, '--json']);
  expect(resumed.stderr).toContain('resuming');
  expect(JSON.parse(resumed.stdout).digest).toBe((await resultOf(...args)).digest);
  expect(existsSync(join(folder, 'checkpoint.pb'))).toBe(false);
});

describe('verify', () => {
  const verdictOn = async (folder, ...args) => {
    const { code, stdout } = await tailgrid(['verify', folder, '--json', ...args]);
    return { code, ...JSON.parse(stdout) };
  };

  test('finds that a saved run matches, whole or by a sample', async () => {
    const [whole, sample] = [await verdictOn(out), await verdictOn(out, '--sample', '5')];
    expect(whole).toMatchObject({ code: 0, matches: true, digest: saved.digest, batchesRecomputed: whole.batches });
    expect(sample).toMatchObject({ code: 0, matches: true });
    expect(sample.batchesRecomputed).toBeLessThan(8);
  });

  test('names the files that were edited or removed', async () => {
    const folder = copyOf(out);
    edit(join(folder, 'result.json'), /"scr": \d/, '"scr": 42');
    rmSync(join(folder, 'cash-flows.csv'));
    edit(join(folder, 'report.html'), 'Solvency ratio', 'Ratio');
    writeFileSync(join(folder, 'tables.xlsx'), 'another workbook');
    const { code, differences } = await verdictOn(folder, '--sample', '1');
    expect(code).toBe(1);
    expect(differences.map((text) => text.split(' ')[0]).sort()).toEqual([
      'cash-flows.csv',
      'report.html',
      'result.json',
      'tables.xlsx',
    ]);
  });

  test.each([
    [[], 'the digest is now'],
    [['--sample', '2'], 'gives another result'],
  ])('%j finds a request that is not the one computed', async (args, difference) => {
    const folder = copyOf(out);
    const archive = decodeArchive(readFileSync(join(folder, 'run.pb')));
    // The request begins with its seed.
    archive.submission.request[1] = 2;
    writeFileSync(join(folder, 'run.pb'), encodeArchive(archive));
    expect(await verdictOn(folder, ...args)).toMatchObject({
      code: 1,
      differences: expect.arrayContaining([expect.stringContaining(difference)]),
    });
  });
});

test("explain shows a scenario's accounts, and comes to the own funds that the run saved", async () => {
  const { ownFunds, years } = await resultOf('explain', out, '--primary', '7');
  const row = readFileSync(join(out, 'own-funds.csv'), 'utf8').split(/\r?\n/)[8].split(',');
  expect(ownFunds / Number(row[1])).toBeCloseTo(1, 12);
  expect(years).toHaveLength(40);
  expect((await tailgrid(['explain', out, '--primary', '7', '--secondary', '3'])).stdout).toMatch(
    /^Released from the PPE +[\d,.]+ /m,
  );
  expect(await tailgrid(['explain', out, '--primary', '300'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('from 0 to 299'),
  });
});
