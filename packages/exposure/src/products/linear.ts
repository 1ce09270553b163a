import { expm1, log1p, sum } from '@tailgrid/numerics';
import type { Asset, Today } from '../book/today.ts';
import { refusal } from '../refusal.ts';
import type { Trade } from '../settings.ts';
import { timeline } from '../time.ts';
import {
  type Contract,
  directionOf,
  type Flow,
  type Product,
  refuseFields,
  required,
  underlyingOf,
} from './contract.ts';
import { floatingFlow, paymentTimeOf, periodsOf, SCHEDULE_FIELDS } from './legs.ts';

function contractOf(all: readonly Flow[]): Contract {
  const flows = all.filter(({ time }) => time > 0);
  const events = timeline(flows.map(({ time }) => time));
  return { maturity: events.at(-1) ?? 0, events, assets: [...new Set(all.map(({ asset }) => asset))], flows };
}

/** A leg at a fixed rate, or else at an index plus a spread. The notional is below 0 if the bank pays. */
interface Leg {
  readonly leg: string;
  readonly asset: Asset;
  readonly notional: number;
  readonly fixedRate?: number;
  readonly indexField: 'index' | 'foreignIndex';
  readonly spread?: number;
}

function couponsOf(
  trade: Trade,
  today: Today,
  { leg, asset, notional, fixedRate, indexField, spread = 0 }: Leg,
): Flow[] {
  const periods = periodsOf(trade, today, fixedRate === undefined ? 'floating' : 'fixed').filter(({ end }) => end > 0);
  if (fixedRate !== undefined)
    return periods.map(({ end, accrual }) => ({ leg, asset, time: end, amount: notional * fixedRate * accrual }));
  const index = today.index(indexField, trade[indexField], asset);
  return periods.map((period) => {
    const flow = floatingFlow({ trade, today, index, leg }, notional, [period]);
    return { ...flow, amount: flow.amount + notional * spread * period.accrual };
  });
}

function foreignCurrencyOf(trade: Trade, today: Today): Asset {
  const foreign = today.currency('foreignCurrency', required(trade, 'foreignCurrency'));
  if (foreign !== today.currency('currency', trade.currency)) return foreign;
  throw refusal('foreignCurrency', "must differ from the trade's currency");
}

export const equityForward: Product = {
  fields: ['underlying', 'strike', 'quantity', 'calendar', 'roll'],
  contract(trade, today) {
    const [time, units] = [paymentTimeOf(trade, today), directionOf(trade) * (trade.quantity ?? 1)];
    return contractOf([
      { leg: 'delivery', asset: underlyingOf(trade, today), time, amount: units },
      { leg: 'payment', asset: today.base, time, amount: -units * required(trade, 'strike') },
    ]);
  },
};

export const zeroCoupon: Product = {
  fields: ['notional', 'currency', 'calendar', 'roll'],
  contract(trade, today) {
    const [asset, time] = [today.currency('currency', trade.currency), paymentTimeOf(trade, today)];
    return contractOf([{ leg: 'principal', asset, time, amount: directionOf(trade) * required(trade, 'notional') }]);
  },
};

export const fxForward: Product = {
  fields: ['notional', 'currency', 'foreignNotional', 'foreignCurrency', 'calendar', 'roll'],
  contract(trade, today) {
    const [time, direction] = [paymentTimeOf(trade, today), directionOf(trade, 'receiveForeign', 'payForeign')];
    const [domestic, foreign] = [today.currency('currency', trade.currency), foreignCurrencyOf(trade, today)];
    return contractOf([
      { leg: 'foreign', asset: foreign, time, amount: direction * required(trade, 'foreignNotional') },
      { leg: 'domestic', asset: domestic, time, amount: -direction * required(trade, 'notional') },
    ]);
  },
};

