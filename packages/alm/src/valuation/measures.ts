import type { FundValuation, MartingaleCheck } from '@tailgrid/contracts';
import type { Vec } from '@tailgrid/kernel';
import { type Moments, standardError, sum } from '@tailgrid/numerics';
import { namedRows } from '../measurements.ts';
import type { Opening } from '../opening.ts';
import type { Measurement } from '../projector.ts';

const PRESENT_VALUES = ['ownFunds', 'bestEstimate', 'tax', 'outgo'] as const;
export const CASH_FLOWS = [
  'deaths',
  'maturities',
  'lapses',
  'liquidation',
  'expenses',
  'tax',
  'shareholders',
  'reserves',
] as const;
const MARTINGALES = ['deflator', 'bond', 'equity', 'property'] as const;

export type PresentValues<Amount = number> = Record<(typeof PRESENT_VALUES)[number], Amount>;

/** `at` gives the figure for a measure of `valuationToday`, by its position. */
export function presentValuesOf<Amount>(at: (measure: number) => Amount): PresentValues<Amount> {
  return namedRows(PRESENT_VALUES, Array.from(PRESENT_VALUES.keys(), at))[0];
}

const firstMartingaleCell = (horizon: number): number => PRESENT_VALUES.length + horizon * CASH_FLOWS.length;

export function valuationMeasures({ model: { horizon } }: Opening): number {
  return firstMartingaleCell(horizon) + horizon * MARTINGALES.length;
}

/** Present values, own funds first; then each year's cash flows; then each year's deflated prices. */
export const valuationToday: Measurement = (kernel, opening) => {
  const { model, discountFactors } = opening;
  const { marketTerm } = model.crediting;
  const output = kernel.output(valuationMeasures(opening));
  const prices = kernel.constants(discountFactors);
  const [equityIndex, propertyIndex] = [kernel.variable(1), kernel.variable(1)];
  return {
    output,
    record(year, accounts, market) {
      const { deflator, deaths, maturities, lapses, liquidation, expenses, tax, shareholders } = accounts;
      const bestEstimate = deaths.add(maturities).add(lapses).add(liquidation).add(expenses);
      const flows = { ownFunds: shareholders, bestEstimate, tax, outgo: bestEstimate.add(tax).add(shareholders) };
      for (const [i, name] of PRESENT_VALUES.entries()) output.set(i, output.at(i).add(flows[name].mul(deflator)));

      for (const [i, line] of CASH_FLOWS.entries())
        output.set(year.times(CASH_FLOWS.length).plus(PRESENT_VALUES.length + i), accounts[line]);

      equityIndex.set(equityIndex.get().mul(market.equityReturn));
      propertyIndex.set(propertyIndex.get().mul(market.propertyReturn));
      const growth: Record<(typeof MARTINGALES)[number], Vec> = {
        deflator: prices.at(year.plus(1)).reciprocal(),
        bond: market.zeroCoupon(marketTerm).div(prices.at(year.plus(1 + marketTerm))),
        equity: equityIndex.get(),
        property: propertyIndex.get(),
      };
      for (const [i, asset] of MARTINGALES.entries()) {
        output.set(
          year.times(MARTINGALES.length).plus(firstMartingaleCell(model.horizon) + i),
          growth[asset].mul(deflator),
        );
      }
    },
  };
};

/** `moments` are those of `valuationToday` over independent draws. */
export function describeValuation(
  opening: Opening,
  moments: Moments,
  ownFundsWithoutVolatility: number,
): FundValuation {
  const { model, marketValues, shareCapital } = opening;
  const { means } = moments;
  const first = firstMartingaleCell(model.horizon);
  const { ownFunds, bestEstimate, tax, outgo } = presentValuesOf((measure) => means[measure]);
  const errors = presentValuesOf((measure) => standardError(moments, measure));
  const netAssets = shareCapital + model.capitalisationReserve;
  return {
    ...marketValues,
    draws: moments.count,
    ownFundsStandardError: errors.ownFunds,
    bestEstimate,
    tax,
    netAssets,
    valueInForce: ownFunds - netAssets,
    costOfOptions: ownFundsWithoutVolatility - ownFunds,
    leakage: sum(Object.values(marketValues)) - outgo,
    leakageStandardError: errors.outgo,
    cashFlows: namedRows(CASH_FLOWS, means.slice(PRESENT_VALUES.length, first)).map((flows, i) => ({
      year: i + 1,
      ...flows,
    })),
    martingales: means.slice(first).map(
      (mean, i): MartingaleCheck => ({
        asset: MARTINGALES[i % MARTINGALES.length],
        year: Math.floor(i / MARTINGALES.length) + 1,
        mean,
        standardError: standardError(moments, first + i),
      }),
    ),
  };
}
