import type { Curve, Problem } from '@tailgrid/contracts';
import { exp, log, normalQuantile } from '@tailgrid/numerics';
import { discountFactor } from '../curve.ts';
import { blackPrice, byExpiry, type ForwardOption } from './black.ts';
import { retained } from './income.ts';
import type { IndexSettings, OptionQuote, OptionSettings } from './settings.ts';
import { type AtTheMoney, steppedVariance, varianceOf } from './term-structure.ts';

export interface SmileQuote extends ForwardOption {
  readonly volatility: number;
  readonly weight: number;
}

/** The quotes that a model is fitted to, by expiry and then strike. */
export interface Smile {
  readonly quotes: SmileQuote[];
  /** Each continues a sentence that begins with the index. */
  readonly doubts: string[];
}

type Placed = SmileQuote & Pick<OptionQuote, 'type'>;

/** Between the volatilities of a call and a put near the money. */
const PARITY_TOLERANCE = 0.01;
/** Of the forward: about what rounding a volatility to four decimals does to a price. */
const PRICE_TOLERANCE = 1e-4;
/** In standard deviations: strikes that all lie further than this to one side say little of the forward's volatility. */
const NEAR_THE_FORWARD = 0.5;

export function forwardOf(settings: IndexSettings, curve: Curve, years: number): number {
  return ((settings.spot ?? 1) * retained(settings, years)) / discountFactor(curve, years);
}

export function* quoteProblems(settings: IndexSettings, { quotes }: OptionSettings): Iterable<Problem> {
  const seen = new Set<string>();
  for (const [row, { expiry, strike, delta, type }] of quotes.entries()) {
    const [path, key] = [['options', 'quotes', row], `${expiry} ${strike} ${delta} ${type}`];
    if (seen.has(key)) yield { path, message: 'gives an option that an earlier row gave' };
    seen.add(key);
    if (delta === undefined) continue;
    if (strike !== undefined) yield { path, message: 'may have a strike or a delta, not both' };
    if (type === (delta > 0 ? 'put' : 'call')) yield { path, message: `is a ${type}, whose delta cannot be ${delta}` };
    if (Math.abs(delta) >= retained(settings, expiry))
      yield { path, message: `has the delta ${delta}, which no option of this expiry reaches` };
  }
  if (settings.spot === undefined && quotes.some(({ strike }) => strike !== undefined))
    yield { path: ['spot'], message: 'is required, since the options have strikes; give 1 if those are shares of it' };
}

function placed(quote: OptionQuote, volatility: number, settings: IndexSettings, curve: Curve): Placed {
  const { expiry, strike, delta, type, weight } = quote;
  let logMoneyness = strike === undefined ? 0 : log(strike / forwardOf(settings, curve, expiry));
  if (delta !== undefined) {
    const deviation = volatility * Math.sqrt(expiry);
    logMoneyness =
      deviation * (deviation / 2 - Math.sign(delta) * normalQuantile(Math.abs(delta) / retained(settings, expiry)));
  }
  return { expiry, logMoneyness, volatility, weight, type };
}

/** Linear between the quotes of one expiry, and flat beyond them. */
function volatilityAt(quotes: readonly SmileQuote[], logMoneyness: number): number {
  const next = quotes.findIndex((quote) => quote.logMoneyness >= logMoneyness);
  if (next <= 0) return (quotes.at(next) as SmileQuote).volatility;
  const [left, right] = [quotes[next - 1], quotes[next]];
  const share = (logMoneyness - left.logMoneyness) / (right.logMoneyness - left.logMoneyness);
  return left.volatility + share * (right.volatility - left.volatility);
}

const spans = (quotes: readonly SmileQuote[], logMoneyness: number): boolean =>
  quotes[0].logMoneyness <= logMoneyness && logMoneyness <= quotes[quotes.length - 1].logMoneyness;

/** For each expiry. */
export function atTheMoney(quotes: readonly SmileQuote[]): SmileQuote[] {
  return byExpiry(quotes).map((some) => ({
    expiry: some[0].expiry,
    logMoneyness: 0,
    volatility: volatilityAt(some, 0),
    weight: Math.max(...some.map(({ weight }) => weight)),
  }));
}

/** By interpolation, where quotes lie on every side. */
export function marketVolatility(
  quotes: readonly SmileQuote[],
  { expiry, logMoneyness }: ForwardOption,
): number | undefined {
  const around = byExpiry(quotes)
    .filter((some) => spans(some, logMoneyness))
    .map((some) => ({ expiry: some[0].expiry, volatility: volatilityAt(some, logMoneyness) }));
  if (!(around[0]?.expiry <= expiry && expiry <= around[around.length - 1].expiry)) return undefined;
  return Math.sqrt(steppedVariance(around)(expiry) / expiry);
}

const years = (expiry: number): string => `${Number(expiry.toFixed(2))}y`;

/** Leaves out each expiry whose variance is below an earlier one's. */
export function withRisingVariance<Quote extends AtTheMoney>(quotes: readonly Quote[]): Quote[] {
  let most = 0;
  return quotes.filter((quote) => {
    most = Math.max(most, varianceOf(quote));
    return varianceOf(quote) === most;
  });
}

