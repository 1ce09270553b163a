import { defineConfig } from 'vitest/config';

const LONG = '**/*.long.test.ts';

// `--mode long` runs the statistical checks over many seeds, and nothing else.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'long' ? `{packages,test}/${LONG}` : '{packages,services,test}/**/*.test.ts'],
    exclude: mode === 'long' ? [] : [LONG],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
