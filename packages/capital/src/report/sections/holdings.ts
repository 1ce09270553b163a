import type { CapitalResult, PortfolioHolding } from '@tailgrid/contracts';
import { mean, sum } from '@tailgrid/numerics';
import { counted, type DataTable, dataTable, fixed, percent, type Section, significant } from '@tailgrid/report';
import { pricerOf } from '../../proxy/portfolio.ts';
import { factorLabel, type ShownResult } from '../shown-result.ts';

const inDeviations = (strike: number): string => `${fixed(0)(strike)} sd`;

const INSTRUMENTS: Readonly<Record<string, { label: string; strike?: (strike: number) => string }>> = {
  cash: { label: 'Cash' },
  zeroCoupon: { label: 'Zero-coupon bond' },
  caplet: { label: 'Caplet', strike: percent(1) },
  floorlet: { label: 'Floorlet', strike: percent(1) },
  index: { label: 'Index' },
  call: { label: 'Call', strike: percent(0) },
  put: { label: 'Put', strike: percent(0) },
  factor: { label: 'Factor' },
  factorCall: { label: 'Call on factors', strike: inDeviations },
  factorPut: { label: 'Put on factors', strike: inDeviations },
};

interface ValuedHolding extends Omit<PortfolioHolding, 'weights'> {
  /** At one year: when no factor moves, and on average over the tail, where the result lists it. */
  readonly centralValue: number;
  readonly tailValue?: number;
}

export function holdingsOf({ proxy, factors, tail }: CapitalResult): ValuedHolding[] | undefined {
  const portfolio = proxy?.portfolio;
  return portfolio?.holdings.map((holding) => {
    const { instrument, underlying, term, strike, quantity } = holding;
    const price = pricerOf(holding, portfolio.market);
    const centralValue = quantity * price(factors.map(() => 0));
    const tailValue = tail.length > 0 ? quantity * mean(tail.map((scenario) => price(scenario.factors))) : undefined;
    return { instrument, underlying, term, strike, quantity, centralValue, tailValue };
  });
}

export function holdingsTable(result: ShownResult): DataTable {
  const columns = ['instrument', 'underlying', 'term', 'strike', 'quantity', 'centralValue', 'tailValue'] as const;
  return dataTable('holdings', columns, holdingsOf(result) ?? []);
}

export function holdingsSection(result: ShownResult): Section | undefined {
  const holdings = holdingsOf(result);
  if (!holdings) return undefined;
  const { amounts, tail } = result;
  const total = (value: 'centralValue' | 'tailValue'): number => sum(holdings.map((holding) => holding[value] ?? 0));
  const rows = holdings.map(({ instrument, underlying, term, strike = 0, quantity, centralValue, tailValue }) => [
    INSTRUMENTS[instrument].label,
    underlying && factorLabel(underlying),
    term,
    INSTRUMENTS[instrument].strike?.(strike),
    quantity,
    centralValue,
    tailValue,
  ]);
  const blanks = new Array(4).fill(undefined);
  return {
    title: 'The replicating portfolio',
    blocks: [
      `The proxy is a portfolio of ${counted(holdings.length, 'holding')}, worth about as much as own funds in one year. Many portfolios would fit as well, so read it as a whole: it is not a hedge. A negative holding is sold.`,
      {
        kind: 'table',
        title: amounts.titled('Holdings, and their value in one year'),
        caption:
          'Terms are in years from the end of the first. A strike is a rate, a share of today’s index, or a factor’s move in standard deviations.',
        table: {
          columns: [
            { heading: 'Instrument' },
            { heading: 'On' },
            { heading: 'Term', format: significant(3) },
            { heading: 'Strike' },
            { heading: 'Nominal', format: amounts.bare },
            { heading: 'If nothing moves', format: amounts.bare },
            { heading: 'In the tail', format: amounts.bare },
          ],
          rows: [
            ...rows,
            ['Total', ...blanks, total('centralValue'), tail.length > 0 ? total('tailValue') : undefined],
          ],
          totals: [rows.length],
        },
      },
    ],
  };
}
