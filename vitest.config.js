import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const LONG = '**/*.long.test.ts';

// `--mode long` runs the slow tests, and nothing else.
export default defineConfig(({ mode }) => ({
  test: {
    include: [`{packages,services,test}/${mode === 'long' ? LONG : '**/*.test.ts'}`],
    exclude: mode === 'long' ? [] : [LONG],
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
