import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { json, library, scratchFolder, tailgrid } from '../support/product.ts';
import { withoutPython } from '../support/python.ts';
import { freePort } from '../support/redis.ts';
import {
  example,
  FAULT_MESSAGES,
  FAULTY,
  faulty,
  inTail,
  resultFor,
  runFileFor,
  SMALL,
  servePython,
  written,
} from './support.ts';

const moduleWith = (fields, before = '') => ({
  name: 'mine',
  file: written({
    'mine.ts': `${before}\nexport default (p) => ({ factors: ['x'], normals: 1, discountFactor: 1, today: 0, atOneYear: ({ x }) => x, ${fields} });`,
    'rates.json': '[0.02]',
  }),
});

const failureOf = (model, method = SMALL) =>
  resultFor(model, method).then(
    () => expect.unreachable('the run succeeded'),
    ({ name, message }) => `${name}: ${message}`,
  );

describe('a model that goes wrong in the tail fails its run', () => {
  const file = written({ 'faulty.js': FAULTY });

  test.each(Object.keys(FAULT_MESSAGES))('%s', async (fault) => {
    const failure = await failureOf(faulty(file, fault));
    expect(failure).toMatch(/^ComputationFailed/);
    expect(failure).toMatch(FAULT_MESSAGES[fault]);
  });

  test('and the command ends with 1, and no result, even if the model never does', async () => {
    const fault = 'hangs';
    const ended = await tailgrid(['run', runFileFor(faulty(file, fault)), '--json']);
    expect(ended).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(FAULT_MESSAGES[fault]) });
  });
});

