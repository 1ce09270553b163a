import type { CompressionResult } from '@tailgrid/contracts';
import {
  type Amounts,
  type Block,
  counted,
  type DataTable,
  dataTable,
  type Fact,
  type Format,
  percent,
  type Section,
  whole,
} from '@tailgrid/report';
import type { CapitalRequest } from '../../request.ts';
import type { ShownResult } from '../shown-result.ts';

const STRESS_LABELS: Record<string, string> = {
  none: 'None',
  ratesUp: 'Rates up 2 points',
  ratesDown: 'Rates down 2 points',
  crash: 'A crash',
  mortalityUp: 'Mortality up 15%',
  mortalityDown: 'Mortality down 20%',
  lapsesUp: 'Lapses up 50%',
  lapsesDown: 'Lapses down 50%',
  expensesUp: 'Expenses up 10%',
  crashAndRatesUp: 'A crash, rates up 1 point, lapses up 25%',
  crashAndRatesDown: 'A crash, rates down 1 point, lapses down 25%',
};

const share: Format = percent(2);

export function compressionFigures({ compression }: ShownResult): object | undefined {
  if (!compression) return undefined;
  const { distinctPoints, representatives, error, relativeError, projections, stresses } = compression;
  return { distinctPoints, points: representatives.length, error, relativeError, projections, stresses };
}

export function compressionFacts({ compression }: ShownResult, amount: Format): Fact[] {
  if (!compression) return [];
  const { distinctPoints, representatives, error, relativeError } = compression;
  const points = `${whole(distinctPoints)} model points to ${whole(representatives.length)}`;
  return [
    {
      label: 'Compression',
      value: `${points}; own funds under stress are out by up to ${amount(error)} (${share(relativeError)} of the largest move)`,
    },
  ];
}

export function compressionSection({ compression, scr, amounts }: ShownResult): Section | undefined {
  if (!compression) return undefined;
  const { distinctPoints, representatives, error, relativeError } = compression;
  const ofScr = scr > 0 ? `, and ${share(error / scr)} of the SCR` : '';
  return {
    title: 'The error of compression',
    blocks: [
      `The figures in this report are those of ${counted(representatives.length, 'model point')}, chosen to stand for the book’s ${whole(distinctPoints)}. Both were then valued under the stresses below, on the same scenarios. Their own funds differ by at most ${amounts.spoken(error)}: ${share(relativeError)} of the largest move that a stress causes${ofScr}. The interval on the SCR leaves this error out.`,
      stressTable(compression, amounts),
    ],
  };
}

function stressTable({ stresses }: CompressionResult, amounts: Amounts): Block {
  return {
    kind: 'table',
    title: amounts.titled('Own funds under stress'),
    caption:
      'In a crash, equity falls by 40% and property by 25%, and spreads are 2.5 times as wide. These valuations have few scenarios: enough for the error, but not for own funds themselves.',
    table: {
      columns: [
        { heading: 'Stress' },
        ...['Whole book', 'Compressed', 'Error', 'Its standard error'].map((heading) => ({
          heading,
          format: amounts.bare,
        })),
      ],
      rows: stresses.map(({ name, ownFunds, error, standardError }) => [
        STRESS_LABELS[name] ?? name,
        ownFunds,
        ownFunds + error,
        error,
        standardError,
      ]),
    },
  };
}

export function compressionTables({ compression }: ShownResult, { model }: CapitalRequest): DataTable[] {
  if (!compression) return [];
  const points = compression.representatives.map((one) => ({ ...model.savings?.modelPoints[one.modelPoint], ...one }));
  const terms = ['age', 'seniority', 'guaranteedRate', 'profitSharingRate', 'fee', 'term', 'guaranteeTerm'] as const;
  return [
    dataTable('compression', ['name', 'ownFunds', 'error', 'standardError'], compression.stresses),
    dataTable('representative-points', ['modelPoint', 'count', 'reserve', 'unitCost', ...terms], points),
  ];
}
