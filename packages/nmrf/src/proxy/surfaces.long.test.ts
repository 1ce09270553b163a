import { mean } from '@tailgrid/numerics';
import { expect, test } from 'vitest';
import { withoutShared } from '../../../../test/support/shared.ts';
import { DENSITIES } from '../case-study.ts';
import { range, runRequest } from '../testing/run.ts';
import { realSurfaces } from '../testing/surfaces.ts';

test.skipIf(withoutShared).each(Object.keys(DENSITIES))(
  'on the real surfaces at the density %s, proxies beat the mean over many masks',
  async (density) => {
    const errors = { proxy: [], mean: [] };
    for (const seed of range(10)) {
      const request = realSurfaces(density, seed);
      const { whatIf } = await runRequest({ ...request, proxies: { models: ['lasso', 'tree'] } });
      for (const { points } of whatIf.proxies) {
        const [observed, hidden] = ['observed', 'proxy'].map((tag) => points.filter(({ origin }) => origin === tag));
        const guess = mean(observed.map(({ value }) => value));
        errors.proxy.push(mean(hidden.map(({ value, trueValue }) => Math.abs(value - trueValue))));
        errors.mean.push(mean(hidden.map(({ trueValue }) => Math.abs(guess - trueValue))));
      }
    }
    expect(mean(errors.proxy)).toBeLessThan(mean(errors.mean));
  },
);
