import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { spyCompiler, withoutCompiler } from './support/compiler.ts';
import { built, root, scratchFolder, start, tailgrid } from './support/product.ts';

const EXAMPLE = 'examples/savings/run.yaml';
const SMALL = ['method.primaries=40', 'method.secondaries=300', 'attribution=false'].flatMap((one) => ['--set', one]);
const cacheHome = scratchFolder();
const withEnv = (env) => ({ env: { ...process.env, XDG_CACHE_HOME: cacheHome, ...env } });

async function resultOf(file, backend, env = {}) {
  const flags = [...SMALL, '--json', '--threads', '1', '--backend', backend];
  const { code, stdout, stderr } = await tailgrid(['run', file, ...flags], withEnv(env));
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each([['run', EXAMPLE], ['estimate', EXAMPLE], ['up']])(
  'without a compiler, %s --backend native ends at once and says why',
  async (...command) => {
    const { code, stderr } = await tailgrid([...command, '--backend', 'native'], withEnv({ CC: 'no-such-compiler' }));
    expect(stderr).toContain('there is no working C compiler (CC is "no-such-compiler")');
    expect(code).toBe(1);
  },
);

describe.skipIf(withoutCompiler)('with a compiler', () => {
  test('a small run compiles nothing under auto, and says that it ran on wasm', async () => {
    const spy = spyCompiler();
    const { provenance } = await resultOf(EXAMPLE, 'auto', { CC: spy.command });
    expect([provenance.backend, spy.calls()]).toEqual(['wasm', []]);
  });

  test("processes that compile at once give the digest of wasm, and no name or path of a user's reaches the compiler", async () => {
    const folder = join(scratchFolder(), 'marker folder');
    cpSync(join(root, 'examples/savings'), folder, { recursive: true });
    for (const table of ['model-points.csv', 'bonds.csv'].map((name) => join(folder, name)))
      writeFileSync(table, readFileSync(table, 'utf8').replace(/\n(?=\w)/g, '\nmarker */ $(id) '));
    const spy = spyCompiler();
    const env = { CC: spy.command, XDG_CACHE_HOME: folder };
    const [wasm, ...natives] = await Promise.all(
      ['wasm', 'native', 'native'].map((backend) => resultOf(join(folder, 'run.yaml'), backend, env)),
    );
    for (const native of natives)
      expect(native).toMatchObject({ digest: wasm.digest, provenance: { backend: 'native' } });
    expect(spy.calls().length).toBeGreaterThanOrEqual(4);
    expect(spy.calls().join()).not.toContain('marker');
    expect(readdirSync(join(folder, 'tailgrid/kernels'))).toEqual(new Array(4).fill(expect.stringMatching(/\.so$/)));
  });

  test('an estimate under auto goes on in wasm if the compiler is wrong, and warns once', async () => {
    const env = { CC: spyCompiler({ flags: '-ffp-contract=fast' }).command, XDG_CACHE_HOME: scratchFolder() };
    const { stdout, stderr } = await tailgrid(['estimate', EXAMPLE, ...SMALL, '--json'], withEnv(env));
    expect(JSON.parse(stdout).backend).toBe('wasm');
    expect(stderr.match(/differ from those of WebAssembly/g)).toHaveLength(1);
  });

  test('a batch that is cancelled deep in native code ends, and the pool goes on', async () => {
    const dist = await built({ cancel: 'test/fixtures/native/cancel.ts' });
    const { code, stdout, stderr } = await start(join(dist, 'cancel.js'), [], withEnv({})).ended;
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout)).toEqual({
      outcomes: ['done', 'TimeoutError', 'done', 'TimeoutError'],
      backend: 'native',
    });
  });
});
