import { assetsOf } from '@tailgrid/alm';
import {
  balanceSheetSection,
  balanceSheetTable,
  cashFlowSection,
  cashFlowTable,
  checkFigures,
  checksSection,
  martingaleTable,
} from '@tailgrid/alm/report';
import type { ValuationResult } from '@tailgrid/contracts';
import {
  assetFigures,
  assetSections,
  assetTables,
  calibrationSection,
  calibrationTables,
  correlationSection,
  rateFigures,
  titleOf,
} from '@tailgrid/market/report';
import { counted, type DataTable, dataTable, type Presentation } from '@tailgrid/report';
import { fundOf, type ValuationRequest } from '../request.ts';
import { type CurveFit, curveFitOf, curveFitSection } from './curve-fit.ts';
import { guaranteesSection } from './guarantees.ts';
import { headlinesOf, openingOf, summaryOf } from './overview.ts';
import { settingsOf, wholeRequestOf } from './settings.ts';
import { type ShownResult, shown } from './shown-result.ts';

export function presentValuation(request: ValuationRequest, valuation: ValuationResult): Presentation {
  const result = shown(request, valuation);
  const curveFit = curveFitOf(result, fundOf(request).curve);
  const { rates: rateFit, assets: assetFit } = valuation.fit ?? {};
  const scenarios = request.scenarios.tables
    ? 'scenario tables'
    : `${rateFit ? titleOf(rateFit) : 'Hull-White'} scenarios`;
  return {
    title: 'Market-consistent valuation',
    figures: { ...figuresOf(result), ...(rateFit && rateFigures(rateFit)), ...(assetFit && assetFigures(assetFit)) },
    settings: settingsOf(request),
    request: wholeRequestOf(request),
    summary: () => summaryOf(result, scenarios),
    tables: () => [
      ...tablesOf(result, curveFit),
      ...(rateFit ? calibrationTables(rateFit) : []),
      ...(assetFit ? assetTables(assetFit) : []),
    ],
    report: () => ({
      subtitle: `Savings model · ${scenarios} · ${counted(result.paths, 'path')}`,
      headlines: headlinesOf(result),
      opening: openingOf(result),
      sections: [
        balanceSheetSection(result),
        guaranteesSection(result),
        cashFlowSection(result),
        rateFit && calibrationSection(rateFit),
        ...(assetFit ? [...assetSections(assetFit), ...correlationSection(assetFit)] : []),
        curveFitSection(curveFit),
        checksSection(result),
      ].filter((section) => section !== undefined),
    }),
  };
}

/** The fields of result.json, named one by one since each is a promise. */
function figuresOf({ valuation, ownFunds0, standardErrors, certaintyEquivalent, paths, checks }: ShownResult): object {
  const { bestEstimate, valueInForce, costOfOptions, tax, netAssets, leakage, bonds, equity, property, cash } =
    valuation;
  const { cashFlows: _, ...certain } = certaintyEquivalent;
  return {
    bestEstimate,
    valueInForce,
    costOfOptions,
    ownFunds: ownFunds0,
    netAssets,
    tax,
    leakage,
    standardErrors,
    certaintyEquivalent: certain,
    assets: { total: assetsOf(valuation), bonds, equity, property, cash },
    projections: paths + 1,
    checks: checkFigures(checks),
  };
}

function tablesOf(result: ShownResult, curveFit: readonly CurveFit[]): DataTable[] {
  const { bestEstimate, tax, ownFunds } = result.sample;
  const paths = ownFunds.map((value, path) => ({
    path,
    bestEstimate: bestEstimate[path],
    tax: tax[path],
    ownFunds: value,
  }));
  return [
    balanceSheetTable(result),
    cashFlowTable('cash-flows', result.valuation.cashFlows),
    cashFlowTable('certainty-equivalent', result.certaintyEquivalent.cashFlows),
    martingaleTable(result),
    dataTable('curve-fit', ['year', 'curveRate', 'scenarioRate', 'standardError'], curveFit),
    dataTable('paths', ['path', 'bestEstimate', 'tax', 'ownFunds'], paths),
  ];
}
