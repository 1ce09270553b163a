import type { RateDistribution } from '@tailgrid/contracts';
import {
  type Block,
  type Chart,
  COLOURS,
  counted,
  type DataTable,
  dataTable,
  percent,
  type Section,
} from '@tailgrid/report';
import { SAMPLED_PATHS } from '../distributions.ts';
import type { ShownRun } from './shown-run.ts';

/** The quantiles are named by their level in thousandths. */
function statisticsOf({ minimum, maximum, mean, negativeShare, quantiles }: RateDistribution) {
  const [q005, q050, q250, median, q750, q950, q995] = quantiles;
  return { minimum, q005, q050, q250, median, q750, q950, q995, maximum, mean, negativeShare };
}

const ofTerm = ({ result }: ShownRun, wanted: number): RateDistribution[] =>
  result.rates.filter(({ term }) => term === wanted);

export function rateDistributionFigures(run: ShownRun): object {
  const byYear = (term: number): object =>
    Object.fromEntries(ofTerm(run, term).map((rate) => [`year${rate.year}`, statisticsOf(rate)]));
  return { oneYearRate: byYear(1), tenYearRate: byYear(10) };
}

export function rateDistributionTable({ result }: ShownRun): DataTable {
  const rows = result.rates.map((rate) => ({ term: rate.term, year: rate.year, ...statisticsOf(rate) }));
  return dataTable('rate-distributions', Object.keys(rows[0]) as (keyof (typeof rows)[0])[], rows);
}

export function rateDistributionSection(run: ShownRun): Section {
  const rate = percent(2);
  const table: Block = {
    kind: 'table',
    title: 'The one-year rate',
    caption: 'A minimum falls as paths are added; the 0.5% quantile does not.',
    table: {
      columns: [
        { heading: 'Year', format: String },
        ...['Minimum', '0.5%', 'Median', 'Mean', '99.5%', 'Maximum'].map((heading) => ({ heading, format: rate })),
        { heading: 'Share negative', format: percent(1) },
      ],
      rows: ofTerm(run, 1).map((distribution) => {
        const { minimum, q005, median, mean, q995, maximum, negativeShare } = statisticsOf(distribution);
        return [distribution.year, minimum, q005, median, mean, q995, maximum, negativeShare];
      }),
    },
  };
  const paths = counted(Math.min(run.request.paths, SAMPLED_PATHS), 'path');
  return {
    title: 'Where rates go',
    blocks: [
      `Zero rates with annual compounding, on ${paths}. The bands hold 50%, 90% and 99% of them, about the median.`,
      { kind: 'side-by-side', blocks: [fan('One-year rate', ofTerm(run, 1)), fan('Ten-year rate', ofTerm(run, 10))] },
      table,
    ],
  };
}

function fan(title: string, distributions: readonly RateDistribution[]): Chart {
  const years = distributions.map((distribution) => ({ year: distribution.year, ...statisticsOf(distribution) }));
  const bands = [
    ['q005', 'q995'],
    ['q050', 'q950'],
    ['q250', 'q750'],
  ];
  return {
    kind: 'chart',
    title,
    draw: (Plot) => ({
      height: 220,
      marginTop: 10,
      x: { label: 'Year', ticks: Math.min(5, years.length - 1), tickFormat: String },
      y: { label: null, tickFormat: percent(0, 2), ticks: 6, grid: true, tickSize: 0 },
      marks: [
        ...bands.map(([y1, y2]) => Plot.areaY(years, { x: 'year', y1, y2, fill: COLOURS.middle, fillOpacity: 0.25 })),
        Plot.ruleY([0], { stroke: COLOURS.grey }),
        Plot.line(years, { x: 'year', y: 'median', stroke: COLOURS.ink }),
      ],
    }),
  };
}
