import type { FundValuation, YearlyCashFlows } from '@tailgrid/contracts';
import { type Cell, type DataTable, dataTable } from '@tailgrid/report';
import { CASH_FLOWS } from '../valuation/measures.ts';
import type { ShownValuation } from './shown-valuation.ts';

export function balanceSheetTable({ valuation, ownFunds0 }: ShownValuation): DataTable {
  return dataTable(
    'balance-sheet',
    ['side', 'item', 'amount'],
    valuation ? balanceSheetRows(valuation, ownFunds0) : [],
  );
}

export function cashFlowTable(name: string, years: readonly YearlyCashFlows[] = []): DataTable {
  return dataTable(name, ['year', ...CASH_FLOWS], years);
}

export function martingaleTable({ checks }: ShownValuation): DataTable {
  const columns = ['asset', 'year', 'mean', 'standardError', 'tolerance', 'verdict'] as const;
  return dataTable('martingales', columns, checks?.martingales ?? []);
}

/** Each side sums to the assets. */
function balanceSheetRows(valuation: FundValuation, ownFunds: number): Record<string, Cell>[] {
  const { bonds, equity, property, cash, bestEstimate, tax, leakage } = valuation;
  const sides = { assets: { bonds, equity, property, cash }, liabilities: { bestEstimate, tax, ownFunds, leakage } };
  return Object.entries(sides).flatMap(([side, amounts]) =>
    Object.entries(amounts).map(([item, amount]) => ({ side, item, amount })),
  );
}
