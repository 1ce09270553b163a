import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refusalOf, saved, warningsOf } from '../../../../test/support/inputs.ts';
import { checkedAt } from '../located.ts';
import { readChoice } from './choice.ts';
import { openRunFile, openSettings } from './run-file.ts';

const open = (text, ...set) => openRunFile(saved(text, 'run.yaml'), set);
const refusal = (text, ...set) => refusalOf(() => open(text, ...set));

describe('a run file', () => {
  test.each([
    ['YAML', 'a:\n  b: [1, 2e3]\n'],
    ['JSON', '{"a":{"b":[1,2000]}}'],
    ['JSON with tabs', '{\n\t"a": {\n\t\t"b": [1, 2000]\n\t}\n}'],
    ['UTF-16', Buffer.from('\ufeffa:\r\n  b: [1, 2000]\r\n', 'utf16le')],
    ['no-break spaces', 'a:\n\u00a0\u00a0b:\u00a0[1, 2000]'],
  ])('may be in %s', (_, text) => {
    expect(open(text).value).toEqual({ a: { b: [1, 2000] } });
  });

  test.each([
    ['a repeated key', 'a: 1\nb: 2\na: 3', /^run.yaml, row 3: the key "a" is given twice/],
    ['bad syntax', 'a: 1\nb: [1\nc: 2', /^run.yaml, row 3: is not valid YAML/],
    ['a second document', 'a: 1\n---\na: 2', /second document/],
    ['a tag', 'a: !!js/function f', /not valid YAML/],
    ['no settings', '# nothing', /must hold settings/],
    ['an alias inside its own anchor', 'a: &x [*x]', /no complete anchor/],
    ['deep brackets', `a: ${'['.repeat(500_000)}`, /nested more than 32/],
    [
      'depth through aliases',
      `k0: &k0 []\n${Array.from({ length: 40 }, (_, i) => `k${i + 1}: &k${i + 1} [*k${i}]`).join('\n')}`,
      /nested more than 32/,
    ],
    [
      'a billion aliases',
      `k0: &k0 1\n${Array.from({ length: 9 }, (_, i) => `k${i + 1}: &k${i + 1} [${`*k${i},`.repeat(10)}]`).join('\n')}`,
      /more than 1000000 values/,
    ],
    ['too many bytes', `a: ${'x'.repeat(2 ** 21)}`, /2 MiB, and the limit is 1 MiB/],
  ])('with %s is refused', (_, text, message) => {
    expect(refusal(text)).toMatch(message);
  });

  test('a problem names its line and key, or its --set; an unknown key, the nearest known one', () => {
    const schema = z.strictObject({ a: z.strictObject({ level: z.number().max(1), seed: z.int() }).optional() });
    expect(refusalOf(() => checkedAt(schema, open('a:\n  sead: 1\n  level: 2'))).split('\n')).toEqual([
      'run.yaml, row 2, a.sead: unknown key; did you mean seed? Known: level, seed',
      'run.yaml, row 3, a.level: must be at most 1, got 2',
      'run.yaml, row 1, a.seed: is required',
    ]);
    expect(refusalOf(() => checkedAt(schema, open('a: {seed: 1}', 'a.level=3')))).toBe(
      '--set a.level=3: must be at most 1, got 3',
    );
  });
});

describe('--set', () => {
  test.each([
    ['a.b=1e3', { a: { b: 1000 }, list: [1, 2] }],
    ['a.b=false', { a: { b: false }, list: [1, 2] }],
    ['a.b=Hong Kong', { a: { b: 'Hong Kong' }, list: [1, 2] }],
    ['a={c: [1]}', { a: { c: [1] }, list: [1, 2] }],
    ['a.b=null', { a: {}, list: [1, 2] }],
    ['a.file=[2025] #1: a=b.csv', { a: { b: 1, file: '[2025] #1: a=b.csv' }, list: [1, 2] }],
    ['list[1]=5', { a: { b: 1 }, list: [1, 5] }],
    ['list.2=5', { a: { b: 1 }, list: [1, 2, 5] }],
  ])('%s', (set, expected) => {
    expect(open('a: {b: 1}\nlist: [1, 2]', set).value).toEqual(expected);
  });

  test.each(['seed', 'seed=', '=1', 'a..b=1', 'a=[1', 'list[5]=1', 'absent=null'])('%s is refused', (set) => {
    expect(refusal('list: [1]', set)).toContain(`--set ${set}: `);
  });

  test("changes neither what an alias shares, nor the caller's object, nor any prototype", () => {
    expect(open('a: &x {b: 1}\nc: *x', 'a.b=2').value).toEqual({ a: { b: 2 }, c: { b: 1 } });
    const settings = { a: { b: 1 } };
    const changed = openSettings(settings, '.', ['a.b=2', '__proto__.polluted=1', 'constructor.prototype.polluted=1']);
    expect(settings).toEqual({ a: { b: 1 } });
    expect({}.polluted).toBeUndefined();
    expect(refusalOf(() => changed.parts(['a']))).toMatch(/__proto__.*unknown key/);
  });
});

describe('a choice by name', () => {
  const oneOf = z.object({
    full: z.strictObject({ primaries: z.int(), sobol: z.boolean() }).optional(),
    curveFitting: z.strictObject({ primaries: z.int(), budget: z.int() }).optional(),
  });
  const choose = (settings) => readChoice(settings.at('method'), oneOf).value;

  test('becomes the key of the request', () => {
    expect(choose(open('method: {name: curve-fitting, budget: 5}'))).toEqual({ curveFitting: { budget: 5 } });
    expect(refusalOf(() => choose(open('method: full')))).toMatch(
      /method.name: is required, and must name one of full, curve-fitting/,
    );
    expect(refusalOf(() => choose(open('method: {name: ful}')))).toMatch(
      /method.name: "ful" is unknown; did you mean full/,
    );
  });

  test('refuses the options of another', () => {
    expect(refusalOf(() => choose(open('method: {name: full, budget: 5}')))).toMatch(
      /method.budget: is an option of curve-fitting, not of full/,
    );
  });

  test("leaves out the file's options when --set changes the name, and says so", () => {
    const settings = open(
      'method: {name: full, primaries: 9, sobol: true}',
      'method.budget=5',
      'method.name=curve-fitting',
    );
    expect(choose(settings)).toEqual({ curveFitting: { budget: 5 } });
    expect(warningsOf(settings)).toEqual([expect.stringMatching(/left out: primaries, sobol$/)]);
    expect(choose(open('method: {name: full, primaries: 9}', 'method.name=full'))).toEqual({ full: { primaries: 9 } });
  });
});