export const swap: Product = {
  fields: ['notional', 'currency', 'fixedRate', 'spread', 'index', ...SCHEDULE_FIELDS],
  contract(trade, today) {
    const notional = directionOf(trade, 'payFixed', 'receiveFixed') * required(trade, 'notional');
    const both = { asset: today.currency('currency', trade.currency), indexField: 'index' as const };
    return contractOf([
      ...couponsOf(trade, today, {
        ...both,
        leg: 'fixed',
        notional: -notional,
        fixedRate: required(trade, 'fixedRate'),
      }),
      ...couponsOf(trade, today, { ...both, leg: 'floating', notional, spread: trade.spread }),
    ]);
  },
};

/** Both legs compound, the fixed one yearly, and pay once. */
export const zeroCouponSwap: Product = {
  fields: [
    'notional',
    'currency',
    'fixedRate',
    'index',
    ...SCHEDULE_FIELDS.filter((field) => field !== 'paymentsPerYear'),
  ],
  contract(given, today) {
    const trade = { ...given, paymentsPerYear: 1, floatingPaymentsPerYear: given.floatingPaymentsPerYear ?? 2 };
    const notional = directionOf(trade, 'payFixed', 'receiveFixed') * required(trade, 'notional');
    const index = today.index('index', trade.index, today.currency('currency', trade.currency));
    const years = sum(periodsOf(trade, today, 'fixed').map(({ accrual }) => accrual));
    const interest = expm1(years * log1p(required(trade, 'fixedRate')));
    const periods = periodsOf(trade, today, 'floating');
    if (periods.length === 0) return contractOf([]);
    const floating = floatingFlow({ trade, today, index, leg: 'floating' }, notional, periods);
    return contractOf([
      { leg: 'fixed', asset: index.currency, time: floating.time, amount: -notional * interest },
      floating,
    ]);
  },
};

/** Notionals are exchanged at the start, if that is still to come, and back at maturity. */
export const crossCurrencySwap: Product = {
  fields: [...swap.fields, 'foreignCurrency', 'foreignNotional', 'foreignFixedRate', 'foreignSpread', 'foreignIndex'],
  contract(trade, today) {
    const direction = directionOf(trade, 'receiveForeign', 'payForeign');
    if (trade.fixedRate !== undefined) refuseFields(trade, ['spread', 'index'], 'does not apply beside fixedRate');
    if (trade.foreignFixedRate !== undefined)
      refuseFields(trade, ['foreignSpread', 'foreignIndex'], 'does not apply beside foreignFixedRate');
    const fixedLegs = [trade.fixedRate, trade.foreignFixedRate].filter((rate) => rate !== undefined).length;
    if (fixedLegs === 0) refuseFields(trade, ['dayCount'], 'applies only to a fixed leg; use floatingDayCount');
    if (fixedLegs === 2)
      refuseFields(trade, ['floatingDayCount', 'floatingPaymentsPerYear', 'fixingDays'], 'needs a floating leg');
    const legs: Leg[] = [
      {
        leg: 'foreign',
        asset: foreignCurrencyOf(trade, today),
        notional: direction * required(trade, 'foreignNotional'),
        fixedRate: trade.foreignFixedRate,
        indexField: 'foreignIndex',
        spread: trade.foreignSpread,
      },
      {
        leg: 'domestic',
        asset: today.currency('currency', trade.currency),
        notional: -direction * required(trade, 'notional'),
        fixedRate: trade.fixedRate,
        indexField: 'index',
        spread: trade.spread,
      },
    ];
    const periods = periodsOf(trade, today, 'fixed');
    const principalOf = ({ leg, asset, notional }: Leg): Flow[] => [
      { leg: `${leg} notional`, asset, time: periods[0]?.start ?? 0, amount: -notional },
      { leg: `${leg} notional`, asset, time: periods.at(-1)?.end ?? 0, amount: notional },
    ];
    return contractOf(legs.flatMap((leg) => [...couponsOf(trade, today, leg), ...principalOf(leg)]));
  },
};
