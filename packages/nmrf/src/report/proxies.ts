import type { NmrfModelParameters, NmrfProxy, NmrfProxyCapital } from '@tailgrid/contracts';
import {
  type Block,
  type Cell,
  type Chart,
  COLOURS,
  counted,
  fixed,
  percent,
  type Section,
  significant,
} from '@tailgrid/report';
import { figure, leftOut, MOST_ROWS, type Shown } from './shown.ts';

const MOST_CHARTS = 8;
const MOST_COEFFICIENTS = 5;
const MODEL_NAMES: Record<string, string> = { lasso: 'LASSO', tree: 'Tree', forest: 'Forest', boosting: 'Boosting' };
const PARAMETER_NAMES: Record<string, string> = { featuresPerSplit: 'features', learningRate: 'rate' };

export function whatIfSection({ whatIf, amounts }: Shown): Section | undefined {
  if (!whatIf) return undefined;
  const proxies = whatIf.proxies.slice(0, MOST_ROWS);
  const row = (name: string, capital?: NmrfProxyCapital): Cell[] => {
    const { ss, proxyCharge, reserve, unproxied, total, saving } = capital as NmrfProxyCapital;
    return [name, ss, proxyCharge, reserve, unproxied || undefined, total, ss > 0 ? saving / ss : undefined];
  };
  const table: Block = {
    kind: 'table',
    title: amounts.titled('Capital, if proxies counted'),
    caption: `The reserve is the 90% quantile of errors out of sample. A volatility ratio under 1 means that the proxy is calmer than the observations. ${leftOut(proxies.length, whatIf.proxies.length, 'factor', 'what-if.csv')}`,
    table: {
      columns: [
        { heading: 'Factor' },
        ...['Charge', 'Proxy charge', 'Reserve', 'Other factors', 'Total'].map((heading) => ({
          heading,
          format: amounts.bare,
        })),
        { heading: 'Saving', format: percent(0) },
        { heading: 'Volatility ratio', format: fixed(2) },
        { heading: 'On true values', format: amounts.bare },
      ],
      rows: [
        ...proxies.map((proxy) => [...row(proxy.factor, proxy.capital), proxy.volatilityRatio, proxy.trueCharge]),
        row('Portfolio', whatIf.portfolio),
        row('Fallbacks kept', whatIf.keepingFallbacks),
      ],
      totals: [proxies.length, proxies.length + 1],
    },
  };
  const lines = [
    'A prediction is not a verifiable price, so these factors stay non-modellable, and the capital stays as above.',
    'A proxy fitted on a handful of prices can erase risk, so the last row leaves the factors of the fallback method at their charge.',
  ];
  return {
    title: 'What if proxies counted',
    blocks: [{ kind: 'note', tone: 'warning', title: 'A what-if', lines }, table],
  };
}

export function proxiesSection({ whatIf }: Shown): Section | undefined {
  if (!whatIf) return undefined;
  const proxies = whatIf.proxies.slice(0, MOST_CHARTS);
  return {
    title: 'Proxies against observations',
    blocks: [
      `For each factor, the model of least cross-validated error fills the days without an observation. ${leftOut(proxies.length, whatIf.proxies.length, 'factor', 'proxy-series.csv')}`,
      ...proxies.flatMap((proxy) => [seriesChart(proxy), modelsTable(proxy)]),
    ],
  };
}

function seriesChart({ factor, model, points }: NmrfProxy): Chart {
  const dated = points.map((point) => ({ ...point, date: new Date(point.date) }));
  const [observed, proxies] = ['observed', 'proxy'].map((tag) => dated.filter(({ origin }) => origin === tag));
  const known = dated.filter(({ trueValue }) => trueValue !== undefined);
  return {
    kind: 'chart',
    title: `${factor}, by ${model === 'lasso' ? MODEL_NAMES[model] : model}`,
    legend: [
      { label: 'Observed', colour: COLOURS.adverse },
      { label: 'Proxy', colour: COLOURS.main },
      { label: 'One standard deviation of error', colour: COLOURS.pale },
      ...(known.length > 0 ? [{ label: 'True value', colour: COLOURS.sand }] : []),
    ],
    draw: (Plot) => ({
      height: 240,
      marginTop: 12,
      x: { type: 'utc', label: null },
      y: { label: null, tickFormat: significant(6), nice: true, grid: true, ticks: 5, tickSize: 0 },
      marks: [
        Plot.areaY(proxies, {
          x: 'date',
          y1: ({ value, band }) => value - band,
          y2: ({ value, band }) => value + band,
          fill: COLOURS.pale,
        }),
        Plot.line(known, { x: 'date', y: 'trueValue', stroke: COLOURS.sand, strokeWidth: 1.2 }),
        Plot.line(proxies, { x: 'date', y: 'value', stroke: COLOURS.main, strokeWidth: 1 }),
        Plot.dot(observed, { x: 'date', y: 'value', r: 2.2, fill: COLOURS.adverse }),
      ],
    }),
  };
}

function modelsTable({ factor, models, model: best, target, observedDays, testDays, features }: NmrfProxy): Block {
  const tested = testDays > 0 ? `the last ${testDays} are the test` : 'each is left out in turn for the test';
  const weights = models.flatMap(({ coefficients }) => coefficients).slice(0, MOST_COEFFICIENTS);
  const leading = weights.map(({ feature, coefficient }) => `${feature} (${significant(2)(coefficient)})`).join(', ');
  return {
    kind: 'table',
    title: `${factor}: root mean squared errors${target === 'price' ? ' of the price, in percent of the notional' : ''}`,
    caption: `${counted(features, 'feature')} on ${counted(observedDays, 'observed day')}; ${tested}.${leading && ` The LASSO’s largest coefficients: ${leading}.`}`,
    table: {
      columns: [
        { heading: 'Model' },
        { heading: 'Tuned to' },
        ...['Cross-validated', 'Test', 'Against true values'].map((heading) => ({ heading, format: figure })),
      ],
      rows: models.map(({ model, parameters, crossValidatedMse, outOfSample, againstTruth }) => [
        `${MODEL_NAMES[model]}${model === best ? ' (chosen)' : ''}`,
        parametersText(parameters),
        ...[crossValidatedMse, outOfSample?.mse, againstTruth?.mse].map((mse) => mse && Math.sqrt(mse)),
      ]),
    },
  };
}

function parametersText(parameters: NmrfModelParameters = {}): string {
  return Object.entries(parameters)
    .map(([key, value]) => `${PARAMETER_NAMES[key] ?? key} ${significant(3)(value)}`)
    .join(', ');
}
