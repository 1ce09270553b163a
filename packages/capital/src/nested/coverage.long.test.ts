import { describe, expect, test } from 'vitest';
import { withoutShared } from '../../../../test/support/shared.ts';
import { BENCHMARK_NAMES, benchmarks, coverage } from '../testing/run.ts';

describe.skipIf(withoutShared).each(BENCHMARK_NAMES)('on %s, over 200 seeds of 2,000 x 128', (name) => {
  test.each(['shared', 'independent'])(
    'with %s secondaries, the interval holds the SCR and is not too wide',
    async (kind) => {
      const { model, expected } = benchmarks(30)[name];
      const full = { primaries: 2000, secondaries: 128, sharedSecondaries: kind === 'shared' };
      const { held, width } = await coverage(model, full, expected.scr, 200);
      console.log(`${name}, ${kind}: held ${(100 * held).toFixed(1)}%, width ${width.toFixed(2)}`);
      expect(held).toBeGreaterThanOrEqual(0.9);
      expect(width).toBeLessThanOrEqual(1.5);
    },
    900_000,
  );
});
