import { startOf } from '../products/contract.ts';
import { contractOf } from '../products/index.ts';
import { periodsOf } from '../products/legs.ts';
import { eachRow, refusal, within } from '../refusal.ts';
import type { HullWhiteSettings } from '../settings.ts';
import type { Position } from './book.ts';
import type { Asset, Today } from './today.ts';

export interface Swaption {
  readonly expiry: number;
  readonly swap: Position;
  readonly price: number;
}

/** The swaptions that a currency's volatility is fitted to, if any. It checks the rest of the model's settings too. */
export function swaptionsOf(currency: Asset, today: Today): Swaption[] {
  const { sigma, sigmas, swaptions } = currency.hullWhite as HullWhiteSettings;
  if (Number(sigma !== undefined) + Math.sign(sigmas.length) + Math.sign(swaptions.length) !== 1)
    throw refusal([], 'needs exactly one of sigma, sigmas and swaptions');
  const unordered = sigmas.findIndex(({ until }, i) => until <= sigmas[i - 1]?.until);
  if (unordered >= 0) throw refusal(['sigmas', unordered, 'until'], 'must be after that of the row before');

  let last = 0;
  return eachRow('swaptions', swaptions, ({ swap, price }) =>
    within(['swap'], () => {
      if (swap.type !== 'swap') throw refusal('type', 'must be swap');
      if (swap.fixingDays) throw refusal('fixingDays', 'must be 0: a swaption expires when its swap starts');
      const trade = { ...swap, currency: currency.name };
      const expiry = startOf(trade, today) > 0 ? periodsOf(trade, today, 'floating')[0].start : 0;
      if (expiry <= last)
        throw refusal(trade.startDate ? 'startDate' : 'start', 'must be after today, and after the row before');
      last = expiry;
      const contract = contractOf(trade, today);
      return { expiry, swap: { trade, contract, isNew: false, end: contract.maturity }, price };
    }),
  );
}
