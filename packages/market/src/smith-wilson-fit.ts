import { InvalidInput } from '@tailgrid/contracts';
import { exp, log1p } from '@tailgrid/numerics';
import { LuDecomposition, Matrix } from 'ml-matrix';
import { convergenceGap, type SmithWilson, smithWilsonDiscountFactor, wilsonHeart } from './smith-wilson.ts';

export interface Instrument {
  readonly price: number;
  readonly payments: readonly { readonly date: number; readonly amount: number }[];
}

const MOST_INSTRUMENTS = 200;
const MOST_DATES = 800;
const REPRICING_TOLERANCE = 1e-8;
const CONVERGENCE_TOLERANCE = 1e-4;
/** Alpha is sought in millionths, as EIOPA publishes it. */
const ALPHA = { least: 50_000, most: 1_000_000, step: 25_000, unit: 1_000_000 };

/** `rate` has annual compounding. */
export function zeroCoupon(maturity: number, rate: number): Instrument {
  return { price: exp(-maturity * log1p(rate)), payments: [{ date: maturity, amount: 1 }] };
}

/** The fixed leg with its notional, worth 1. Dates run back from the maturity, so that only the first period is short. */
export function parSwap(maturity: number, rate: number, paymentsPerYear: number): Instrument {
  const length = Math.max(1, Math.ceil(maturity * paymentsPerYear - 1e-6));
  const payments = Array.from({ length }, (_, before) => {
    // Rounded, so that two swaps share the dates that they should.
    const date = Math.round((maturity - before / paymentsPerYear) * 1e12) / 1e12;
    return { date, amount: rate * Math.min(date, 1 / paymentsPerYear) + (before === 0 ? 1 : 0) };
  });
  return { price: 1, payments };
}

/** The curve that reprices every instrument. */
export function fitSmithWilson(
  instruments: readonly Instrument[],
  ultimateForwardRate: number,
  alpha: number,
): SmithWilson {
  const dates = [...new Set(instruments.flatMap(({ payments }) => payments.map(({ date }) => date)))].sort(
    (a, b) => a - b,
  );
  if (instruments.length > MOST_INSTRUMENTS || dates.length > MOST_DATES) {
    const limits = `the limits are ${MOST_INSTRUMENTS} and ${MOST_DATES}`;
    throw new InvalidInput(`has ${instruments.length} instruments that pay on ${dates.length} dates, and ${limits}`);
  }
  const intensity = log1p(ultimateForwardRate);
  const discounted = new Matrix(instruments.length, dates.length);
  for (const [row, { payments }] of instruments.entries()) {
    for (const { date, amount } of payments) discounted.set(row, dates.indexOf(date), amount * exp(-intensity * date));
  }
  const hearts = new Matrix(dates.map((t) => dates.map((u) => wilsonHeart(alpha, t, u))));
  const system = new LuDecomposition(discounted.mmul(hearts).mmul(discounted.transpose()));
  const shortfalls = discounted.sum('row').map((atUltimate, row) => instruments[row].price - atUltimate);
  if (!system.isSingular()) {
    const weights = discounted
      .transpose()
      .mmul(system.solve(Matrix.columnVector(shortfalls)))
      .to1DArray();
    const curve = { ultimateForwardRate, alpha, dates, weights };
    if (repricesAll(curve, instruments)) return curve;
  }
  throw new InvalidInput('cannot reprice every instrument; look for two maturities that are nearly the same');
}

function repricesAll(curve: SmithWilson, instruments: readonly Instrument[]): boolean {
  const prices = new Map(curve.dates.map((date) => [date, smithWilsonDiscountFactor(curve, date)]));
  return instruments.every(({ price, payments }) => {
    const value = payments.reduce((sum, { date, amount }) => sum + amount * Number(prices.get(date)), 0);
    return Math.abs(value - price) <= REPRICING_TOLERANCE;
  });
}

/** The fit with the lowest alpha, from 0.05 up, whose forward is within a basis point of its limit at `convergencePoint`. */
export function convergingSmithWilson(
  instruments: readonly Instrument[],
  ultimateForwardRate: number,
  convergencePoint: number,
): SmithWilson {
  const curveAt = (alpha: number): SmithWilson => fitSmithWilson(instruments, ultimateForwardRate, alpha / ALPHA.unit);
  const converges = (alpha: number): boolean =>
    convergenceGap(curveAt(alpha), convergencePoint) <= CONVERGENCE_TOLERANCE;
  let [tooSlow, enough] = [ALPHA.least - 1, ALPHA.least];
  for (; !converges(enough); enough += ALPHA.step) {
    if (enough >= ALPHA.most) {
      throw new InvalidInput(
        `no alpha up to 1 brings the forward rate within 1 bp of its limit at ${convergencePoint} years`,
      );
    }
    tooSlow = enough;
  }
  while (enough - tooSlow > 1) {
    const middle = Math.floor((tooSlow + enough) / 2);
    if (converges(middle)) enough = middle;
    else tooSlow = middle;
  }
  return curveAt(enough);
}