function* calendarDoubts(quotes: readonly SmileQuote[]): Iterable<string> {
  const central = atTheMoney(quotes);
  const rising = withRisingVariance(central);
  const falls = central.filter((quote) => !rising.includes(quote)).map(({ expiry }) => years(expiry));
  if (falls.length > 0)
    yield `has options that hold an arbitrage: the variance at the money falls at ${falls.join(', ')}.`;
}

function* oneSidedDoubts(quotes: readonly SmileQuote[]): Iterable<string> {
  const isFar = (quote: SmileQuote): boolean =>
    Math.abs(quote.logMoneyness) > NEAR_THE_FORWARD * Math.sqrt(varianceOf(quote));
  const lacking = byExpiry(quotes).filter((some) => !spans(some, 0) && some.every(isFar));
  if (lacking.length > 0)
    yield `has no strike near the forward at ${lacking.map(([{ expiry }]) => years(expiry)).join(', ')}: check spot, the dividend and the unit of the strikes.`;
}

function* butterflyDoubts(quotes: readonly SmileQuote[]): Iterable<string> {
  const faulty = byExpiry(quotes).flatMap((some) => {
    const strikes = some.map(({ logMoneyness }) => exp(logMoneyness));
    const puts = some.map((quote, i) => blackPrice(quote, quote.volatility) + Math.max(strikes[i] - 1, 0));
    return some.filter((_, i) => {
      const chord =
        puts[i - 1] + ((puts[i + 1] - puts[i - 1]) * (strikes[i] - strikes[i - 1])) / (strikes[i + 1] - strikes[i - 1]);
      return puts[i] > Math.min(chord || Infinity, puts[i + 1] ?? Infinity) + PRICE_TOLERANCE;
    });
  });
  if (faulty.length > 0)
    yield `has options that hold an arbitrage: ${faulty.length} cost more than their neighbours in strike allow, the first at ${years(faulty[0].expiry)}.`;
}

const isSameOption = (a: Placed, b: Placed | undefined): boolean =>
  a.expiry === b?.expiry && a.logMoneyness === b.logMoneyness;

function* parityDoubts(quotes: readonly Placed[]): Iterable<string> {
  const broken = byExpiry(quotes).filter((some) => {
    const pairs = some.flatMap((quote, i) =>
      isSameOption(quote, some[i + 1]) ? [{ ...quote, volatility: quote.volatility - some[i + 1].volatility }] : [],
    );
    return (
      pairs.length > 0 &&
      volatilityAt(
        pairs.map((pair) => ({ ...pair, volatility: Math.abs(pair.volatility) })),
        0,
      ) > PARITY_TOLERANCE
    );
  });
  if (broken.length > 0)
    yield `has calls and puts at the money whose volatilities are over a point apart, at ${broken.length} expiries from ${years(broken[0][0].expiry)}: they were implied from a wrong forward. longestExpiry can leave them out.`;
}

/** Of a call and a put at one strike, the one that is out of the money is taken. */
export function smileOf(settings: IndexSettings, options: OptionSettings, curve: Curve): Smile {
  const { shortestExpiry, longestExpiry, widestStrike } = options;
  const priced = options.quotes.flatMap((quote) =>
    quote.volatility ? [placed(quote, quote.volatility, settings, curve)] : [],
  );
  const isInTheMoney = ({ type, logMoneyness }: Placed): number => Number(type === (logMoneyness > 0 ? 'put' : 'call'));
  const timely = priced
    .filter(({ expiry }) => expiry >= shortestExpiry && expiry <= longestExpiry)
    .sort((a, b) => a.expiry - b.expiry || a.logMoneyness - b.logMoneyness || isInTheMoney(a) - isInTheMoney(b));
  const single = timely.filter((quote, i) => !isSameOption(quote, timely[i - 1]));
  const quotes = byExpiry(single).flatMap((some) => {
    const reach = widestStrike * volatilityAt(some, 0) * Math.sqrt(some[0].expiry);
    return some.filter(({ logMoneyness }) => Math.abs(logMoneyness) <= reach);
  });
  const leftOut = Object.entries({
    'without a volatility': options.quotes.length - priced.length,
    'outside shortestExpiry and longestExpiry': priced.length - timely.length,
    'in the money with a twin that is not': timely.length - single.length,
    'beyond widestStrike': single.length - quotes.length,
  }).flatMap(([reason, count]) => (count > 0 ? [`${count} ${reason}`] : []));
  const doubts = [
    ...parityDoubts(timely),
    ...oneSidedDoubts(quotes),
    ...calendarDoubts(quotes),
    ...butterflyDoubts(quotes),
  ];
  const unplaced = options.quotes.filter(({ strike, delta }) => strike === undefined && delta === undefined).length;
  if (unplaced > 0 && unplaced < options.quotes.length)
    doubts.push(`has ${unplaced} of its options without a strike or a delta, and takes them to be at the forward.`);
  if (leftOut.length > 0)
    doubts.unshift(`uses ${quotes.length} of ${options.quotes.length} options, and leaves out ${leftOut.join(', ')}.`);
  return { quotes, doubts };
}
