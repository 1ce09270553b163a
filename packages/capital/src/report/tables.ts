import type { Attribution, FactorCapital, FundValuation } from '@tailgrid/contracts';
import { type Cell, type DataTable, dataTable } from '@tailgrid/report';
import { holdingsTable } from './sections/holdings.ts';
import { levelsTable } from './sections/levels.ts';
import { modulesTable } from './sections/modules.ts';
import { splittingTables } from './sections/particles.ts';
import { quantileZoneTable } from './sections/screening.ts';
import { steeringTable } from './sections/steering.ts';
import { validationTable } from './sections/validation.ts';
import { lossAt, type ShownResult } from './shown-result.ts';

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

export function tablesOf(result: ShownResult): DataTable[] {
  const { factors, ownFunds1, tail, attribution, valuation, checks } = result;
  return [
    dataTable(
      'balance-sheet',
      ['side', 'item', 'amount'],
      valuation ? balanceSheetRows(valuation, result.ownFunds0) : [],
    ),
    modulesTable(result),
    holdingsTable(result),
    dataTable('cash-flows', CASH_FLOWS, valuation?.cashFlows ?? []),
    dataTable(
      'martingales',
      ['asset', 'year', 'mean', 'standardError', 'tolerance', 'verdict'],
      checks?.martingales ?? [],
    ),
    dataTable('attribution', ['factor', 'standAlone', 'contribution'], attribution ? attributionRows(attribution) : []),
    validationTable(result),
    steeringTable(result),
    quantileZoneTable(result),
    ...splittingTables(result),
    levelsTable(result),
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
  ];
}

/** Each side sums to the assets. */
function balanceSheetRows(valuation: FundValuation, ownFunds: number): Record<string, Cell>[] {
  const { bonds, equity, property, cash, bestEstimate, tax, leakage } = valuation;
  const sides = { assets: { bonds, equity, property, cash }, liabilities: { bestEstimate, tax, ownFunds, leakage } };
  return Object.entries(sides).flatMap(([side, amounts]) =>
    Object.entries(amounts).map(([item, amount]) => ({ side, item, amount })),
  );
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
