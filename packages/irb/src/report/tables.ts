import type { IrbCalculations, IrbDerivatives, IrbLosses, IrbTaylor } from '@tailgrid/contracts';
import { type DataTable, dataTable } from '@tailgrid/report';
import { FIGURES } from '../attribution/movements.ts';
import { TERMS } from '../expansion.ts';
import { DERIVATIVE_COLUMNS, derivativeCells } from '../taylor-rows.ts';
import { lossFigures, sharesByTerm } from './figures.ts';
import type { Shown } from './shown.ts';

export function binsOf({ histogram, histogramTop }: IrbLosses): { from: number; to: number; probability: number }[] {
  const edge = (bin: number): number => (bin * histogramTop) / histogram.length;
  return histogram.map((probability, bin) => ({ from: edge(bin), to: edge(bin + 1), probability }));
}

export function tablesOf({ weights, attribution, addOns, losses, taylor, calculations }: Shown): DataTable[] {
  const costs = addOns.flatMap(({ name, total, groups }) => [total, ...groups].map((cost) => ({ name, ...cost })));
  const movements = attribution?.groups.map((movement) => ({ ...movement, group: movement.name }));
  return [
    dataTable('groups', ['group', 'loans', 'ead', 'rwa', 'expectedLoss', 'capital', 'density'], weights?.groups ?? []),
    dataTable('attribution-groups', ['group', ...FIGURES], movements ?? []),
    dataTable(
      'add-ons',
      ['name', 'group', 'loans', 'rwaChange', 'expectedLossChange', 'capitalChange', 'order1', 'order2'],
      costs,
    ),
    ...(losses ? lossTables(losses) : []),
    ...(taylor ? taylorTables(taylor) : []),
    ...(calculations ? calculationTables(calculations) : []),
  ];
}

function lossTables(losses: IrbLosses): DataTable[] {
  const { sectors, stresses } = lossFigures(losses);
  return [
    dataTable('loss-distribution', ['from', 'to', 'probability'], binsOf(losses)),
    dataTable('sectors', ['sector', 'ead', 'expectedLoss', 'es'], sectors.length > 1 ? sectors : []),
    dataTable('stresses', ['factor', 'probability', 'loss'], stresses),
  ];
}

function taylorTables({ shares, errors, curves }: IrbTaylor): DataTable[] {
  const means = shares.map(({ shares: _, ...mean }, i) => ({ ...mean, ...sharesByTerm(shares[i]) }));
  return [
    dataTable('taylor-shares', ['shock', 'points', 'exact', 'order1', 'order2', ...TERMS], means),
    dataTable('taylor-errors', ['pdShock', 'lgdShock', 'maturityShock', 'rmse1', 'mae1', 'rmse2', 'mae2'], errors),
    {
      name: 'curves',
      columns: DERIVATIVE_COLUMNS.map((heading) => ({ heading })),
      rows: curves.map((point) => derivativeCells(point, point.derivatives as IrbDerivatives)),
    },
  ];
}

function calculationTables({ pdScale, workouts, lgdPools, ccfPools, firms, pools }: IrbCalculations): DataTable[] {
  return [
    dataTable('grades', ['grade', 'years', 'obligors', 'defaults', 'longRunAverage', 'pd'], pdScale?.grades ?? []),
    dataTable('workout-lgds', ['id', 'pool', 'observed', 'final'], workouts),
    dataTable('lgd-pools', ['pool', 'workouts', 'observed', 'final'], lgdPools),
    dataTable('ccf-pools', ['pool', 'facilities', 'fullyDrawn', 'realised', 'ccf'], ccfPools),
    dataTable('merton', ['id', 'equity', 'distanceToDefault', 'pd'], firms),
    dataTable('vasicek', ['id', 'quantile', 'cdf', 'defaultCorrelation'], pools),
  ];
}
