import type { Today } from '../book/today.ts';
import { type Trade, tradeSchema } from '../settings.ts';
import { barrier } from './barrier.ts';
import { type Contract, type Product, refuseFields } from './contract.ts';
import { american, bermudan } from './early-exercise.ts';
import { crossCurrencySwap, equityForward, fxForward, swap, zeroCoupon, zeroCouponSwap } from './linear.ts';
import { asian, basket, european } from './options.ts';
import { tranche } from './tranche.ts';

const PRODUCTS: Record<Trade['type'], Product> = {
  equityForward,
  europeanCall: european,
  europeanPut: european,
  americanCall: american,
  americanPut: american,
  bermudanCall: bermudan,
  bermudanPut: bermudan,
  asianCall: asian,
  asianPut: asian,
  barrierCall: barrier,
  barrierPut: barrier,
  basketCall: basket,
  basketPut: basket,
  zeroCoupon,
  swap,
  zeroCouponSwap,
  fxForward,
  crossCurrencySwap,
  tranche,
};

const COMMON_FIELDS: readonly (keyof Trade)[] = [
  'id',
  'type',
  'counterparty',
  'nettingSet',
  'side',
  'maturity',
  'maturityDate',
  'breakTime',
  'breakDate',
  'breakType',
  'assumeExercised',
];

const OWN_FIELDS = tradeSchema.keyof().options.filter((field) => !COMMON_FIELDS.includes(field));

/** Throws `InvalidInput` if the trade's terms do not fit its type or the market. */
export function contractOf(trade: Trade, today: Today): Contract {
  const { fields, contract } = PRODUCTS[trade.type];
  const foreign = OWN_FIELDS.filter((field) => !fields.includes(field));
  refuseFields(trade, foreign, `does not apply to type ${trade.type}`);
  return contract(trade, today);
}
