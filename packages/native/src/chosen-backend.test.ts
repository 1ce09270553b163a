import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { compile } from '@tailgrid/kernel';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { spyCompiler, withoutCompiler } from '../../../test/support/compiler.ts';
import { scratchFolder } from '../../../test/support/product.ts';
import { ChosenBackend, describeBackend } from './chosen-backend.ts';

const XS = Array.from({ length: 19 }, (_, i) => i);

let cacheHome;
beforeEach(() => {
  cacheHome = scratchFolder();
  vi.stubEnv('XDG_CACHE_HOME', cacheHome);
});
afterEach(() => vi.unstubAllEnvs());

function useSpy(options) {
  const spy = spyCompiler(options);
  vi.stubEnv('CC', spy.command);
  return spy;
}

/** Adds `x + constant` to its output, `turns` times. Returns a function that runs it. */
function adder({ backend }, { turns = 3, constant = 1 } = {}) {
  const kernel = compile({ backend, capacity: XS.length }, (k) => {
    const [x, y] = [k.input(), k.output()];
    y.set([], y.at().add(k.sum(0, turns, () => x.at().add(constant))));
    return { x, y };
  });
  kernel.setPaths(kernel.tables.x, XS, XS.length);
  return () => {
    kernel.run(XS.length);
    return [...kernel.getPaths(kernel.tables.y, XS.length)];
  };
}

const sums = (turns = 3, constant = 1) => XS.map((x) => turns * (x + constant));

test('with no compiler, auto is WebAssembly and no fault, and native is refused', () => {
  vi.stubEnv('CC', '');
  vi.stubEnv('PATH', scratchFolder());
  const chosen = new ChosenBackend('eager');
  expect(adder(chosen)()).toEqual(sums());
  expect([chosen.used, chosen.fault]).toEqual(['wasm', undefined]);
  expect(describeBackend('auto')).toMatch(/^wasm \(.*no working C compiler/);
  expect(() => new ChosenBackend('native')).toThrow('there is no working C compiler (tried cc, gcc, clang)');
});

describe.skipIf(withoutCompiler)('with a compiler', () => {
  test('native code gives the same figures while it is probed and afterwards', () => {
    const run = adder(new ChosenBackend('native'));
    for (let i = 0; i < 10; i++) expect(run()).toEqual(sums());
  });

  test('auto compiles nothing for a short run, compiles for a long one, and takes it from the cache sooner', () => {
    const spy = useSpy();
    const runsUntilNative = () => {
      const chosen = new ChosenBackend('auto');
      const run = adder(chosen, { turns: 1e7 });
      const compiledBefore = spy.calls().length;
      for (let runs = 1; runs < 100; runs++) {
        expect(run()).toEqual(sums(1e7));
        if (chosen.used === 'native') return runs;
        expect(spy.calls()).toHaveLength(compiledBefore);
      }
      throw new Error('it never compiled');
    };
    const first = runsUntilNative();
    const compiled = spy.calls().length;
    expect(runsUntilNative()).toBeLessThan(first);
    expect(spy.calls()).toHaveLength(compiled);
  });

  test.each([
    ['fuses a product and a sum', { flags: '-ffp-contract=fast' }, 'differ from those of WebAssembly'],
    [
      'uses fast mathematics',
      { flags: '-fassociative-math -fno-signed-zeros -fno-trapping-math' },
      'differ from those of WebAssembly',
    ],
    ['takes the wrong minimum of 0 and -0', { filter: "sed 's/define MIN(a, b)/define MIN(b, a)/'" }, 'differ'],
    ["gets only this model's loop wrong", { filter: "sed 's/ < 3;/ < 2;/'" }, 'differ from those of WebAssembly'],
    ['fails', { filter: "sed '1i #error out of order'" }, 'out of order'],
    ['writes no library', { flags: '-S' }, 'cannot be loaded'],
  ])('if it %s, auto says so and stays right, and native fails', (_what, flaw, message) => {
    useSpy(flaw);
    const chosen = new ChosenBackend('eager');
    const run = adder(chosen);
    expect([run(), run()]).toEqual([sums(), sums()]);
    expect(chosen).toMatchObject({ used: 'wasm', fault: expect.stringContaining(message) });
    expect(() => adder(new ChosenBackend('native'))()).toThrow(message);
  });

  test('a model that failed its probe fails it again, and is never run unprobed', () => {
    useSpy({ filter: "sed 's/ < 3;/ < 2;/'" });
    const run = adder(new ChosenBackend('native'));
    for (let i = 0; i < 10; i++) expect(run).toThrow('differ');
  });

  test("a model's figures are not in its source, so other figures need no compiling", () => {
    const spy = useSpy();
    const chosen = new ChosenBackend('native');
    expect(adder(chosen, { constant: 987654 })()).toEqual(sums(3, 987654));
    const compiled = spy.calls();
    expect(adder(chosen, { constant: 5 })()).toEqual(sums(3, 5));
    expect(spy.calls()).toEqual(compiled);
    expect(compiled.join()).not.toContain('987654');
  });

  test('text that poses as a size, a subscript or a constant is refused before any compiler sees it', () => {
    const spy = useSpy();
    const { backend } = new ChosenBackend('native');
    const text = '1 /* marker */';
    const models = [
      (k) => k.array(text).at(0),
      (k) => k.shared(3).at(text),
      (k) => k.constant(text),
      (k) => k.sum(0, text, () => 1),
      (k) => k.sum(0, k.lookup([text], 0), () => 1),
    ];
    for (const model of models) {
      expect(() => compile({ backend, capacity: 1 }, (k) => k.output().set([], model(k))).run(1)).toThrow(/number/);
    }
    expect(spy.calls().join()).not.toContain('marker');
  });

  test.each([
    [
      'is too long to compile',
      (x) => Array.from({ length: 6000 }).reduce((sum) => sum.add(x), x),
      'at most 5000 steps',
    ],
    ['could not be stopped', (x, k) => k.sum(0, 2e9, () => k.sum(0, 2e9, () => x)), 'operations on each path'],
  ])('native refuses a model that %s', (_what, formula, message) => {
    const { backend } = new ChosenBackend('native');
    const kernel = compile({ backend, capacity: 1 }, (k) => k.output().set([], formula(k.input().at(), k)));
    expect(() => kernel.run(1)).toThrow(message);
  });

  test.runIf(process.platform === 'linux')('a library is unloaded once its kernel is dropped', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const isMapped = () => readFileSync('/proc/self/maps', 'utf8').includes(cacheHome);
    const kept = [adder(new ChosenBackend('native'))];
    const collectAWhile = async () => {
      for (let i = 0; i < 5; i++) await sleep(10, collect());
    };
    kept[0]();
    await collectAWhile();
    expect([isMapped(), kept[0]()]).toEqual([true, sums()]);
    kept.pop();
    await collectAWhile();
    expect(isMapped()).toBe(false);
  });
});