describe('a model is refused before any work', () => {
  const vector = (prepare, project) =>
    `atOneYear: { prepare: ({ x }) => (${prepare}), project: (s, n, kernel) => ${project} }`;
  const shocked = (value) => `exposures: { lapses: true }, today: (s) => ${value}`;

  test.each([
    ['a syntax error', '', 'const = 1;', /^InvalidInput: .*mine\.ts, row 1: Expected identifier/],
    ['a missing import', '', "import './gone.ts';", /^InvalidInput: .*row 1: Could not resolve/],
    [
      'a module of Node',
      '',
      "import fs from 'node:fs'; fs.readFileSync;",
      /may not use node:fs, since its hash would not cover/,
    ],
    [
      'a computed import, which the hash would miss',
      '',
      "require('./' + 'rates'.trim() + '.json');",
      /^InvalidInput: rates\.json: is imported by a computed path/,
    ],
    ['a throw on loading', '', "throw 'no';", /model\.file: the model mine threw 'no'/],
    ['an exit on loading', '', 'process.exit(0);', /^InvalidInput: .*ended its thread, which exited with code 0/],
    ['a misspelt key', 'corelation: []', '', /is not well formed:\n.*corelation/],
    ['no factors', 'factors: []', '', /factors: has 0 entries/],
    ['a factor twice', "factors: ['x', 'x']", '', /factors\[1\]: x is listed twice/],
    ['a factor that is markup', "factors: ['<b>']", '', /factors\[0\]: must be a letter/],
    [
      'an impossible correlation',
      "factors: ['x', 'y'], correlation: [[1, 2], [2, 1]]",
      '',
      /correlation\[0\]\[1\]: must be from -1 to 1/,
    ],
    ['no valuation today', 'today: undefined', '', /today: must be a finite number, a function/],
    ['exposures of a number', 'exposures: { equity: true }', '', /exposures: need own funds today to be a valuation/],
    ['a state of its own', 'atOneYear: () => calls++', 'let calls = 0;', /is not deterministic: one scenario gave/],
    ['a random number by another way', 'atOneYear: () => globalThis.Math.random()', '', /is not deterministic/],
    [
      'a random number drawn once',
      'atOneYear: () => once',
      'const once = globalThis.Math.random();',
      /is not deterministic/,
    ],
    ['a cache without a key', 'atOneYear: ({ x }) => (kept ??= x)', 'let kept;', /is not deterministic/],
    ['a stress that is cached', shocked('(kept ??= s).mostLapseFall'), 'let kept;', /gave 0 and then 0.2, today/],
    [
      'a shock that changes the parameters',
      shocked('(p.fund *= 1 - s.massLapse)'),
      'export const parameters = { fund: 100 };',
      /is not deterministic: one scenario gave 100 and then 90, today/,
    ],
    ['a normal too many', 'atOneYear: (_, normals) => 1 + normals[1]', '', /gave NaN on a trial scenario/],
    [
      'an operator on a Vec',
      vector('{ x }', 's.x + 1'),
      '',
      /threw TypeError: a value of a kernel differs by path.*mine\.ts:2/,
    ],
    [
      'an operator on an index',
      vector('{ x }', 'kernel.sum(0, 9, (year) => (year < 5 ? s.x : 0))'),
      '',
      /threw TypeError: an index is not a number.*mine\.ts:2/,
    ],
    [
      'a misspelt column that max would hide',
      vector('{ x }', 's.x.max(kernel.constants([{ floor: 0 }].map((row) => row.flor)).at(0))'),
      '',
      /constants must be numbers, and entry 0 is of type undefined.*mine\.ts:2/,
    ],
    [
      'loops that would as good as never end',
      vector('{ x }', 'kernel.sum(0, 1e9, () => kernel.sum(0, 1e9, () => n.at(0)))'),
      '',
      /operations a projection, and the limit is 100000000/,
    ],
    ['a number from project', vector('{ x }', '1'), '', /returned 1 from project, not a Vec/],
    ['a subscript out of range', vector('{ x }', 'n.at(1)'), '', /does not fit a dimension of length 1 \(mine\.ts:2\)/],
    [
      'a value that escapes from a loop',
      vector('{ x }', '{ let sum = s.x; kernel.loop(0, 1, (i) => { sum = sum.add(n.at(i)); }); return sum; }'),
      '',
      /the model mine threw .*carry it out of a loop in a variable/,
    ],
    ['a NaN that max would hide', vector('{ x: NaN }', 'n.at(0).max(s.x)'), '', /prepared NaN as x/],
    ['a state that changes shape', vector('{ x: x < 0 ? [x] : [x, x] }', 's.x.at(0)'), '', /the shape must not change/],
  ])('for %s', async (_, fields, before, message) => {
    expect(await failureOf(moduleWith(fields, before))).toMatch(message);
  });

  test('for a hang on loading', async () => {
    expect(await failureOf({ ...moduleWith('', 'for (;;);'), timeoutSeconds: 0.2 })).toMatch(/within 0.2 s/);
  });

  test('for a file that is not there, or both a file and a program', async () => {
    expect(await failureOf({ name: 'mine', file: 'gone.ts' })).toBe('InvalidInput: gone.ts: does not exist');
    expect(await failureOf({ ...moduleWith(''), url: 'grpc://127.0.0.1:1' })).toMatch(/either file or url/);
    expect(await failureOf({ name: 'mine', url: '127.0.0.1' })).toMatch(/must be at grpc:\/\/HOST:PORT/);
  });
});

test('what a model prints, or does to its normals, does not reach the result', async () => {
  const tidy = moduleWith('atOneYear: ({ x }, n) => x + n[0]');
  const messy = moduleWith('atOneYear: ({ x }, n) => (n[0] += x)', "console.log('hello');");
  const { stdout, stderr } = await tailgrid(['run', runFileFor(messy), '--json', '--threads', '1']);
  expect(stderr).toContain('hello');
  expect(JSON.parse(stdout).digest).toBe((await resultFor(tidy, SMALL)).digest);
});

test('constants keep their values when their list is filled again', async () => {
  const project = `(s, n, kernel) => {
    const list = [1];
    const first = kernel.constants(list);
    list[0] = 20;
    return first.at(0).add(kernel.constants(list).at(0));
  }`;
  expect((await resultFor(moduleWith(`today: { prepare: () => ({}), project: ${project} }`))).ownFunds0).toBe(21);
});

