import type { ExposurePoint, ExposureProfile } from '@tailgrid/contracts';
import { type Cell, type DataTable, dataTable } from '@tailgrid/report';
import { cashFlowsOf, givenAmountsOf } from '../book/statements.ts';
import type { Shown } from './shown.ts';

type Row = Readonly<Record<string, Cell>>;

/** With the columns that some row fills, in the order of `headings`. */
function tableOf(name: string, headings: string, rows: readonly object[]): DataTable {
  const filled = headings.split(' ').filter((key) => (rows as Row[]).some((row) => row[key] !== undefined));
  return dataTable(name, filled, rows as Row[]);
}

function pointRow({ scope, id }: ExposureProfile, { tail, closedForm, ...point }: ExposurePoint): { time: number } {
  const { low: pfeLow, high: pfeHigh, bound: pfeBound, path: pfePath, ...estimates } = tail ?? {};
  return { ...{ scope, id, pfeLow, pfeHigh, pfeBound, pfePath }, ...point, ...estimates };
}

export function tablesOf({ request, result, book }: Shown): DataTable[] {
  const dated = <Timed extends { time: number }>(rows: readonly Timed[]): Timed[] =>
    rows.map((row) => ({ ...row, date: book.today.clock.dateAt(row.time) }));
  const eachPoint = (rowsOf: (profile: ExposureProfile, point: ExposurePoint) => { time: number }[]): object[] =>
    dated(result.profiles.flatMap((profile) => profile.points.flatMap((point) => rowsOf(profile, point))));
  const scenarios = eachPoint(({ scope, id, factors }, { time, tail, factorValues }) =>
    factorValues.map((value, i) => ({ scope, id, time, path: tail?.path, factor: factors[i], value })),
  );
  const closedForms = eachPoint(({ scope, id }, { time, closedForm }) =>
    scope === 'trade' && closedForm ? [{ id, time, ...closedForm }] : [],
  );
  const sigmas = result.volatilities.flatMap(({ currency, sigmas }) => sigmas.map((piece) => ({ currency, ...piece })));
  return [
    tableOf(
      'profiles',
      'scope id time date ee discountedEe pfe es pfeLow pfeHigh pfeBound pfePath empirical harrellDavis harrellDavisShifted ene discountedEne effectiveEe meanValue meanOfPositives eeError discountedEeError eneError discountedEneError esError',
      eachPoint((profile, point) => [pointRow(profile, point)]),
    ),
    tableOf(
      'measures',
      'scope id maturity markToMarket currentExposure peakPfe peakPfeTime peakEs averageCurrentRisk epe effectiveEpe ead',
      result.profiles,
    ),
    tableOf('pfe-scenarios', 'scope id time date path factor value', scenarios),
    tableOf('closed-forms', 'id time date ee discountedEe pfe es ene discountedEne', closedForms),
    tableOf('limits', 'group measure from until limit before after headroom status', result.limits),
    tableOf('pre-trade', 'group decision reason peakPfeBefore peakPfeAfter', result.decisions),
    tableOf(
      'cva',
      'scope id cva cvaError dva dvaError adjustedValue cvaFirstToDefault dvaFirstToDefault incrementalCva incrementalCvaError wrongWayCva',
      result.adjustments,
    ),
    tableOf(
      'wrong-way',
      'nettingSet time date eeGivenDefault discountedEeGivenDefault pfeGivenDefault effectivePaths',
      dated(result.wrongWay),
    ),
    tableOf(
      'cash-flows',
      'trade leg time date asset amount presentValue',
      request.perTrade ? dated(cashFlowsOf(book)) : [],
    ),
    tableOf('given-amounts', 'counterparty kind time date amount', dated(givenAmountsOf(request, book))),
    tableOf(
      'convergence',
      'paths estimator mean standardDeviation meanIntervalWidth',
      result.convergence?.spreads ?? [],
    ),
    tableOf('volatilities', 'currency until sigma', sigmas),
  ];
}
