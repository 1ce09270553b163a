import { type DataTable, dataTable } from '@tailgrid/report';
import { CURVE_PDS } from '../findings.ts';
import { DRIVERS } from '../formula.ts';
import { explanationTables } from './explanation-tables.ts';
import { binsOf } from './population.ts';
import { byDriver, type Shown, type ShownModel } from './shown.ts';

export function tablesOf({ models, drivers, explained, columns, curves }: Shown): DataTable[] {
  const regressions = models.flatMap(({ id, regression }) => (regression ? [{ model: id, ...regression }] : []));
  return [
    modelsTable(models),
    dataTable(
      'drivers',
      ['population', 'measure', 'model', ...DRIVERS],
      drivers.map(({ shares, ...about }) => ({ ...about, ...byDriver(shares) })),
    ),
    dataTable(
      'regressions',
      ['model', 'rows', 'lambda', 'r2', 'adjustedR2', 'logLikelihood', 'aic', 'bic'],
      regressions,
    ),
    dataTable(
      'coefficients',
      ['model', 'term', 'estimate', 'standardError', 't', 'p', 'low', 'high'],
      regressions.flatMap(({ model, coefficients }) => coefficients.map((row) => ({ model, ...row }))),
    ),
    dataTable(
      'learning-curves',
      ['model', 'rows', 'trainingMse', 'validationMse'],
      models.flatMap(({ id, learningCurve }) => learningCurve.map((point) => ({ model: id, ...point }))),
    ),
    ...explanationTables(explained),
    dataTable(
      'columns',
      ['name', 'mean', 'deviation', 'low', 'high', ...DRIVERS],
      columns.map((column) => ({ ...column, ...byDriver(column.correlations) })),
    ),
    dataTable('histograms', ['name', 'low', 'high', 'count'], columns.flatMap(binsOf)),
    dataTable(
      'curves',
      ['lgd', 'maturity', 'pd', 'riskWeight'],
      curves.flatMap(({ lgd, maturity, riskWeights }) =>
        riskWeights.map((riskWeight, i) => ({ lgd, maturity, pd: CURVE_PDS[i], riskWeight })),
      ),
    ),
  ];
}

function modelsTable(models: readonly ShownModel[]): DataTable {
  const records = models.map(({ id, test, offGrid, negativeShare, largestAtZeroLgd, breachShares, meanSpread }) => {
    const [pdBreaches, lgdBreaches, maturityBreaches] = breachShares;
    const { rmse: offGridRmse, mae: offGridMae, maxError: offGridMaxError } = offGrid;
    const soundness = { negativeShare, largestAtZeroLgd, pdBreaches, lgdBreaches, maturityBreaches, meanSpread };
    return { model: id, ...test, offGridRmse, offGridMae, offGridMaxError, ...soundness };
  });
  const errors = ['mae', 'rmse', 'mse', 'bias', 'maxError', 'r2', 'adjustedR2', 'rsr'] as const;
  const offGrid = ['offGridRmse', 'offGridMae', 'offGridMaxError'] as const;
  const breaches = ['pdBreaches', 'lgdBreaches', 'maturityBreaches'] as const;
  return dataTable(
    'models',
    ['model', ...errors, ...offGrid, 'negativeShare', 'largestAtZeroLgd', ...breaches, 'meanSpread'],
    records,
  );
}
