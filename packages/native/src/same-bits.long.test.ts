import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { translateToC, VECTOR_UNITS } from '@tailgrid/kernel/machines';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { without, withoutCompiler } from '../../../test/support/compiler.ts';
import { scratchFolder } from '../../../test/support/product.ts';
import { anyModels, resultsOf } from '../../kernel/src/testing/random-models.ts';
import { EXACT_ARITHMETIC } from './compiler.ts';
import { expectPlainArithmetic } from './testing/plain-arithmetic.ts';
import { Toolchain } from './toolchain.ts';

const unitNamed = (name) => VECTOR_UNITS.find((unit) => unit.name === name);
vi.stubEnv('XDG_CACHE_HOME', scratchFolder());

/** A toolchain for another processor: it builds a program that reads its memory, runs, and writes it back. */
const foreign = (unit, [compiler, ...flags], emulator = []) => ({
  compiled(program, layout) {
    const { source, constants } = translateToC(program, layout, unit);
    const file = join(scratchFolder(), 'kernel');
    const main = `#include <stdio.h>
      #include <stdlib.h>
      static double memory[${layout.doubles + constants.length}];
      int main(int count, char **arguments) {
        if (fread(memory, sizeof memory, 1, stdin) != 1) return 1;
        prologue(memory, memory + ${layout.doubles});
        run(memory, memory + ${layout.doubles}, 0, atoi(arguments[1]));
        return fwrite(memory, 8, ${layout.doubles}, stdout) != ${layout.doubles};
      }`;
    execFileSync(compiler, [...EXACT_ARITHMETIC, ...flags, '-x', 'c', '-', '-o', file], { input: source + main });
    return (memory, blocks) => {
      const [command, ...rest] = [...emulator, file, String(blocks)];
      const input = Float64Array.from([...memory.subarray(0, layout.doubles), ...constants]);
      memory.set(new Float64Array(new Uint8Array(execFileSync(command, rest, { input })).buffer));
    };
  },
});

test.skipIf(withoutCompiler)('many random models have the bits of plain arithmetic on all three back ends', () => {
  expectPlainArithmetic(new Toolchain(), { seed: 2, numRuns: 40 }, ['wasm', 'js']);
});

test.skipIf(withoutCompiler || without('clang'))('and when Clang compiles them', () => {
  vi.stubEnv('CC', 'clang');
  expectPlainArithmetic(new Toolchain(), { seed: 3, numRuns: 10 });
});

test.skipIf(without('aarch64-linux-gnu-gcc') || without('qemu-aarch64'))('and on NEON, under emulation', () => {
  expectPlainArithmetic(foreign(unitNamed('NEON'), ['aarch64-linux-gnu-gcc', '-static'], ['qemu-aarch64']), {
    seed: 4,
    numRuns: 10,
  });
});

test.skipIf(withoutCompiler)('and in the shape of AVX-512, with its instructions written out lane by lane', () => {
  const definitions = `typedef unsigned char mask;
    #define EACH(type, statement) ({ type r = {0}; for (int j = 0; j < 8; j++) statement; r; })
    #define SPLAT(x) EACH(vec, r[j] = x)
    #define MIN(a, b) EACH(vec, r[j] = b[j] < a[j] ? b[j] : a[j])
    #define MAX(a, b) EACH(vec, r[j] = b[j] > a[j] ? b[j] : a[j])
    #define SQRT(a) EACH(vec, r[j] = __builtin_sqrt(a[j]))
    #define LT(a, b) EACH(mask, r |= (a[j] < b[j]) << j)
    #define LE(a, b) EACH(mask, r |= (a[j] <= b[j]) << j)
    #define SELECT(m, a, b) EACH(vec, r[j] = m >> j & 1 ? a[j] : b[j])`;
  expectPlainArithmetic(
    foreign({ ...unitNamed('AVX-512'), definitions }, ['cc', '-O0', '-fno-math-errno', '-Wl,--no-as-needed', '-lm']),
    { seed: 5, numRuns: 5 },
  );
});

test.skipIf(withoutCompiler || process.arch !== 'x64')(
  'the source for AVX-512 compiles, to instructions that fuse nothing',
  () => {
    const sources = [];
    const capture = (program, layout) => {
      sources.push(translateToC(program, layout, unitNamed('AVX-512')).source);
      return { memory: new Float64Array(layout.doubles), run() {} };
    };
    resultsOf(capture, fc.sample(anyModels(30), { seed: 1, numRuns: 1 })[0]);
    const flags = [...EXACT_ARITHMETIC, '-march=skylake-avx512', '-Werror', '-S', '-x', 'c', '-', '-o', '-'];
    const assembly = execFileSync('cc', flags, { input: sources[0], encoding: 'utf8', maxBuffer: 1 << 26 });
    for (const instruction of ['vmulpd', 'vminpd', 'vmaxpd', 'vcmp\\w*pd'])
      expect(assembly).toMatch(new RegExp(`${instruction}.*zmm`));
    expect(assembly).not.toMatch(/vfn?m(add|sub)/);
  },
);
