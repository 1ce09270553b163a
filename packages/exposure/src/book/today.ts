import type { Curve } from '@tailgrid/contracts';
import { discountFactor } from '@tailgrid/market';
import { Calendar, targetHolidays } from '@tailgrid/market/dates';
import { isPositiveSemiDefinite, log } from '@tailgrid/numerics';
import { eachRow, enter, named, refusal } from '../refusal.ts';
import type { HullWhiteSettings, Market } from '../settings.ts';
import { Clock } from '../time.ts';

/** The log of today's price of 1 paid at a time. */
export type LogDiscount = (time: number) => number;

/** An equity or a currency, priced in the market's currency. That currency is an asset too, and is worth 1. */
export interface Asset {
  readonly name: string;
  readonly kind: 'equity' | 'currency';
  readonly spot: number;
  readonly simulationVol: number;
  readonly impliedVol: number;
  /** In the real world. Absent: the risk-neutral one. */
  readonly drift?: number;
  /** In units of itself: by its curve, or by its dividend yield. */
  readonly logDiscount: LogDiscount;
  readonly hullWhite?: HullWhiteSettings;
}

export interface FloatingIndex {
  /** What its past fixings are listed under. */
  readonly name: string;
  readonly currency: Asset;
  readonly logDiscount: LogDiscount;
}

/** The names by which correlations are given. */
export const rateDriverOf = ({ name }: Asset): string => `${name}.rate`;
export const priceDriverOf = ({ name, kind }: Asset): string => (kind === 'currency' ? `${name}.fx` : name);

/** The market as it stands, by name. Making it checks it. */
export class Today {
  readonly clock: Clock;
  readonly base: Asset;
  /** The market's currency, then foreign ones, then equities. */
  readonly assets = new Map<string, Asset>();
  readonly #indices = new Map<string, FloatingIndex>();
  readonly #fixings = new Map<string, number>();
  readonly #correlations = new Map<string, number>();
  readonly #holidays = new Map<string, readonly string[]>();
  readonly #calendars = new Map<string, Calendar>();

