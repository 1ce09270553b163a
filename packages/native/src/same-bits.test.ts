import { test, vi } from 'vitest';
import { withoutCompiler } from '../../../test/support/compiler.ts';
import { scratchFolder } from '../../../test/support/product.ts';
import { expectPlainArithmetic } from './testing/plain-arithmetic.ts';
import { Toolchain } from './toolchain.ts';

test.skipIf(withoutCompiler)('random models have the bits of plain arithmetic on all three back ends', () => {
  vi.stubEnv('XDG_CACHE_HOME', scratchFolder());
  expectPlainArithmetic(new Toolchain(), { seed: 1, numRuns: 5 }, ['wasm', 'js']);
});
