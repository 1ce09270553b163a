import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InlineEvaluator, runLocally, studyNamed } from '@tailgrid/engine';
import { expect, test } from 'vitest';
import { writeOutputFolder } from '../packages/library/src/outputs.ts';
import { explainProxy, prepareExplanationFolder } from '../packages/library/src/proxy-explanation.ts';
import { loadSettings } from '../packages/library/src/run-files.ts';
import { studies } from '../packages/library/src/studies.ts';
import { applySurrogate } from '../packages/library/src/surrogate.ts';
import { json, scratchFolder, settings } from './support/product.ts';

const explain = { pairRows: 10, gridPoints: 3, limeDraws: 100, resamples: 0 };
const QUICK = settings(...Object.entries(explain).map(([key, value]) => `explain.${key}=${value}`));
const close = (values) => values.map((value) => expect.closeTo(value, 9));

async function runInto(dir, runFile) {
  const submission = await loadSettings(runFile);
  const study = studyNamed(studies, submission.study);
  await writeOutputFolder(
    await runLocally(study, submission, { evaluator: new InlineEvaluator([study], 'wasm') }),
    dir,
  );
}

/** Own funds are 100 + 2 a - 3 b. */
const plane = {
  ...{ format: 'tailgrid-proxy', formatVersion: 1, method: 'linear', units: 'asFitted', warnings: [], reach: 9 },
  factors: ['a', 'b'].map((name) => ({ name, centre: 0, scale: 1, low: -5, high: 5 })),
  terms: [
    { coefficient: 100, powers: [0, 0] },
    { coefficient: 2, powers: [1, 0] },
    { coefficient: -3, powers: [0, 1] },
  ],
};
const corners = [-1, 1].flatMap((a) => [-1, 1].map((b) => ({ id: `at ${a} ${b}`, a, b })));

test('a plane is explained by its own coefficients, at its worst scenario', async () => {
  const { importances, points, pairs, warnings } = await explainProxy(plane, {
    factors: corners,
    explain: { ...explain, permutation: 'allPairs' },
  });
  expect(importances.map(({ increase }) => increase)).toEqual([8, 18]);
  const [{ id, base, inputs }] = points;
  expect([id, base, pairs[0].interaction, warnings]).toEqual(['at -1 1', 100, 0, []]);
  expect(inputs.flatMap(({ shap, slope }) => [shap, slope])).toEqual(close([-2, 2, -3, -3]));
});

test('correlated factors and a point outside the fit draw warnings, and too few or many rows a refusal', async () => {
  const factors = [-2, 0, 3].map((a) => ({ a, b: a }));
  const { warnings } = await explainProxy(plane, { factors, points: [{ a: 6, b: 0 }], explain });
  expect(warnings).toEqual([
    expect.stringContaining('extrapolates in 1 of 1'),
    expect.stringContaining('a and b (1.00)'),
  ]);
  await expect(explainProxy(plane, { factors: [corners[0]] })).rejects.toThrow('at least 2 rows');
  await expect(explainProxy(plane, { factors, points: new Array(21).fill(factors[0]) })).rejects.toThrow('at most 20');
});

test("a capital run's saved proxy is explained over its primaries, and at its quantile", async () => {
  const [dir, out] = [scratchFolder(), scratchFolder()];
  await runInto(dir, { study: 'capital', model: { name: 'guarantee' }, method: { name: 'lsmc', budget: 5000 } });
  const { units, rows, points } = await json('proxy', 'explain', dir, ...QUICK, '--out', out);

  const [, primary, ownFunds] = readFileSync(join(dir, 'tail-scenarios.csv'), 'utf8')
    .trim()
    .split('\n')
    .at(-1)
    .split(',');
  const [{ id, base, inputs }] = points;
  expect([units, rows, id]).toEqual(['standardDeviations', 1000, `primary ${primary}`]);
  expect(inputs.reduce((total, { shap }) => total + shap, base)).toBeCloseTo(Number(ownFunds), 9);
  expect(readdirSync(out)).toEqual(expect.arrayContaining(['effects.csv', 'explanation.json', 'points.csv']));
  expect(readFileSync(join(out, 'report.html'), 'utf8').includes('Accumulated local effects of equity')).toBe(true);
  await expect(prepareExplanationFolder(dir)).rejects.toThrow('holds a proxy');
  await expect(explainProxy(join(dir, 'proxy.json'))).rejects.toThrow('factors: is required');
});

test('a run that kept no tail is explained at another scenario, with a warning', async () => {
  const dir = scratchFolder();
  const method = { name: 'lsmc', budget: 5000 };
  await runInto(dir, { study: 'capital', level: 0.8, model: { name: 'guarantee' }, method });
  const { warnings } = await explainProxy(dir, { explain });
  expect(warnings[0]).toContain('the worst of its first 1,000 primaries, not the one at its quantile');
});

test('a model that the surrogates study saved is applied to other loans', async () => {
  const dir = scratchFolder();
  await runInto(dir, {
    study: 'surrogates',
    data: { name: 'loans', file: 'examples/surrogates/loans.csv' },
    formula: { regime: 'crr3' },
    models: [{ name: 'chebyshev', save: true }],
    curves: { lgds: [0.45], maturities: [1] },
    explain,
  });
  const loans = [0.01, 0.25].map((pd) => ({ pd, lgd: 0.45 }));
  const { values, warnings } = await applySurrogate(join(dir, 'surrogate-chebyshev.json'), loans);
  expect(values[0].predicted).toBeCloseTo(0.923168, 5);
  expect(warnings).toEqual([expect.stringContaining('extrapolates for 1 loan')]);
  await expect(applySurrogate(join(dir, 'result.json'), loans)).rejects.toThrow('is not a saved surrogate');
});