test('the guess of cost changes the batches and not the digest', async () => {
  const digestAt = async (microseconds, method) =>
    (
      await resultFor(
        moduleWith(`atOneYear: ({ x }, n) => x + n[0] ** 3, microsecondsPerProjection: ${microseconds}`),
        method,
      )
    ).digest;
  for (const method of [
    { ...SMALL, primaries: 200 },
    { name: 'lsmc', budget: 4000 },
  ])
    expect(await digestAt(200_000, method)).toBe(await digestAt(0.01, method));
});

test('a model on the vector API has the bits of the same arithmetic as a plain function', async () => {
  const file = written({
    'both.ts': `import { exp, vectorised } from 'tailgrid/model';
    export const parameters = { vector: false, weights: [0] };
    export default ({ vector, weights }) => ({
      factors: ['x'], normals: weights.length, discountFactor: 1, today: 0,
      atOneYear: vector
        ? vectorised({
            prepare: ({ x }) => ({ x, weights }),
            project: (s, n, kernel) => kernel.sum(0, weights.length, (i) => n.at(i).mul(s.weights.at(i))).exp().add(s.x),
          })
        : ({ x }, n) => exp(weights.reduce((sum, weight, i) => sum + n[i] * weight, 0)) + x,
    });`,
  });
  const lists = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 1, maxLength: 90 });
  const same = async (weights, secondaries) => {
    const digestOf = async (vector) =>
      (
        await resultFor(
          { name: 'both', file, parameters: { vector, weights } },
          { ...SMALL, primaries: 9, secondaries },
        )
      ).digest;
    expect(await digestOf(true)).toBe(await digestOf(false));
  };
  await fc.assert(fc.asyncProperty(lists, fc.integer({ min: 2, max: 1500 }), same), { seed: 1, numRuns: 8 });
});

describe('parameters', () => {
  const model = moduleWith(
    'today: p.scale * p.market.rate + p.market.spread + p.rows.reduce((sum, { a, b }) => sum + (b === "yes" ? a : 0), 0)',
    'export const parameters = { scale: 1, market: { rate: 2, spread: 3 }, rows: [{ a: 10, b: "yes" }], list: [1] };',
  );
  const todayWith = async (parameters) => (await resultFor({ ...model, parameters }, SMALL)).ownFunds0;

  test('replace the defaults one by one, and a table may be a file', async () => {
    expect(await todayWith(undefined)).toBe(15);
    expect(await todayWith({ scale: 100, market: { spread: 0 } })).toBe(210);
    expect(await todayWith({ rows: { file: written({ 'rows.csv': 'B;A\nyes;1,5\nno;7\nyes;2\n' }) } })).toBe(8.5);
  });

  test.each([
    [{ scael: 1 }, /model\.parameters\.scael: unknown key; did you mean scale/],
    [{ scale: '1%' }, /model\.parameters\.scale: must be a finite number/],
    [{ market: 1 }, /model\.parameters\.market: must be a group/],
    [{ list: [1, 'x'] }, /model\.parameters\.list\[1\]: must be a finite number/],
    [{ rows: { file: written({ 'rows.csv': 'a,b\n1,yes\nten,no\n' }) } }, /rows\.csv, row 3, a: /],
  ])('%j is refused with its place', async (parameters, message) => {
    expect(await failureOf({ ...model, parameters })).toMatch(message);
  });
});

test('the hash covers what a model imports, and not its folder or its line endings', async () => {
  const hashOf = async (changes) => {
    const files = {
      'mine.ts':
        "import { level } from './level.ts';\nexport default () => ({ factors: ['x'], normals: 1, discountFactor: 1, today: level, atOneYear: ({ x }) => x });\n",
      'level.ts': "import data from './data.json' with { type: 'json' };\nexport const level: number = data.level;\n",
      'data.json': '{ "level": 1 }\n',
    };
    return (await resultFor({ name: 'mine', file: written({ ...files, ...changes(files) }) }, SMALL)).model.hash;
  };
  const hash = await hashOf(() => ({}));
  expect(await hashOf((files) => ({ 'level.ts': files['level.ts'].replaceAll('\n', '\r\n') }))).toBe(hash);
  expect(await hashOf(() => ({ 'data.json': '{ "level": 2 }\n' }))).not.toBe(hash);
});

