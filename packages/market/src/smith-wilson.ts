import type { Curve } from '@tailgrid/contracts';
import { exp, expm1, log, log1p } from '@tailgrid/numerics';

/**
 * A Smith-Wilson curve, in the form that EIOPA publishes: P(t) = exp(-w t) (1 + sum of H(t, date) weight), where w is the
 * ultimate forward intensity. See its technical documentation of the risk-free rates, on extrapolation.
 */
export interface SmithWilson {
  /** With annual compounding. */
  readonly ultimateForwardRate: number;
  /** The speed of convergence. */
  readonly alpha: number;
  /** In years. */
  readonly dates: readonly number[];
  /** EIOPA's vector Qb: one for each date. */
  readonly weights: readonly number[];
}

/** Wilson's function without its discounting, which EIOPA calls its heart, H. */
export function wilsonHeart(alpha: number, t: number, u: number): number {
  return alpha * Math.min(t, u) - dampedSinh(alpha, Math.max(t, u), Math.min(t, u));
}

/** exp(-alpha later) sinh(alpha earlier), in a form that neither overflows nor cancels. */
function dampedSinh(alpha: number, later: number, earlier: number): number {
  return (-exp(-alpha * (later - earlier)) * expm1(-2 * alpha * earlier)) / 2;
}

/** The discount factor over that of the ultimate forward rate. */
function relativePrice({ alpha, dates, weights }: SmithWilson, years: number): number {
  return dates.reduce((sum, date, i) => sum + wilsonHeart(alpha, years, date) * weights[i], 1);
}

export function smithWilsonDiscountFactor(curve: SmithWilson, years: number): number {
  return exp(-log1p(curve.ultimateForwardRate) * years) * relativePrice(curve, years);
}

/** How far the forward intensity is from its limit, at a time after the last date. Infinite if the price is not positive. */
export function convergenceGap(curve: SmithWilson, years: number): number {
  const { alpha, dates, weights } = curve;
  const slope = dates.reduce((sum, date, i) => sum + alpha * dampedSinh(alpha, years, date) * weights[i], 0);
  const price = relativePrice(curve, years);
  return price > 0 ? Math.abs(slope / price) : Infinity;
}

/** A rate is NaN where the method gives a price that is not positive, as it can on steep data. */
export function smithWilsonRates(curve: SmithWilson, maturities: number[]): Curve {
  const rateAt = (years: number): number => {
    const price = smithWilsonDiscountFactor(curve, years);
    return price > 0 ? expm1(-log(price) / years) : Number.NaN;
  };
  return { maturities, rates: maturities.map(rateAt) };
}
