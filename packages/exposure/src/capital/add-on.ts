import { sum } from '@tailgrid/numerics';

/** For a residual maturity of up to one year, up to five, and longer (Basel II, annex 4). */
const ADD_ON_RATES = {
  rates: [0, 0.005, 0.015],
  fx: [0.01, 0.05, 0.075],
  equity: [0.06, 0.08, 0.1],
  /** That of a credit derivative whose reference is not qualifying, whatever its maturity. */
  credit: [0.1, 0.1, 0.1],
} as const;

export type AddOnClass = keyof typeof ADD_ON_RATES;

export interface AddOnTrade {
  readonly assetClass: AddOnClass;
  /** Both in the reporting currency. The notional is not negative. */
  readonly value: number;
  readonly notional: number;
  readonly residualMaturity: number;
}

export function addOnRate({ assetClass, residualMaturity }: AddOnTrade): number {
  return ADD_ON_RATES[assetClass][residualMaturity <= 1 ? 0 : residualMaturity <= 5 ? 1 : 2];
}

/** Of one netting set, by Basel II's current exposure method, which SA-CCR has since replaced. */
export function addOnEad(trades: readonly AddOnTrade[]): number {
  const net = Math.max(sum(trades.map(({ value }) => value)), 0);
  const gross = sum(trades.map(({ value }) => Math.max(value, 0)));
  const addOn = sum(trades.map((trade) => trade.notional * addOnRate(trade)));
  return net + addOn * (0.4 + 0.6 * (gross === 0 ? 1 : net / gross));
}

/** Weighted by notional. */
export function averageMaturity(trades: readonly AddOnTrade[]): number {
  const notional = sum(trades.map((trade) => trade.notional));
  return notional === 0 ? 0 : sum(trades.map((trade) => trade.notional * trade.residualMaturity)) / notional;
}