  constructor(market: Market) {
    this.clock = new Clock(market.asOf);
    const { currency: name, curve, hullWhite } = market;
    this.base = this.#addCurrency({ name, spot: 1, simulationVol: 0, curve, hullWhite });
    eachRow('currencies', market.currencies, (currency) => this.#addCurrency(currency));
    eachRow('equities', market.equities, ({ dividendYield, ...equity }) =>
      this.#add({ ...equity, kind: 'equity', logDiscount: (time) => -dividendYield * time }),
    );
    eachRow('forwardCurves', market.forwardCurves, (index) => this.#addIndex(index));
    eachRow('fixings', market.fixings, (fixing) => this.#addFixing(fixing));
    eachRow('calendars', market.calendars, ({ name, holidays }) => enter(this.#holidays, 'name', name, holidays));
    this.#addCorrelations(market.correlations);
  }

  asset(field: string, name: string): Asset {
    return named(this.assets, field, name, 'an equity or a currency of the market');
  }

  currency(field: string, name: string = this.base.name): Asset {
    const asset = this.assets.get(name);
    if (asset?.kind === 'currency') return asset;
    throw refusal(field, `${JSON.stringify(name)} is neither market.currency nor among market.currencies`);
  }

  /** Without a name, the currency's discount curve projects the rates too. */
  index(field: string, name: string | undefined, currency: Asset): FloatingIndex {
    if (name === undefined) return { name: currency.name, currency, logDiscount: currency.logDiscount };
    const index = named(this.#indices, field, name, 'among market.forwardCurves');
    if (index.currency === currency) return index;
    throw refusal(field, `is an index of ${index.currency.name}, and this leg is in ${currency.name}`);
  }

  fixing(name: string, time: number): number | undefined {
    return this.#fixings.get(`${time} ${name}`);
  }

  /** For a trade that has begun. */
  requiredFixing(field: string, name: string, time: number): number {
    const value = this.fixing(name, time);
    if (value !== undefined) return value;
    const when = field === 'startDate' ? `on ${this.clock.dateAt(time)}` : `at time ${time}`;
    throw refusal(field, `is past, so market.fixings needs the value of ${JSON.stringify(name)} ${when}`);
  }

  correlation(first: string, second: string): number {
    return first === second ? 1 : (this.#correlations.get(pairOf(first, second)) ?? 0);
  }

  /** "A+B" has the holidays of both. Without a name, only weekends are closed. */
  calendar(names = ''): Calendar {
    const holidaysOf = (name: string): readonly string[] =>
      name === 'TARGET' && !this.#holidays.has(name)
        ? targetHolidays()
        : named(this.#holidays, 'calendar', name, 'TARGET or among market.calendars');
    const calendar = this.#calendars.get(names) ?? new Calendar(names ? names.split('+').flatMap(holidaysOf) : []);
    this.#calendars.set(names, calendar);
    return calendar;
  }

  /** The log of an asset's forward price for `to` over that for `from`. */
  carry({ logDiscount }: Asset, from: number, to: number): number {
    return logDiscount(to) - logDiscount(from) - this.base.logDiscount(to) + this.base.logDiscount(from);
  }

  #add(given: Omit<Asset, 'simulationVol' | 'impliedVol'> & Partial<Asset>): Asset {
    const simulationVol = given.simulationVol ?? given.impliedVol;
    if (simulationVol === undefined) throw refusal('simulationVol', 'is required, or else impliedVol');
    if (/\.(rate|fx)$/.test(given.name)) throw refusal('name', 'must not end in .rate or .fx');
    const impliedVol = given.impliedVol ?? simulationVol;
    return enter(this.assets, 'name', given.name, { ...given, simulationVol, impliedVol });
  }

  #addCurrency({ curve, ...currency }: Market['currencies'][number]): Asset {
    return this.#add({ ...currency, kind: 'currency', logDiscount: logDiscountOf(curve) });
  }

  #addIndex({ name, currency, curve }: Market['forwardCurves'][number]): void {
    if (this.assets.has(name)) throw refusal('name', 'is the name of an equity or a currency');
    const index = { name, currency: this.currency('currency', currency), logDiscount: logDiscountOf(curve) };
    enter(this.#indices, 'name', name, index);
  }

  #addFixing(fixing: Market['fixings'][number]): void {
    const { name, value } = fixing;
    const asset = this.assets.get(name.replace(/\.fx$/, ''));
    if (!asset && !this.#indices.has(name))
      throw refusal('name', `${JSON.stringify(name)} is not a forward curve, a currency, CURRENCY.fx or an equity`);
    const isPrice = asset !== undefined && priceDriverOf(asset) === name;
    if (isPrice ? value <= 0 : value > 1)
      throw refusal('value', `must be ${isPrice ? 'above 0' : 'a fraction, at most 1'}, got ${value}`);
    const time = this.clock.requiredTimeIn(fixing, 'time', 'date');
    if (time > 0) throw refusal('date', 'is after market.asOf');
    if (this.fixing(name, time) !== undefined) throw refusal('name', 'has two fixings on this day');
    this.#fixings.set(`${time} ${name}`, value);
  }

  #addCorrelations(correlations: Market['correlations']): void {
    const drivers = [...this.assets.values()].flatMap((asset) => [
      ...(asset.kind === 'currency' ? [rateDriverOf(asset)] : []),
      ...(asset === this.base ? [] : [priceDriverOf(asset)]),
    ]);
    eachRow('correlations', correlations, (row) => {
      const unknown = (['first', 'second'] as const).find((field) => !drivers.includes(row[field]));
      if (unknown) throw refusal(unknown, `${JSON.stringify(row[unknown])} is not one of ${drivers.join(', ')}`);
      if (row.first === row.second) throw refusal('second', 'must differ from first');
      enter(this.#correlations, 'second', pairOf(row.first, row.second), row.value);
    });
    if (!isPositiveSemiDefinite(drivers.map((first) => drivers.map((second) => this.correlation(first, second)))))
      throw refusal('correlations', 'cannot all hold: their matrix is not positive semi-definite');
  }
}

const pairOf = (first: string, second: string): string => [first, second].sort().join(' with ');

/** A book asks for the same few thousand dates millions of times. */
function logDiscountOf(curve: Curve): LogDiscount {
  const known = new Map<number, number>();
  return (time) => {
    let value = known.get(time);
    if (value === undefined) {
      value = log(discountFactor(curve, time));
      known.set(time, value);
    }
    return value;
  };
}
