import {
  isNoisy,
  type JudgedMartingale,
  type MartingaleTests,
  verdictOnAll,
  verdictText,
  worstOf,
} from '@tailgrid/market';
import { normalQuantile } from '@tailgrid/numerics';
import {
  type Block,
  type Chart,
  COLOURS,
  counted,
  type DataTable,
  dataTable,
  fixed,
  percent,
  type Section,
} from '@tailgrid/report';
import { FALSE_ALARM_RATE } from '../verdicts.ts';

/** In standard errors, for 95%. */
const BAND = normalQuantile(0.975);

const zOf = (check: JudgedMartingale): number | undefined =>
  isNoisy(check) ? (check.mean - 1) / (check.standardError as number) : undefined;

function byAsset(martingales: readonly JudgedMartingale[]): JudgedMartingale[][] {
  const assets = new Set(martingales.map(({ asset }) => asset));
  return [...assets].map((name) => martingales.filter(({ asset }) => asset === name));
}

export function martingaleFigures({ martingales, martingaleLimit }: MartingaleTests) {
  return {
    tests: martingales.length,
    failed: martingales.filter(({ verdict }) => verdict === 'failed').length,
    limit: martingaleLimit,
    largestZ: martingales.reduce((largest, check) => Math.max(largest, Math.abs(zOf(check) ?? 0)), 0),
    largestGap: martingales.reduce((largest, { mean }) => Math.max(largest, Math.abs(mean - 1)), 0),
  };
}

export function martingaleTable({ martingales }: MartingaleTests): DataTable {
  const rows = martingales.map((check) => {
    const { mean, standardError } = check;
    const band =
      standardError === undefined ? {} : { low: mean - BAND * standardError, high: mean + BAND * standardError };
    return { ...check, ...band, z: zOf(check) };
  });
  return dataTable(
    'martingales',
    ['asset', 'year', 'mean', 'standardError', 'z', 'low', 'high', 'tolerance', 'verdict'],
    rows,
  );
}

export function martingaleSection({ martingales, martingaleLimit }: MartingaleTests): Section {
  const assets = byAsset(martingales);
  const verdicts: Block = {
    kind: 'table',
    title: 'Each asset’s worst year',
    caption: `The ${counted(martingales.length, 'test')} are judged as a family: each may reach ${fixed(2)(martingaleLimit)} standard errors, so that chance alone fails sound scenarios in at most about ${percent(0)(FALSE_ALARM_RATE)} of runs (Bonferroni).`,
    table: {
      columns: [
        { heading: 'Asset' },
        { heading: 'Verdict' },
        { heading: 'Year', format: String },
        { heading: 'Gap', format: percent(3) },
        { heading: 'In standard errors', format: fixed(2) },
      ],
      rows: assets.map((years) => {
        const worst = worstOf(years);
        return [worst.asset, verdictText(verdictOnAll(years)), worst.year, worst.mean - 1, zOf(worst)];
      }),
    },
  };
  const charts = assets.filter((years) => years.some(isNoisy)).map(gapChart);
  const pairs = charts.flatMap((chart, i): Block[] => {
    if (i % 2 === 1) return [];
    return [i + 1 < charts.length ? { kind: 'side-by-side', blocks: [chart, charts[i + 1]] } : chart];
  });
  const explanation =
    'In risk-neutral scenarios, the deflated value of any asset averages to its price today. Each chart shows the gap between the two, within its 95% band; the dashed lines are the limit. Years share their paths, so a line that wanders to one side is normal.';
  return { title: 'Martingale tests', blocks: [explanation, verdicts, ...pairs] };
}

function gapChart(years: readonly JudgedMartingale[]): Chart {
  const points = years.map(({ year, mean, standardError = 0, tolerance = 0 }) => ({
    year,
    gap: mean - 1,
    low: mean - 1 - BAND * standardError,
    high: mean - 1 + BAND * standardError,
    tolerance,
  }));
  const limit = { x: 'year', stroke: COLOURS.adverse, strokeDasharray: '4 3', strokeWidth: 1 };
  return {
    kind: 'chart',
    title: `Gap: ${years[0].asset}`,
    draw: (Plot) => ({
      height: 180,
      marginTop: 10,
      marginLeft: 50,
      x: { label: 'Year', ticks: Math.min(5, years.length - 1), tickFormat: String },
      y: { label: null, tickFormat: percent(0, 4), ticks: 5, grid: true, tickSize: 0 },
      marks: [
        Plot.areaY(points, { x: 'year', y1: 'low', y2: 'high', fill: COLOURS.pale, fillOpacity: 0.6 }),
        Plot.ruleY([0], { stroke: COLOURS.grey }),
        ...[1, -1].map((side) => Plot.line(points, { ...limit, y: ({ tolerance }) => side * tolerance })),
        Plot.line(points, { x: 'year', y: 'gap', stroke: COLOURS.ink }),
      ],
    }),
  };
}
