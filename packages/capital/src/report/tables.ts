import type { Attribution, CapitalResult, FactorCapital, FundValuation } from '@tailgrid/contracts';
import { type DataTable, dataTable } from '@tailgrid/report';
import { checksOf } from './checks.ts';
import { lossAt } from './shown-result.ts';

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
    ...(valuation ? fundTables(valuation, result.ownFunds0) : []),
    dataTable('attribution', ['factor', 'standAlone', 'contribution'], attribution ? attributionRows(attribution) : []),
    {
      name: 'tail-scenarios',
      columns: ['rank', 'primary', 'ownFunds', 'loss', ...factors].map((heading) => ({ heading })),
      rows: tail.map((one, i) => [i + 1, one.primary, one.ownFunds, lossAt(one.ownFunds, result), ...one.factors]),
    },
    {
      name: 'own-funds',
      columns: [{ heading: 'primary' }, { heading: 'ownFunds' }],
      rows: ownFunds1.map((ownFunds, primary) => [primary, ownFunds]),
    },
  ].filter(({ rows }) => rows.length > 0);
}

/** Each side sums to the assets. */
function fundTables(valuation: FundValuation, ownFunds: number): DataTable[] {
  const { bonds, equity, property, cash, bestEstimate, tax, leakage } = valuation;
  const sides = { assets: { bonds, equity, property, cash }, liabilities: { bestEstimate, tax, ownFunds, leakage } };
  const items = Object.entries(sides).flatMap(([side, amounts]) =>
    Object.entries(amounts).map(([item, amount]) => ({ side, item, amount })),
  );
  return [
    dataTable('balance-sheet', ['side', 'item', 'amount'], items),
    dataTable('cash-flows', CASH_FLOWS, valuation.cashFlows),
    dataTable(
      'martingales',
      ['asset', 'year', 'mean', 'standardError', 'tolerance', 'verdict'],
      checksOf(valuation).martingales,
    ),
  ];
}

/** Each column sums to the SCR. */
function attributionRows({ factors, expectedLoss, diversification, interaction }: Attribution): FactorCapital[] {
  return [
    ...factors,
    { factor: 'expectedLoss', standAlone: expectedLoss, contribution: expectedLoss },
    { factor: 'diversification', standAlone: -diversification, contribution: 0 },
    { factor: 'interaction', standAlone: 0, contribution: interaction },
  ];
}
