import { bisect, log, normalCdf } from '@tailgrid/numerics';
import { bachelier } from '../bachelier.ts';

/** Of years 0, 1, 2 and so on. */
export type DiscountFactors = ArrayLike<number>;

/** A swap that starts in `expiry` years and pays once a year for `tenor` years. */
export interface Swap {
  readonly expiry: number;
  readonly tenor: number;
  /** Today's value of 1 on each payment date. */
  readonly annuity: number;
  /** The forward swap rate. */
  readonly rate: number;
}

/**
 * Always the option that is out of the money: the payer at or above the swap rate, and the receiver below it.
 * Its price is all time value, so no digits are lost to parity.
 */
export interface Swaption {
  readonly swap: Swap;
  /** The strike less the swap rate. */
  readonly strikeOffset: number;
}

/** Does once what the options on a swap have in common, and then prices them by strike offset. */
export type SwaptionPricer = (swap: Swap) => (strikeOffset: number) => number;

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export function swapOf(discountFactors: DiscountFactors, expiry: number, tenor: number): Swap {
  let annuity = 0;
  for (let year = expiry + 1; year <= expiry + tenor; year++) annuity += discountFactors[year];
  return { expiry, tenor, annuity, rate: (discountFactors[expiry] - discountFactors[expiry + tenor]) / annuity };
}

/** Neighbours that share a `Swap` share the work on it. */
export function pricesOf(pricer: SwaptionPricer, swaptions: readonly Swaption[]): number[] {
  let priceAt: ReturnType<SwaptionPricer>;
  return swaptions.map(({ swap, strikeOffset }, i) => {
    if (swap !== swaptions[i - 1]?.swap) priceAt = pricer(swap);
    return priceAt(strikeOffset);
  });
}

/** By parity, from the price of the option that is out of the money. */
export function payerPrice({ swap, strikeOffset }: Swaption, price: number): number {
  return price + swap.annuity * Math.max(-strikeOffset, 0);
}

export function bachelierPrice({ swap, strikeOffset }: Swaption, volatility: number): number {
  const deviation = volatility * Math.sqrt(swap.expiry);
  return swap.annuity * (strikeOffset === 0 ? deviation / ROOT_TWO_PI : bachelier(-Math.abs(strikeOffset), deviation));
}

/** `variance` is that of the log of the swap rate plus the shift, which must be positive. */
export function shiftedBlackPrice({ swap, strikeOffset }: Swaption, variance: number, shift: number): number {
  const forward = swap.rate + shift;
  const strike = forward + strikeOffset;
  if (variance === 0 || strike <= 0) return 0;
  const deviation = Math.sqrt(variance);
  if (strikeOffset === 0) return swap.annuity * forward * (2 * normalCdf(deviation / 2) - 1);
  const side = Math.sign(strikeOffset);
  const d1 = log(forward / strike) / deviation + deviation / 2;
  return (
    swap.annuity * Math.max(0, side * (forward * normalCdf(side * d1) - strike * normalCdf(side * (d1 - deviation))))
  );
}

/** Of a price that grows from 0 with the volatility. */
export function impliedVolatility(priceAt: (volatility: number) => number, price: number): number {
  const HIGHEST = 100;
  if (!(price >= 0 && price < priceAt(HIGHEST))) {
    throw new RangeError(`no volatility gives the price ${price}: it must be from 0 to below ${priceAt(HIGHEST)}`);
  }
  return bisect((volatility) => priceAt(volatility) - price, 0, HIGHEST);
}

export function normalVolatility(swaption: Swaption, price: number): number {
  return impliedVolatility((volatility) => bachelierPrice(swaption, volatility), price);
}

/** Such as "10y x 5y", or "6m x 5y at -50 bp". */
export function swaptionName(quote: { expiry: number; tenor: number; strikeOffset?: number }): string {
  const { expiry, tenor, strikeOffset = 0 } = quote;
  const short = (value: number): number => Number(value.toFixed(2));
  const strike = strikeOffset === 0 ? '' : ` at ${strikeOffset > 0 ? '+' : ''}${short(strikeOffset * 1e4)} bp`;
  const period = (years: number): string => (Number.isInteger(years) ? `${years}y` : `${short(12 * years)}m`);
  return `${period(expiry)} x ${period(tenor)}${strike}`;
}
