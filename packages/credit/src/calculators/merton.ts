import { exp, log, normalCdf } from '@tailgrid/numerics';

export interface Firm {
  readonly assets: number;
  /** Due at the horizon. */
  readonly debt: number;
  /** Continuously compounded. */
  readonly rate: number;
  /** Of the assets. */
  readonly volatility: number;
  /** In years. */
  readonly horizon: number;
  /** Of the assets in the real world. Absent: the PD is risk-neutral. */
  readonly drift?: number;
}

/** Equity is a call on the assets (Merton 1974). The firm can default at the horizon only. */
export function merton(firm: Firm): { equity: number; distanceToDefault: number; pd: number } {
  const { assets, debt, rate, volatility, horizon, drift = rate } = firm;
  const deviation = volatility * Math.sqrt(horizon);
  const distanceAt = (growth: number): number => (log(assets / debt) + growth * horizon) / deviation - deviation / 2;
  const d2 = distanceAt(rate);
  return {
    equity: assets * normalCdf(d2 + deviation) - debt * exp(-rate * horizon) * normalCdf(d2),
    distanceToDefault: distanceAt(drift),
    pd: normalCdf(-distanceAt(drift)),
  };
}
