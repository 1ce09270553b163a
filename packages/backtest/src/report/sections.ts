import {
  type Block,
  counted,
  type Format,
  fixed,
  inPairs,
  percent,
  type Section,
  significant,
  whole,
} from '@tailgrid/report';
import type { Coverage } from '../findings.ts';
import { axesChart, backtestCharts, forecastChart, quantileChart, residualChart } from './charts.ts';
import type { Shown } from './shown.ts';
import { residualRows, TESTS } from './tables.ts';

const COVERAGE: Record<Coverage, string> = { consistent: 'Consistent', tooNarrow: 'Too narrow', tooWide: 'Too wide' };
const TEST_NAMES = ['Kolmogorov-Smirnov', 'Jarque-Bera', 'Ljung-Box', 'Breusch-Pagan', 'ARCH'];

const pValue: Format = (p) => (p < 0.001 ? '< 0.001' : fixed(3)(p));
const figures = (format: Format, ...headings: string[]) => headings.map((heading) => ({ heading, format }));

export function sectionsOf(result: Shown): Section[] {
  return [
    modelSection(result),
    residualSection(result),
    backtestSection(result),
    { title: 'Forecast', blocks: [forecastChart(result)] },
  ];
}

function modelSection(result: Shown): Section {
  const parameters: Block = {
    kind: 'table',
    title: 'The factors',
    caption: 'Each follows dx = a (b − x) dt + σ dW, with time in years.',
    table: {
      columns: [
        { heading: 'Factor' },
        { heading: 'Variance explained, cumulative', format: percent(2) },
        ...figures(significant(4), 'a', 'b', 'σ', 'Half-life (years)'),
      ],
      rows: result.factors.map((one) => [
        one.factor,
        one.cumulativeShare,
        one.meanReversion,
        one.longRunMean,
        one.sigma,
        one.halfLife,
      ]),
    },
  };
  return { title: 'The model', blocks: [parameters, axesChart(result)] };
}

function residualSection(result: Shown): Section {
  const tests: Block = {
    kind: 'table',
    title: 'Moments, and the p-value of each test',
    caption: `Kolmogorov-Smirnov and Jarque-Bera test normality, Ljung-Box independence, and the last two constant variance. A p-value of ${result.request.significance} or less rejects.`,
    table: {
      columns: [
        { heading: 'Factor' },
        ...figures(fixed(2), 'Skewness', 'Excess kurtosis'),
        ...figures(pValue, ...TEST_NAMES),
      ],
      rows: result.factors.map((one) => [
        one.factor,
        one.skewness,
        one.excessKurtosis,
        ...TESTS.map((test) => one[test].pValue),
      ]),
    },
  };
  const charts = residualRows(result).flatMap((rows) => [quantileChart(rows), residualChart(rows)]);
  return { title: 'The residuals', blocks: [tests, ...inPairs(charts)] };
}

function backtestSection(result: Shown): Section {
  const { level, horizonSteps } = result.request;
  const counts: Block = {
    kind: 'table',
    title: `Exceedances over ${counted(horizonSteps, 'step')}, in trials that do not overlap`,
    caption: 'The p-values are those of Kupiec’s test, which rejects too few exceedances as well as too many.',
    table: {
      columns: [
        { heading: 'Series' },
        ...figures(whole, 'Trials'),
        ...figures(fixed(1), 'Expected a side'),
        ...figures(whole, 'Above', 'Below'),
        ...figures(pValue, 'p, above', 'p, below'),
        { heading: 'The band is' },
      ],
      rows: result.series.map(({ name, independent: { trials, above, below }, kupiecAbove, kupiecBelow, coverage }) => [
        name,
        trials,
        trials * (1 - level),
        above,
        below,
        kupiecAbove.pValue,
        kupiecBelow.pValue,
        COVERAGE[coverage],
      ]),
    },
  };
  const lead = `A band runs from the ${percent(0, 2)(1 - level)} to the ${percent(0, 2)(level)} quantile. On the left it is drawn once, and the whole history is a single outcome, so no test applies. On the right it is drawn afresh on every date, and red dots mark exceedances.`;
  const charts = result.series.flatMap((series) => backtestCharts(result, series));
  return { title: 'The back-test', blocks: [counts, lead, ...inPairs(charts)] };
}
