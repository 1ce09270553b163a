import type { FundValuation } from '@tailgrid/contracts';
import {
  isNoisy,
  type JudgedMartingale,
  LEAST_MARTINGALE_DRAWS,
  verdictOnAll,
  verdictText,
  worstOf,
} from '@tailgrid/market';
import { yearTicks } from '@tailgrid/market/report';
import {
  type Block,
  type Cell,
  type Chart,
  COLOURS,
  capitalised,
  counted,
  fixed,
  percent,
  type Section,
  whole,
} from '@tailgrid/report';
import { assetsOf, type Checks, FALSE_ALARM_RATE, LEAKAGE_LIMIT } from '../valuation/checks.ts';
import type { ShownValuation } from './shown-valuation.ts';

const LINE_COLOURS = [COLOURS.ink, COLOURS.middle, COLOURS.sand, COLOURS.pale];

export function checksSection({ valuation, checks }: ShownValuation): Section | undefined {
  if (!valuation || !checks) return undefined;
  const noisy = checks.martingales.filter(isNoisy);
  return {
    title: 'Checks on the valuation',
    blocks: [
      'A sound model neither makes nor loses money. All that leaves the fund must be worth its assets today (no leakage), and the discounted price of each asset must average to its price today (a martingale).',
      verdicts(valuation, checks),
      ...(noisy.length > 0 ? [gaps(noisy, checks.martingaleLimit)] : []),
    ],
  };
}

function assetsIn(martingales: readonly JudgedMartingale[]): string[] {
  return [...new Set(martingales.map(({ asset }) => asset))];
}

function verdicts(valuation: FundValuation, { leakage, martingales, martingaleLimit }: Checks): Block {
  const assets = assetsOf(valuation);
  const ofAssets = (amount?: number): Cell => (amount !== undefined && assets > 0 ? amount / assets : undefined);
  const martingaleRows = assetsIn(martingales).map((asset) => {
    const years = martingales.filter((check) => check.asset === asset);
    const { year, mean, tolerance } = worstOf(years);
    return [`Martingale: ${asset}`, verdictText(verdictOnAll(years)), year, mean - 1, tolerance];
  });
  const family = `The ${counted(martingales.length, 'martingale check')} are judged as a family: each may reach ${fixed(2)(martingaleLimit)} standard errors, so that chance alone fails a sound model in about ${percent(0)(FALSE_ALARM_RATE)} of runs (Bonferroni). That takes ${whole(LEAST_MARTINGALE_DRAWS)} scenarios, or as many antithetic pairs; with fewer, a wider gap is inconclusive.`;
  return {
    kind: 'table',
    title: 'Gaps, against what chance allows',
    caption: `Leakage may reach ${LEAKAGE_LIMIT} standard errors. ${martingales.length > 1 ? family : ''}`,
    table: {
      columns: [
        { heading: 'Check' },
        { heading: 'Verdict' },
        { heading: 'Worst year', format: String },
        { heading: 'Gap', format: percent(3) },
        { heading: 'Allowed', format: (tolerance) => `±${percent(3)(tolerance)}` },
      ],
      rows: [
        [
          'Leakage, as a share of assets',
          verdictText(leakage.verdict),
          undefined,
          ofAssets(valuation.leakage),
          ofAssets(leakage.tolerance),
        ],
        ...martingaleRows,
      ],
    },
  };
}

function gaps(martingales: readonly JudgedMartingale[], limit: number): Chart {
  const assets = assetsIn(martingales);
  const colourOf = (asset: string): string => LINE_COLOURS[assets.indexOf(asset) % LINE_COLOURS.length];
  const points = martingales.map(({ asset, year, mean, standardError = 0 }) => ({
    asset,
    year,
    gap: (mean - 1) / standardError,
    colour: colourOf(asset),
  }));
  return {
    kind: 'chart',
    title: 'Martingale gaps by year, in standard errors',
    caption:
      'The dashed lines are the limit. Years share their scenarios, so a line that wanders to one side is normal.',
    legend: assets.map((asset) => ({ label: capitalised(asset), colour: colourOf(asset) })),
    draw: (Plot) => ({
      height: 190,
      marginTop: 10,
      x: { label: 'Year', ticks: yearTicks(martingales), tickFormat: String },
      y: { label: null, ticks: 5, grid: true, tickSize: 0, inset: 6 },
      marks: [
        Plot.ruleY([0], { stroke: COLOURS.grey }),
        Plot.ruleY([-limit, limit], { stroke: COLOURS.adverse, strokeDasharray: '4 3' }),
        Plot.line(points, { x: 'year', y: 'gap', z: 'asset', stroke: 'colour' }),
      ],
    }),
  };
}
