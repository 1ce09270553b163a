import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { csvOf } from '@tailgrid/report';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { shared, withoutShared } from '../../../test/support/shared.ts';
import { run } from './testing/run.ts';

test('the equity autoencoder rebuilds held-out curves no worse than two principal components', async () => {
  const { presentation } = await run({ seed: 2, market: 'equity', history: { madeUp: {} }, training: { starts: 1 } });
  const { autoencoder, pca2 } = presentation.figures.errors.test;
  expect(autoencoder.errorBp).toBeLessThanOrEqual(pca2.errorBp);
  expect(autoencoder.rmsre).toBeLessThanOrEqual(pca2.rmsre);
});

test.skipIf(withoutShared)(
  "on the dollar swaptions of 2020, it errs by under Cortes's 2.6 bp, beside scikit-learn's components",
  async () => {
    const history = { file: shared('data/history/usd_swaption_atm_2020.json'), units: { volatility: 'basisPoints' } };
    const { presentation, model } = await run({ market: 'swaption', history, training: { starts: 1 } });
    const { dates, errors } = presentation.figures;
    expect([dates, model.grid.expiries.length, model.grid.tenors.length]).toEqual([
      { training: 201, test: 50, filled: 0 },
      18,
      14,
    ]);
    expect([errors.test.pca2.errorBp, errors.test.pca3.errorBp]).toEqual([
      expect.closeTo(2.5638734, 6),
      expect.closeTo(1.6532864, 6),
    ]);
    expect(errors.test.autoencoder.errorBp).toBeLessThan(2.6);
    expect(errors.training.autoencoder.errorBp).toBeLessThan(errors.training.pca2.errorBp);
  },
);

test("the surfaces that the example's sweeps read are those that its run decodes", async () => {
  const folder = fileURLToPath(new URL('../../../examples/regimes/', import.meta.url));
  const { presentation } = await run(parse(readFileSync(`${folder}run.yaml`, 'utf8')));
  const surfaces = presentation.tables().filter(({ name }) => name.startsWith('surface-'));
  expect(surfaces).toHaveLength(9);
  const lines = (text) => text.split(/\r?\n/);
  for (const table of surfaces)
    expect(lines(readFileSync(`${folder}${table.name}.csv`, 'utf8'))).toEqual(lines(csvOf(table)));
});
