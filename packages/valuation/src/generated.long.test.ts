import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { openRunFile } from '@tailgrid/tables';
import { expect, test } from 'vitest';
import { valuationReader } from './files/index.ts';
import { presentValuation } from './report/index.ts';
import { valuation } from './study.ts';

test.each(['hull-white', 'g2', 'ddlmm', 'ddsvlmm'])(
  'on 3,000 calibrated paths of %s, over 50 years, the fund leaks nothing',
  async (model) => {
    const settings = openRunFile('examples/valuation/generated.yaml', [
      `scenarios.rates.model=${model}`,
      'model.horizon=50',
    ]);
    const request = valuationReader.read(settings.without('study'));
    const submission = { study: valuation.name, request, inputs: [], warnings: [] };
    const archive = await runLocally(valuation, submission, { evaluator: new InlineEvaluator([valuation], 'wasm') });
    const { figures } = presentValuation(valuation.request.decode(request), valuation.result.decode(archive.result));
    expect(figures.rates.model).toBe(model);
    expect(figures.checks).toEqual({ leakage: 'passed', martingales: 'passed' });
    expect(figures.standardErrors.leakage).toBeLessThan(0.002 * figures.assets.total);
  },
);
