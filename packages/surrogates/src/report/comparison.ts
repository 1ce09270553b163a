import {
  type Block,
  type Chart,
  COLOURS,
  type Column,
  fixed,
  inPairs,
  percent,
  type Section,
  whole,
} from '@tailgrid/report';
import { axisFor, colourAt, figure, legendOf, lineChart } from './charts.ts';
import { LABELS, type Shown, type ShownModel } from './shown.ts';

/** A regression with more terms has them in coefficients.csv only. */
const MOST_TERMS_SHOWN = 10;

const figures = (...headings: string[]): Column[] => headings.map((heading) => ({ heading, format: figure }));

export function comparisonSection({ models, testRows, lgdFloor }: Shown): Section {
  const withoutLoss =
    lgdFloor > 0
      ? `LGD is floored at ${percent(0)(lgdFloor)}, so a model should not give 0 at an LGD of 0.`
      : 'At an LGD of 0 the formula gives 0.';
  const errors: Block = {
    kind: 'table',
    title: `Errors on the ${whole(testRows)} test rows`,
    caption: 'In risk weight, where 1 is 100%. A positive bias understates risk.',
    table: {
      columns: [
        { heading: 'Model' },
        ...figures('MAE', 'RMSE', 'Largest', 'Bias', 'RSR'),
        { heading: 'R²', format: fixed(6) },
      ],
      rows: models.map(({ id, test }) => [id, test.mae, test.rmse, test.maxError, test.bias, test.rsr, test.r2]),
    },
  };
  const soundness: Block = {
    kind: 'table',
    title: 'What a mean error hides',
    caption: `Off the grid, PD is log-uniform over the data’s range, and the other drivers are uniform. ${withoutLoss} A breach is a small step up in a driver at which the model moves against the formula.`,
    table: {
      columns: [
        { heading: 'Model' },
        ...figures('RMSE off the grid', 'Largest at LGD 0'),
        ...['Negative', ...LABELS.slice(0, -1).map((label) => `${label} breaches`)].map((heading) => ({
          heading,
          format: percent(1),
        })),
      ],
      rows: models.map((one) => [
        one.id,
        one.offGrid.rmse,
        one.largestAtZeroLgd,
        one.negativeShare,
        ...one.breachShares,
      ]),
    },
  };
  return { title: 'The models compared', blocks: [errorChart(models), errors, soundness, ...learningCurves(models)] };
}

function errorChart(models: readonly ShownModel[]): Chart {
  const ends = models.map(({ id, test, offGrid }) => ({ id, test: test.rmse, offGrid: offGrid.rmse }));
  return {
    kind: 'chart',
    title: 'Root-mean-square error',
    legend: legendOf(['On the test rows', 'Off the grid']),
    draw: (Plot) => ({
      height: 50 + 20 * ends.length,
      marginTop: 6,
      marginLeft: 100,
      marginBottom: 26,
      x: { label: null, grid: true, inset: 10, ...axisFor(ends.flatMap(({ test, offGrid }) => [test, offGrid])) },
      y: { label: null, tickSize: 0, domain: ends.map(({ id }) => id) },
      marks: [
        Plot.ruleY(ends, { y: 'id', x1: 'test', x2: 'offGrid', stroke: COLOURS.grey }),
        Plot.dot(ends, { y: 'id', x: 'offGrid', fill: colourAt(1), r: 4 }),
        Plot.dot(ends, { y: 'id', x: 'test', fill: colourAt(0), r: 3 }),
      ],
    }),
  };
}

function learningCurves(models: readonly ShownModel[]): Block[] {
  const charts = models
    .filter(({ learningCurve }) => learningCurve.length > 1)
    .map(({ id, learningCurve }) =>
      lineChart(
        { title: `Mean squared error of ${id}` },
        'Training rows',
        [
          {
            label: 'Test rows',
            points: learningCurve.map(({ rows, validationMse }) => ({ x: rows, y: validationMse })),
          },
          {
            label: 'Training rows',
            points: learningCurve.map(({ rows, trainingMse }) => ({ x: rows, y: trainingMse })),
          },
        ],
        { ofErrors: true },
      ),
    );
  return inPairs(charts);
}

export function regressionsSection({ models }: Shown): Section {
  const regressions = models.flatMap(({ id, regression }) => (regression ? [{ id, ...regression }] : []));
  const overview: Block = {
    kind: 'table',
    title: 'On the training rows',
    caption: 'The figures of log-log are of the logarithm of the weight, and do not compare with the others.',
    table: {
      columns: [
        { heading: 'Model' },
        ...figures('Terms', 'Lambda'),
        ...['R²', 'Adjusted R²'].map((heading) => ({ heading, format: fixed(6) })),
        ...figures('Log-likelihood', 'AIC', 'BIC'),
      ],
      rows: regressions.map((one) => [
        one.id,
        one.coefficients.length,
        one.lambda,
        one.r2,
        one.adjustedR2,
        one.logLikelihood,
        one.aic,
        one.bic,
      ]),
    },
  };
  const short = regressions.filter(({ coefficients }) => coefficients.length <= MOST_TERMS_SHOWN);
  const coefficients = short.map(
    (one): Block => ({
      kind: 'table',
      title: `Coefficients of ${one.id}`,
      table: {
        columns: [{ heading: 'Term' }, ...figures('Estimate', 'Standard error', 't', 'p', '95% from', 'to')],
        rows: one.coefficients.map(({ term, estimate, standardError, t, p, low, high }) => [
          term,
          estimate,
          standardError,
          t,
          p,
          low,
          high,
        ]),
      },
    }),
  );
  const caution =
    'The residuals are misfit to a formula, not random noise, so the standard errors and p-values are only a guide.';
  return { title: 'Regressions', blocks: regressions.length > 0 ? [caution, overview, ...coefficients] : [] };
}
