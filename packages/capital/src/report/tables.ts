import { balanceSheetTable, cashFlowTable, martingaleTable } from '@tailgrid/alm/report';
import type { Attribution, FactorCapital } from '@tailgrid/contracts';
import { type DataTable, dataTable } from '@tailgrid/report';
import { holdingsTable } from './sections/holdings.ts';
import { levelsTable } from './sections/levels.ts';
import { modulesTable } from './sections/modules.ts';
import { splittingTables } from './sections/particles.ts';
import { quantileZoneTable } from './sections/screening.ts';
import { steeringTable } from './sections/steering.ts';
import { validationTable } from './sections/validation.ts';
import { lossAt, type ShownResult } from './shown-result.ts';

export function tablesOf(result: ShownResult): DataTable[] {
  const { factors, ownFunds1, tail, attribution, valuation } = result;
  return [
    balanceSheetTable(result),
    modulesTable(result),
    holdingsTable(result),
    cashFlowTable('cash-flows', valuation?.cashFlows),
    martingaleTable(result),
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

/** Each column sums to the SCR. */
function attributionRows({ factors, expectedLoss, diversification, interaction }: Attribution): FactorCapital[] {
  return [
    ...factors,
    { factor: 'expectedLoss', standAlone: expectedLoss, contribution: expectedLoss },
    { factor: 'diversification', standAlone: -diversification, contribution: 0 },
    { factor: 'interaction', standAlone: 0, contribution: interaction },
  ];
}
