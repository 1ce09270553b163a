import type { Curve, Problem } from '@tailgrid/contracts';
import { z } from 'zod';
import { yearlyDiscountFactors } from '../curve.ts';
import { shiftSchema } from './settings.ts';
import {
  bachelierPrice,
  type DiscountFactors,
  normalVolatility,
  type Swap,
  type Swaption,
  shiftedBlackPrice,
  swapOf,
  swaptionName,
} from './swaption.ts';

const years = z.number().positive().max(100);

export const swaptionQuoteSchema = z.strictObject({
  expiry: years,
  tenor: years,
  strikeOffset: z.number().min(-0.5).max(0.5).default(0),
  volatility: z.number().min(0).max(5).optional(),
  weight: z.number().positive().max(1e6).default(1),
});

export const swaptionQuotesSchema = z.strictObject({
  quotes: z.array(swaptionQuoteSchema).min(1).max(10_000),
  lognormalShift: shiftSchema.optional().describe("The volatilities are Black's, with this shift; normal if absent."),
  scale: z.number().min(0.1).max(10).default(1).describe('Multiplies every volatility.'),
});

export type QuoteSettings = z.output<typeof swaptionQuotesSchema>;
type Written = z.output<typeof swaptionQuoteSchema>;

export interface Quote extends Swaption {
  /** Normal. */
  readonly volatility: number;
  readonly price: number;
  readonly weight: number;
}

export interface QuoteBook {
  /** By expiry, tenor and strike. Those on one swap share it. */
  readonly quotes: readonly Quote[];
  /** As far as the last of their payments. */
  readonly discountFactors: DiscountFactors;
  /** Of the quotes that were left out. */
  readonly warnings: readonly string[];
}

/** No rates market has had a normal volatility this high, and Black's seldom are this low. */
const HIGHEST_NORMAL_VOLATILITY = 0.05;
/** In standard deviations. Further out, a price is so small that its relative error would swamp all the others. */
const FARTHEST_STRIKE = 4;
const NAMED_IN_A_WARNING = 3;

const bySwaption = (a: Written, b: Written): number =>
  a.expiry - b.expiry || a.tenor - b.tenor || a.strikeOffset - b.strikeOffset;

const isYearly = ({ expiry, tenor }: Written): boolean => Number.isInteger(expiry) && Number.isInteger(tenor);

/** Such as "4 (1y x 2y, 1y x 3y, 2y x 2y and 1 more)". */
export function someOf(names: readonly string[]): string {
  const more = names.length - NAMED_IN_A_WARNING;
  return `${names.length} (${names.slice(0, NAMED_IN_A_WARNING).join(', ')}${more > 0 ? ` and ${more} more` : ''})`;
}

/** The quotes that a model can be fitted to, with their prices on the curve. */
export function quoteBookOf(settings: QuoteSettings, curve: Curve): QuoteBook {
  const written = settings.quotes.toSorted(bySwaption);
  const lastYear = Math.max(1, ...written.filter(isYearly).map(({ expiry, tenor }) => expiry + tenor));
  const discountFactors = yearlyDiscountFactors(curve, lastYear);
  const quotes: Quote[] = [];
  const leftOut = new Map<string, string[]>();
  let swap: Swap | undefined;
  for (const one of written) {
    const { expiry, tenor } = one;
    if (swap?.expiry !== expiry || swap.tenor !== tenor)
      swap = isYearly(one) ? swapOf(discountFactors, expiry, tenor) : undefined;
    const quote = swap ? priced(one, swap, settings) : 'whose expiry or tenor is not whole years';
    if (typeof quote !== 'string') quotes.push(quote);
    else if (!leftOut.get(quote)?.push(swaptionName(one))) leftOut.set(quote, [swaptionName(one)]);
  }
  const warnings = [...leftOut].map(([reason, names]) => `Swaption quotes ${reason} are left out: ${someOf(names)}.`);
  return { quotes, discountFactors, warnings };
}

/** Or the reason why it is left out. */
function priced(written: Written, swap: Swap, { lognormalShift, scale }: QuoteSettings): Quote | string {
  const { strikeOffset, weight } = written;
  if (!written.volatility) return 'that are missing or 0';
  const [swaption, quoted] = [{ swap, strikeOffset }, written.volatility * scale];
  if (lognormalShift !== undefined && swap.rate + lognormalShift + Math.min(strikeOffset, 0) <= 0)
    return 'whose shifted rate or strike is not positive';
  const price =
    lognormalShift === undefined
      ? bachelierPrice(swaption, quoted)
      : shiftedBlackPrice(swaption, quoted * quoted * swap.expiry, lognormalShift);
  const volatility = lognormalShift === undefined ? quoted : normalVolatility(swaption, price);
  if (!(price > 0 && Math.abs(strikeOffset) <= FARTHEST_STRIKE * volatility * Math.sqrt(swap.expiry)))
    return `more than ${FARTHEST_STRIKE} standard deviations from the money`;
  return { ...swaption, volatility, price, weight };
}

export function* quoteProblems({ quotes, lognormalShift }: QuoteSettings): Iterable<Problem> {
  const seen = new Set<string>();
  for (const [row, quote] of quotes.entries()) {
    const { expiry, tenor, strikeOffset, volatility = 0 } = quote;
    if (seen.size === seen.add(`${expiry} ${tenor} ${strikeOffset}`).size)
      yield { path: ['quotes', row], message: `quotes ${swaptionName(quote)} again` };
    if (lognormalShift !== undefined || volatility <= HIGHEST_NORMAL_VOLATILITY) continue;
    const advice = "give its unit, or set lognormalShift if the volatilities are Black's";
    const message = `must be at most ${HIGHEST_NORMAL_VOLATILITY} as a normal volatility, got ${volatility}; ${advice}`;
    yield { path: ['quotes', row, 'volatility'], message };
    return;
  }
}
