import { type Quote, someOf } from './quotes.ts';
import { payerPrice, type Swap, swaptionName } from './swaption.ts';

/** Per unit of annuity: a hundredth of a basis point a year, which the rounding of quotes could explain. */
const ROUNDING = 1e-6;

const nameOf = ({ swap, strikeOffset }: Quote): string => swaptionName({ ...swap, strikeOffset });

/** Quotes that no model could match. They are still fitted, since nothing tells which of them is wrong. */
export function arbitrageWarnings(quotes: readonly Quote[]): string[] {
  const findings = [
    { suspects: acrossStrikes(quotes), rule: "across strikes, where a payer's price must fall, by less and less" },
    {
      suspects: acrossSwaps(quotes),
      rule: 'across swaps, where one option costs more than two on the parts of its swap',
    },
  ];
  return findings
    .filter(({ suspects }) => suspects.length > 0)
    .map(({ suspects, rule }) => `Swaption quotes hold an arbitrage ${rule}: ${someOf(suspects.map(nameOf))}.`);
}

/** Each must cost no more than a lower strike's payer, a higher strike's receiver, or a mix of its two neighbours. */
function acrossStrikes(quotes: readonly Quote[]): Quote[] {
  const payer = (quote: Quote): number => payerPrice(quote, quote.price) / quote.swap.annuity;
  return quotes.filter((quote, i) => {
    const [below, above] = [quotes[i - 1], quotes[i + 1]].map((other) =>
      other?.swap === quote.swap ? other : undefined,
    );
    const bounds = [
      below ? payer(below) : Infinity,
      above ? payer(above) + above.strikeOffset - quote.strikeOffset : Infinity,
    ];
    if (below && above) {
      const share = (quote.strikeOffset - below.strikeOffset) / (above.strikeOffset - below.strikeOffset);
      bounds.push((1 - share) * payer(below) + share * payer(above));
    }
    return payer(quote) > Math.min(...bounds) + ROUNDING;
  });
}

/**
 * The swaption triangle (Johnson and Nonas 2009), at the money. The parts have other strikes than the whole,
 * which can be worth at most their annuity times the difference.
 */
function acrossSwaps(quotes: readonly Quote[]): Quote[] {
  const atTheMoney = quotes.filter(({ strikeOffset }) => strikeOffset === 0);
  const keyOf = ({ expiry, tenor }: Pick<Swap, 'expiry' | 'tenor'>): string => `${expiry} ${tenor}`;
  const bySwap = new Map(atTheMoney.map((quote) => [keyOf(quote.swap), quote]));
  return atTheMoney.filter(({ swap: { expiry, tenor, rate, annuity }, price }) => {
    const costOf = (part?: Quote): number =>
      part ? part.price + part.swap.annuity * Math.max(part.swap.rate - rate, 0) : Infinity;
    for (let split = 1; split < tenor; split++) {
      const first = bySwap.get(keyOf({ expiry, tenor: split }));
      const second = first && bySwap.get(keyOf({ expiry: expiry + split, tenor: tenor - split }));
      if (price > costOf(first) + costOf(second) + ROUNDING * annuity) return true;
    }
    return false;
  });
}
