import type { NmrfShocks } from '@tailgrid/contracts';
import { type Block, type Chart, COLOURS, fixed, namesAxis, percent, type Section, whole } from '@tailgrid/report';
import { figure, leftOut, MOST_ROWS, type Shown } from './shown.ts';

const METHODS: Record<string, { label: string; colour: string }> = {
  historical: { label: 'Historical', colour: COLOURS.main },
  asigma: { label: 'Asymmetrical sigma', colour: COLOURS.middle },
  sigma: { label: 'Sigma', colour: COLOURS.pale },
  fallback: { label: 'Fallback', colour: COLOURS.adverse },
  direct: { label: 'Direct', colour: COLOURS.sand },
  supervisory: { label: 'Supervisory', colour: COLOURS.grey },
};

const FALLBACKS: Record<string, string> = {
  riskWeight: 'Risk weight',
  nearestMaturity: 'Nearest maturity',
  similarFactor: 'Similar factor',
};

export function chargesSection(result: Shown): Section | undefined {
  const { capital, largest, amounts } = result;
  if (largest.length === 0) return undefined;
  const table: Block = {
    kind: 'table',
    title: amounts.titled('From loss to charge'),
    caption: `A stepwise charge is the worst loss times the non-linearity coefficient, scaled to the liquidity horizon. ${leftOut(largest.length, capital.charges.length, 'charge', 'factors.csv')}`,
    table: {
      columns: [
        { heading: 'Factor or bucket' },
        { heading: 'Method' },
        { heading: 'Worst loss', format: amounts.bare },
        { heading: 'Non-linearity', format: fixed(3) },
        { heading: 'Scale', format: fixed(3) },
        { heading: 'Stepwise', format: amounts.bare },
        { heading: 'Charge', format: amounts.bare },
      ],
      rows: largest.map(({ id, method, stepwise, direct, scale, ss }) => [
        id,
        METHODS[method].label,
        stepwise?.loss,
        stepwise?.kappa,
        stepwise && scale,
        direct && stepwise?.ss,
        ss,
      ]),
    },
  };
  return { title: 'Capital by factor', blocks: [chargesChart(result), table, ...groupsTable(result)] };
}

function chargesChart({ largest, amounts }: Shown): Chart {
  const used = Object.keys(METHODS).filter((name) => largest.some(({ method }) => method === name));
  return {
    kind: 'chart',
    title: 'The largest charges',
    legend: used.map((name) => METHODS[name]),
    draw: (Plot) => ({
      ...namesAxis(largest.map(({ id }) => id)),
      x: { label: amounts.titled('Charge'), tickFormat: amounts.tick, grid: true, nice: true, ticks: 6 },
      marks: [
        Plot.barX(largest, {
          x: 'ss',
          y: (_, row) => row,
          fill: ({ method }) => METHODS[method].colour,
          insetTop: 2,
          insetBottom: 2,
        }),
      ],
    }),
  };
}

function groupsTable({ capital, amounts }: Shown): Block[] {
  if (capital.charges.every(({ group }) => group === 'other')) return [];
  const rows = [
    ['Idiosyncratic credit spread, uncorrelated', capital.idiosyncraticCredit],
    ['Idiosyncratic equity, uncorrelated', capital.idiosyncraticEquity],
    ['All others, with a correlation of 0.36', capital.other],
    ['Capital', capital.total],
  ];
  const columns = [{ heading: 'Group' }, { heading: 'Aggregated charges', format: amounts.bare }];
  return [{ kind: 'table', title: amounts.titled('Aggregation'), table: { columns, rows, totals: [3] } }];
}

export function shocksSection({ capital, largest, factors }: Shown): Section | undefined {
  const shocks = largest.flatMap((charge) => charge.shocks).slice(0, MOST_ROWS);
  if (shocks.length === 0) return undefined;
  const count = capital.charges.reduce((sum, charge) => sum + charge.shocks.length, 0);
  const levels = new Map(factors.map(({ id, level }) => [id, level]));
  const methodOf = ({ method, fallback }: NmrfShocks): string =>
    fallback ? FALLBACKS[fallback] : METHODS[method].label;
  const numbers = ['Down', 'Up', 'Worst', 'Low', 'Today', 'High'].map((heading) => ({ heading, format: figure }));
  const table: Block = {
    kind: 'table',
    title: 'Calibrated shocks',
    caption: `Low and high are the factor’s values after the two shocks. ${leftOut(shocks.length, count, 'factor', 'factors.csv')}`,
    table: {
      columns: [
        { heading: 'Factor' },
        { heading: 'Returns', format: whole },
        { heading: 'From' },
        { heading: 'Type' },
        ...numbers,
      ],
      rows: shocks.map((one) => [
        one.factor,
        one.returns,
        methodOf(one),
        one.shockType,
        one.csDown,
        one.csUp,
        one.extremeShock,
        one.low,
        levels.get(one.factor),
        one.high,
      ]),
    },
  };
  return {
    title: 'Shocks',
    blocks: [
      'The number of ten-day returns in the stress period picks the method: historical from 200, a sigma method from 12, and below that a fallback.',
      table,
    ],
  };
}

export function comparisonSection({ capital, comparison, largest, amounts }: Shown): Section | undefined {
  if (!comparison) return undefined;
  const others = new Map(comparison.charges.map(({ id, ss }) => [id, ss]));
  const row = (name: string, own: number, other = 0) => [name, own, other, own > 0 ? other / own - 1 : undefined];
  const table: Block = {
    kind: 'table',
    title: amounts.titled('Charges under each rule set'),
    caption: leftOut(largest.length, capital.charges.length, 'charge', 'comparison.csv'),
    table: {
      columns: [
        { heading: 'Factor' },
        { heading: capital.ruleSet, format: amounts.bare },
        { heading: comparison.ruleSet, format: amounts.bare },
        { heading: 'Difference', format: percent(1) },
      ],
      rows: [
        ...largest.map(({ id, ss }) => row(id, ss, others.get(id))),
        row('Capital', capital.total, comparison.total),
      ],
      totals: [largest.length],
    },
  };
  return { title: 'The two rule sets', blocks: [table] };
}
