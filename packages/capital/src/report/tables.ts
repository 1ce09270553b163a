import type { CapitalResult, PrimaryScenario } from '@tailgrid/contracts';
import { type DataTable, dataTable } from '@tailgrid/report';

const CASH_FLOWS = [
  'year',
  'deaths',
  'maturities',
  'lapses',
  'liquidation',
  'expenses',
  'tax',
  'shareholders',
  'reserves',
] as const;

/** Those that the run has rows for. */
export function tablesOf(result: CapitalResult): DataTable[] {
  const { factors, ownFunds1, tail, attribution, valuation } = result;
  return [
    dataTable('cash-flows', CASH_FLOWS, valuation?.cashFlows ?? []),
    dataTable('attribution', ['factor', 'standAlone', 'contribution'], attribution?.factors ?? []),
    {
      name: 'tail-scenarios',
      columns: ['rank', 'primary', 'ownFunds', 'loss', ...factors].map((heading) => ({ heading })),
      rows: tail.map((one, i) => [i + 1, one.primary, one.ownFunds, lossIn(one, result), ...one.factors]),
    },
    {
      name: 'own-funds',
      columns: [{ heading: 'primary' }, { heading: 'ownFunds' }],
      rows: ownFunds1.map((ownFunds, primary) => [primary, ownFunds]),
    },
  ].filter(({ rows }) => rows.length > 0);
}

/** Today's own funds less the scenario's, discounted: at the quantile, it is the SCR. */
export function lossIn({ ownFunds }: PrimaryScenario, { ownFunds0, discountFactor }: CapitalResult): number {
  return ownFunds0 - discountFactor * ownFunds;
}
