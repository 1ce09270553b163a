import { BARE_CORPORATE, derivativesOf } from '@tailgrid/credit';
import { fitMetricsOf } from '@tailgrid/learning';
import {
  allPairsImportance,
  Interactions,
  lime,
  localEffects,
  partialDependence,
  shap,
} from '@tailgrid/learning/explanations';
import { sum } from '@tailgrid/numerics';
import { pageOf } from '@tailgrid/report';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withoutShared } from '../../../test/support/shared.ts';
import { stratifiedSample, weighted } from './data/study-data.ts';
import { formulaModel, termsFor } from './formula.ts';
import { chebyshevSurrogate } from './models/chebyshev.ts';
import { inputAxisFor } from './report/charts.ts';
import { byDriver } from './report/shown.ts';
import { savedSurrogateSchema, surrogateValues } from './saved.ts';
import { evenlyOver, sobolIndices } from './sobol.ts';
import { surrogates } from './study.ts';
import { encoded, expectCase, QUICK, referenceCase, run } from './testing/runs.ts';

const stream = { seed: 1, purpose: 0, owner: 0 };
const corporate = formulaModel({ assetClass: 'corporate' });
const loans = (count, changes = {}) =>
  Array.from({ length: count }, (_, i) => ({
    pd: (1 + ((i * 7) % 13)) / 200,
    lgd: (2 + ((i * 3) % 7)) / 10,
    maturity: 1 + (i % 5),
    ...changes,
  }));

describe.skipIf(withoutShared)('the reference', () => {
  test('metrics-1', () => {
    const reference = referenceCase('metrics-1');
    const { actual, predicted, predictors } = reference.inputs;
    const metrics = fitMetricsOf(actual, predicted, predictors);
    expectCase({ ...metrics, nashSutcliffe: metrics.r2 }, reference);
  });

  test('explain-1', () => {
    const reference = referenceCase('explain-1');
    const { rows, pdpPdGrid, alePdEdges, shapPoint } = reference.inputs;
    const each = (figureOf) => byDriver([0, 1, 2].map(figureOf));
    const [h, { base, values }] = [new Interactions(corporate, rows), shap(corporate, rows, shapPoint, stream)];
    const actual = {
      pdpPd: partialDependence(
        corporate,
        rows,
        [0],
        pdpPdGrid.map((pd) => [pd]),
      ),
      alePd: localEffects(corporate, rows, 0, alePdEdges).values,
      permutationMseIncreaseAllPairs: each((i) => allPairsImportance(corporate, weighted(corporate, rows), i).increase),
      h2Pair: { 'pd-lgd': h.ofPair(0, 1), 'pd-maturity': h.ofPair(0, 2), 'lgd-maturity': h.ofPair(1, 2) },
      h2Total: each((i) => h.withOthers(i)),
      shapBase: base,
      shap: byDriver(values),
    };
    expectCase(actual, reference);
  });
});

test('LIME with perturbations of 1% is within 1% of the exact derivatives', () => {
  const point = [0.01, 0.45, 2.5];
  const [deviations, domain] = [point.map((value) => value / 100), point.map(() => ({ low: 0, high: 5 }))];
  const slopes = byDriver(lime(corporate, point, { draws: 5000, deviations, domain, stream }).slopes);
  const exact = derivativesOf(BARE_CORPORATE, ...point);
  for (const [driver, slope] of Object.entries(slopes)) expect(Math.abs(slope / exact[driver] - 1)).toBeLessThan(0.01);
});

describe('the Chebyshev surrogate', () => {
  const ranges = [{ low: 0.001, high: 0.3 }];
  const surrogateOf = (formula) => chebyshevSurrogate({ terms: termsFor(formula), ranges }, { degree: 24 }).model;

  test.each([
    { assetClass: 'corporate' },
    { assetClass: 'corporate', regime: 'crr3', turnover: 10 },
    { assetClass: 'qrre', regime: 'basel3' },
  ])('is within 1e-5 of %o everywhere in range, floors and caps included', (formula) => {
    const [model, exact] = [surrogateOf(formula), formulaModel(formula)];
    const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((i) => low + ((high - low) * i) / 1000);
    const anyLoan = fc.tuple(between(Math.log(0.0003), Math.log(0.3)).map(Math.exp), between(0, 1), between(0.5, 6));
    const check = (loan) => Math.abs(model.predict(loan) - exact.predict(loan)) < 1e-5;
    fc.assert(fc.property(anyLoan, check), { seed: 1, numRuns: 500 });
  });

  test('is exactly 0 without a loss', () => {
    expect(surrogateOf({ assetClass: 'corporate' }).predict([0.02, 0, 3])).toBe(0);
  });
});