test('a saved run names no code, and verify and explain run only the model that they are given', async () => {
  const marker = join(scratchFolder(), 'ran');
  const mark = `process.getBuiltinModule('node:fs').writeFileSync(${JSON.stringify(marker)}, '');`;
  const model = moduleWith('atOneYear: ({ x }, n) => x + n[0]', mark);
  const out = scratchFolder();
  const { verify, explain, run, loadRunFile } = await library();
  await run({ ...(await loadRunFile(runFileFor(model))) }, { out, threads: 1 });
  expect(readFileSync(join(out, 'run.pb'), 'latin1')).not.toMatch(/mine\.ts|atOneYear/);
  rmSync(marker);

  const other = [`mine=${moduleWith('', mark).file}`];
  const advice = /needs the model mine \(hash \w{12}\); if you trust it, say where it is with --model mine=FILE/;
  await expect(verify(out)).rejects.toThrow(advice);
  await expect(explain(out, { primary: 3 })).rejects.toThrow(advice);
  await expect(verify(out, { models: other })).rejects.toThrow(/the one given is mine \(hash/);
  expect(existsSync(marker)).toBe(false);

  const named = ['--model', `mine=${model.file}`];
  expect(await json('verify', out, '--threads', '1', ...named)).toMatchObject({ matches: true });
  const { ownFunds } = await json('explain', out, '--primary', '3', ...named);
  const saved = readFileSync(join(out, 'own-funds.csv'), 'utf8').split('\n')[4].split(',')[1];
  expect(ownFunds).toBeCloseTo(Number(saved), 12);
  expect(existsSync(marker)).toBe(true);
});

test('compare and estimate take a model of the user', async () => {
  const small = ['--methods', 'full', '--budget', '5000', '--seeds', '2', '--reference', '10', '--threads', '1'];
  expect((await json('compare', example('put.yaml'), ...small)).runs).toHaveLength(2);
  const { estimate, loadRunFile } = await library();
  expect((await estimate(await loadRunFile(runFileFor(moduleWith(''))))).rounds[0].work).toBe(8000);
});

describe.skipIf(withoutPython)('a program fails its run', () => {
  test.each([
    ['raise ValueError("no such age")', /the model put answered Project with UNKNOWN: .*no such age/],
    ['time.sleep(60)', /the model put did not return from a call within 2 s/],
    ['return [math.nan] * len(scenario.normals)', /the projection gave NaN/],
    ['return []', /the model put returned \d+ values for \d+ secondaries/],
    ['os._exit(3)', /the program of the model put does not answer at grpc:/],
    ['globals()["HASH"] = "0" * 64', /now reports another hash/],
  ])('with %s', async (statement, message) => {
    const { url } = await servePython(inTail(statement));
    expect(await failureOf({ name: 'put', url, parameters: { cash: 13 }, timeoutSeconds: 2 })).toMatch(message);
  });

  test('if its values depend on their batch', async () => {
    const { url } = await servePython((text) => text.replace('return [cash -', 'return [len(scenario.normals) -'));
    expect(await failureOf({ name: 'put', url })).toMatch(/is not deterministic/);
  });

  test('if it refuses its parameters, or is not there', async () => {
    const { url } = await servePython();
    expect(await failureOf({ name: 'put', url, parameters: { maturity: 2.5 } })).toMatch(/^InvalidInput.*whole years/);
    expect(await failureOf({ name: 'put', url: `grpc://127.0.0.1:${await freePort()}` })).toMatch(/does not answer/);
  });
});
