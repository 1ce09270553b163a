import type { ExposurePass, ExposureProfile } from '@tailgrid/contracts';
import { addMonths, dateOf, dateText } from '@tailgrid/market/dates';
import { exp, sum } from '@tailgrid/numerics';
import type { Position } from '../book/book.ts';
import type { Today } from '../book/today.ts';
import { Layout } from '../pricing/layout.ts';
import { Simulation } from '../pricing/simulation.ts';
import { runOf, type Space, setupOf } from '../rounds/workspace.ts';
import type { AddOnTrade } from './add-on.ts';

/** Basel's effective maturity under the internal model method (CRE53.20), before its floor and its cap. */
export function effectiveMaturityOf({ points, maturity }: ExposureProfile, today: Today): number {
  const areaUnder = (value: (point: (typeof points)[number]) => number, from: number, to: number): number => {
    const clamped = (i: number): number => Math.min(Math.max(points[i].time, from), to);
    const strips = points
      .slice(1)
      .map((point, i) => value(point) * (clamped(i + 1) - clamped(i)) * exp(today.base.logDiscount(point.time)));
    return sum(strips);
  };
  const firstYear = areaUnder(({ effectiveEe }) => effectiveEe, 0, 1);
  return maturity <= 1 || firstYear === 0 ? 1 : 1 + areaUnder(({ ee }) => ee, 1, Infinity) / firstYear;
}

function classAndNotionalOf({ trade }: Position, today: Today): Pick<AddOnTrade, 'assetClass' | 'notional'> {
  const { notional = 0, foreignNotional = 0, quantity = 1, underlying, secondUnderlying, weight = 0.5 } = trade;
  const spotOf = (name = today.base.name): number => today.asset('underlying', name).spot;
  if (trade.type === 'tranche') return { assetClass: 'credit', notional };
  if (trade.foreignCurrency) return { assetClass: 'fx', notional: foreignNotional * spotOf(trade.foreignCurrency) };
  if (underlying === undefined) return { assetClass: 'rates', notional: notional * spotOf(trade.currency) };
  const spot = secondUnderlying
    ? weight * spotOf(underlying) + (1 - weight) * spotOf(secondUnderlying)
    : spotOf(underlying);
  const hasEquity = [underlying, secondUnderlying ?? underlying].some(
    (name) => today.asset('underlying', name).kind === 'equity',
  );
  return { assetClass: hasEquity ? 'equity' : 'fx', notional: quantity * spot };
}

/** A trade that ends on an anniversary of today has whole years left, however many leap days fall in them. */
function residualMaturityOf(end: number, asOf: string | undefined, { clock }: Today): number {
  if (asOf === undefined) return end;
  const years = Math.floor(end);
  const anniversary = dateText(addMonths(dateOf(asOf), 12 * years));
  return (clock.dateAt(end) as string) <= anniversary ? years : end;
}

/** Today's trades as the add-on method sees them, by netting set. */
export function addOnTradesOf(pass: ExposurePass | undefined, workspace: Space): AddOnTrade[][] {
  const { nettingSets, today } = workspace.once(setupOf).book;
  const units = nettingSets.map(({ positions }) =>
    positions.filter(({ end }) => end > 0).map((position) => ({ positions: [position], times: [0] })),
  );
  const simulation = new Simulation(new Layout(runOf(workspace, pass), units.flat()), workspace.backend);
  let trades: AddOnTrade[][] = [];
  simulation.forEachBlock({ first: 0, end: 1 }, () => {
    trades = units.map((own) =>
      own.map((unit) => ({
        ...classAndNotionalOf(unit.positions[0], today),
        value: simulation.exposuresOf([unit], 0).value[0],
        residualMaturity: residualMaturityOf(unit.positions[0].end, workspace.request.market.asOf, today),
      })),
    );
  });
  return trades;
}