test('Sobol indices ignore a large constant, and refuse one alone', () => {
  const signs = evenlyOver([
    [-1, 1],
    [-1, 1],
    [-1, 1],
  ]);
  expect(sobolIndices({ predict: ([x, y, z]) => 1e9 + x + y * z }, signs)).toEqual({
    firstOrder: [0.5, 0, 0],
    total: [0.5, 0.5, 0.5],
  });
  expect(() => sobolIndices({ predict: () => 0.1 }, signs)).toThrow('the same risk weight');
});

test('a stratified sample gives each stratum its share to within a row, and repeats no row', () => {
  const check = (names, share) => {
    const count = Math.ceil((share * names.length) / 100);
    const drawn = stratifiedSample(
      names.map((name, pd) => ({ name, pd })),
      count,
      stream,
    );
    expect(new Set(drawn).size).toBe(count);
    for (const name of names) {
      const due = (count * names.filter((other) => other === name).length) / names.length;
      expect(Math.abs(drawn.filter((row) => names[row] === name).length - due)).toBeLessThan(1);
    }
  };
  const anyNames = fc.array(fc.constantFrom('a', 'b', '__proto__'), { minLength: 1, maxLength: 40 });
  fc.assert(fc.property(anyNames, fc.integer({ min: 1, max: 100 }), check), { seed: 1, numRuns: 50 });
});

describe('a run', () => {
  const models = [
    { name: 'linear' },
    { name: 'log-log' },
    { name: 'polynomial' },
    { name: 'ridge', degree: 2, lambda: 0 },
    { name: 'lasso', degree: 2, lambda: 0 },
    { name: 'lasso', degree: 1, lambda: 10 },
    { name: 'forest', trees: 3 },
    { name: 'boosting', trees: 5, depth: 2 },
    { name: 'network', width: 4, epochs: 5 },
    { name: 'chebyshev' },
  ].map((model) => ({ ...model, explain: true, save: true }));
  const points = [{ id: '="<b>x', pd: 0.02, lgd: 0.4, maturity: 9 }];
  let running;
  const everything = () => {
    running ??= run({ ...QUICK, seed: 0, data: { name: 'loans', rows: loans(100) }, models, points, learningCurve: 2 });
    return running;
  };

  test('ranks the models, and gives the learners curves that end at their test error', async () => {
    const { models: ranked, model } = await everything();
    const errors = ranked.map(({ test: { mae } }) => mae);
    expect([ranked[0].id, ranked.length, errors]).toEqual(['chebyshev', 10, errors.toSorted((a, b) => a - b)]);
    const { learningCurve, test: errorsOfForest } = model('forest');
    expect(learningCurve).toMatchObject([{ rows: 27 }, { rows: 80, validationMse: errorsOfForest.mse }]);
  });

  test('without a penalty is least squares, and with a heavy one the mean', async () => {
    const { model } = await everything();
    const estimates = (id) => model(id).regression.coefficients.map(({ estimate }) => estimate);
    const plain = estimates('polynomial-2').map((estimate) => expect.closeTo(estimate, 6));
    expect([estimates('ridge'), estimates('lasso'), estimates('lasso.2').length]).toEqual([plain, plain, 1]);
  });

  test('finds the formula linear in LGD and in maturity, and its SHAP values sum to it', async () => {
    const { effects, points: explained } = (await everything()).formula.explanation;
    for (const {
      partialDependence: { at, values },
    } of effects.slice(1))
      expect((values[2] - values[1]) / (at[2] - at[1])).toBeCloseTo((values[1] - values[0]) / (at[1] - at[0]), 10);
    const [{ base, inputs }] = explained;
    expect(base + sum(inputs.map((input) => input.shap))).toBeCloseTo(corporate.predict([0.02, 0.4, 9]), 12);
  });

  test('saves models that predict to the bit what they did in it', async () => {
    const { presentation, models: ranked } = await everything();
    for (const { id, explanation } of ranked) {
      const saved = savedSurrogateSchema.parse(
        JSON.parse(JSON.stringify(presentation.documents[`surrogate-${id}.json`])),
      );
      expect(surrogateValues(saved, points), id).toMatchObject([
        { predicted: explanation.points[0].prediction, outside: ['maturity'] },
      ]);
    }
    const looping = structuredClone(presentation.documents['surrogate-forest.json']);
    looping.model.forest.trees[0].children[0] = 0;
    expect(() => savedSurrogateSchema.parse(looping)).toThrow('is not a tree');
  });

  test('warns of a point outside the data, and keeps its name as text', async () => {
    const { warnings, presentation } = await everything();
    expect(warnings).toContainEqual(expect.stringContaining('="<b>x is outside the data in maturity'));
    const page = await pageOf({ ...presentation.report(), title: '', footer: '' });
    expect(page.match(/SHAP values: .*?x/)[0]).toBe('SHAP values: =&#34;&#60;b&#62;x');
    expect(page.replace(/ aria-label="[^"]*"/g, '').match(/<b>x|NaN|undefined/)).toBeNull();
  });

  test('names the test rows as the population of a permutation importance', async () => {
    const { drivers } = (await everything()).presentation.figures;
    const populationOf = (measure) => drivers.find((row) => row.measure === measure).population;
    expect(['sobolTotal', 'permutation'].map(populationOf)).toEqual(['100 loans', '20 test rows of 100 loans']);
  });

  test('under floors, for retail loans, tells of the floor and maps no pair with maturity', async () => {
    const formula = { assetClass: 'qrre', regime: 'basel3' };
    const { presentation } = await run({
      ...QUICK,
      formula,
      data: { name: 'loans', rows: loans(100) },
      models: [models[0]],
    });
    const report = JSON.stringify(presentation.report());
    expect(report).toContain('LGD is floored at 50%');
    expect(report.match(/Local effects of the pair alone/g)).toHaveLength(1);
  });

  test('on loans of one maturity says so, and has no NaN', async () => {
    const data = { name: 'loans', rows: loans(20, { maturity: 2.5 }) };
    const { warnings, presentation } = await run({ ...QUICK, data, models: [{ name: 'ridge' }, ...models] });
    expect(warnings).toContainEqual(expect.stringContaining('Every row has the maturity 2.5'));
    expect(warnings).toContainEqual(expect.stringContaining('linear: the training rows cannot tell 1 of its 4 terms'));
    const cells = presentation.tables().flatMap(({ rows }) => rows.flat());
    expect(cells.filter((cell) => typeof cell === 'number' && !Number.isFinite(cell))).toEqual([]);
  });
});

test('an input has a logarithmic axis only if its values crowd near 0', () => {
  expect(inputAxisFor([0.0003, 0.001, 0.01, 0.05, 0.27])).toMatchObject({ type: 'log' });
  expect(inputAxisFor([0.001, 0.2, 0.4, 0.6, 0.8])).not.toHaveProperty('type');
});

describe('a request', () => {
  const grid = { data: { name: 'study-grid' } };

  test('of data alone gets the usual models, as it does over gRPC', () => {
    const overGrpc = surrogates.request.decode(surrogates.request.encode({ data: { studyGrid: {} } }));
    expect(overGrpc).toEqual(surrogates.request.decode(encoded(grid)));
    expect(overGrpc.models).toHaveLength(11);
  });

  test.each([
    [{ models: [{ name: 'linear', trees: 5 }] }, /models\[0\].trees.*option of forest.*not of linear/],
    [{ models: [{ name: 'linear' }, { name: 'forest', trees: 0 }] }, /models\[1\].trees/],
    [{ models: [] }, /must be a list of models/],
    [{ models: [{ name: 'forest', save: true }] }, /models\[0\].*at most 1000000 can be saved/],
    [{ models: [{ name: 'forest', trees: 2000 }] }, /can be held/],
    [{ models: [{ name: 'network', layers: 0, width: 8 }] }, /width.*no effect/],
    [{ formula: { assetClass: 'qrre', turnover: 5 } }, /formula.turnover.*no effect/],
    [{ sample: 240_001 }, /sample.*the 240000 rows/],
    [{ explain: { permutation: 'allPairs', rows: 5000 } }, /explain.rows.*at most 1000/],
    [{ data: { name: 'study-grid', highestPd: 0.0025 } }, /highestPd/],
    [{ data: { name: 'loans', rows: loans(19) } }, /at least 20 loans/],
    [{ data: { name: 'loans', rows: loans(20, { lgd: 0 }) } }, /the same risk weight/],
    [{ data: { name: 'loans', rows: [...loans(20), ...loans(1, { pd: 1 })] } }, /rows\[20\].pd.*loans that perform/],
    [{ data: { name: 'loans', rows: loans(20, { lgd: 45 }) } }, /lgd.*percent/],
  ])('is refused: %#', (settings, message) => {
    expect(() => encoded({ ...grid, ...settings })).toThrow(message);
  });
});
