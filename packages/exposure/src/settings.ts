import { curveSchema } from '@tailgrid/market';
import { DATE_RANGE, DAY_COUNT_NAMES, dateOf, isInRange, ROLLS } from '@tailgrid/market/dates';
import { z } from 'zod';
import { capitalSchema } from './capital/settings.ts';
import { modelsSchema } from './models/settings.ts';

export const MOST_YEARS = 100;
const MOST_TIMES = 2000;
const MOST_TRADES = 100_000;

const name = z.string().min(1).max(200);
const date = z.iso.date({ abort: true }).refine((text) => isInRange(dateOf(text)), DATE_RANGE);
const time = z.number().min(0).max(MOST_YEARS);
const anyTime = z.number().min(-MOST_YEARS).max(MOST_YEARS);
const amount = z.number().min(0).max(1e15);
const size = z.number().positive().max(1e15);
const rate = z.number().min(-0.5).max(1);
const volatility = z.number().min(0).max(3);
const frequency = z.int().min(1).max(52);
const list = <Item extends z.ZodType>(item: Item, most: number) => z.array(item).max(most).default([]);

export const tradeSchema = z.strictObject({
  id: name,
  type: z.enum([
    'equityForward',
    'europeanCall',
    'europeanPut',
    'americanCall',
    'americanPut',
    'bermudanCall',
    'bermudanPut',
    'asianCall',
    'asianPut',
    'barrierCall',
    'barrierPut',
    'basketCall',
    'basketPut',
    'zeroCoupon',
    'swap',
    'zeroCouponSwap',
    'fxForward',
    'crossCurrencySwap',
    'tranche',
  ]),
  counterparty: name.optional(),
  nettingSet: name.optional(),
  side: z.enum(['buy', 'sell', 'payFixed', 'receiveFixed', 'payForeign', 'receiveForeign']).optional(),
  maturity: time.optional(),
  maturityDate: date.optional(),
  start: anyTime.optional(),
  startDate: date.optional(),
  breakTime: time.optional(),
  breakDate: date.optional(),
  breakType: z.enum(['mandatory', 'optional']).optional(),
  assumeExercised: z.boolean().optional(),

  notional: size.optional(),
  currency: name.optional(),
  fixedRate: rate.optional(),
  spread: rate.optional(),
  index: name.optional(),
  paymentsPerYear: frequency.optional(),
  floatingPaymentsPerYear: frequency.optional(),
  dayCount: z.enum(DAY_COUNT_NAMES).optional(),
  floatingDayCount: z.enum(DAY_COUNT_NAMES).optional(),
  calendar: name.optional(),
  roll: z.enum(ROLLS).optional(),
  stub: z.enum(['first', 'last']).optional(),
  endOfMonth: z.boolean().optional(),
  fixingDays: z.int().min(0).max(10).optional(),
  foreignCurrency: name.optional(),
  foreignNotional: size.optional(),
  foreignFixedRate: rate.optional(),
  foreignSpread: rate.optional(),
  foreignIndex: name.optional(),

  underlying: name.optional(),
  quantity: size.optional(),
  strike: size.optional(),
  impliedVol: volatility.optional(),
  exercises: z.int().min(1).max(1000).optional(),
  exercise: z.enum(['hold', 'optimal']).optional(),
  pricing: z.enum(['grid', 'regression']).optional(),
  average: z.enum(['arithmetic', 'geometric']).optional(),
  fixings: z.int().min(1).max(1000).optional(),
  barrier: size.optional(),
  barrierType: z.enum(['downAndOut', 'downAndIn', 'upAndOut', 'upAndIn']).optional(),
  secondUnderlying: name.optional(),
  weight: z.number().min(0).max(1).optional(),
  attachment: z.number().min(0).max(1).optional(),
  detachment: z.number().min(0).max(1).optional(),
});

export const MOST_SIGMA = 0.1;
const sigma = z.number().min(0).max(MOST_SIGMA);
export const volatilityPieceSchema = z.strictObject({ until: time.positive(), sigma });
export const swaptionSchema = z.strictObject({ swap: tradeSchema, price: size });

export const hullWhiteSchema = z.strictObject({
  meanReversion: z.number().min(0).max(5),
  sigma: sigma.optional(),
  sigmas: list(volatilityPieceSchema, 200),
  swaptions: list(swaptionSchema, 200),
});

const assetFields = {
  name,
  spot: size,
  simulationVol: volatility.optional(),
  impliedVol: volatility.optional(),
  drift: z.number().min(-1).max(1).optional(),
};

export const equitySchema = z.strictObject({ ...assetFields, dividendYield: rate.default(0) });
export const currencySchema = z.strictObject({
  ...assetFields,
  curve: curveSchema,
  hullWhite: hullWhiteSchema.optional(),
});
export const forwardCurveSchema = z.strictObject({ name, currency: name.optional(), curve: curveSchema });
export const correlationSchema = z.strictObject({ first: name, second: name, value: z.number().min(-1).max(1) });
export const fixingSchema = z.strictObject({
  name,
  time: anyTime.max(0).optional(),
  date: date.optional(),
  value: z.number().min(-0.5).max(1e15),
});
export const calendarSchema = z.strictObject({ name, holidays: list(date, 20_000) });

export const marketSchema = z.strictObject({
  asOf: date.optional(),
  currency: name.default('base'),
  curve: curveSchema,
  hullWhite: hullWhiteSchema.optional(),
  currencies: list(currencySchema, 50),
  forwardCurves: list(forwardCurveSchema, 200),
  equities: list(equitySchema, 200),
  correlations: list(correlationSchema, 50_000),
  fixings: list(fixingSchema, 200_000),
  calendars: list(calendarSchema, 100),
});

export const nettingSetSchema = z.strictObject({
  id: name,
  counterparty: name.optional(),
  collateral: z.enum(['none', 'both', 'counterparty', 'bank']).optional(),
  counterpartyThreshold: amount.optional(),
  bankThreshold: amount.optional(),
  minimumTransfer: amount.optional(),
  callIntervalDays: z.int().min(1).max(1260).optional(),
  closeOutDays: z.int().min(0).max(252).optional(),
  independentAmount: amount.optional(),
  openingBalance: z.number().min(-1e15).max(1e15).optional(),
  liquidity: z.enum(['standard', 'repo', 'illiquid']).optional(),
});

const defaultRisk = { hazardRate: z.number().min(0).max(5).optional(), spread: z.number().min(0).max(1).optional() };
const creditFields = { ...defaultRisk, lgd: z.number().min(0.01).max(1).default(0.6) };

export const counterpartySchema = z.strictObject({
  id: name,
  group: name.optional(),
  ...creditFields,
  wrongWay: z.number().min(-0.95).max(0.95).optional(),
});
export const creditPointSchema = z.strictObject({ party: name, until: time.positive(), ...defaultRisk });

export const limitSchema = z.strictObject({
  group: name,
  limit: amount,
  measure: z.enum(['pfe', 'es', 'ee']).optional(),
  from: time.optional(),
  until: time.optional(),
});

export const terminationSchema = z.strictObject({
  trade: name,
  clause: z.enum(['downgrade', 'ownership', 'changedCircumstances']),
  time: time.optional(),
  date: date.optional(),
});

export const givenAmountSchema = z.strictObject({
  counterparty: name,
  kind: z.enum(['loan', 'settlement']),
  time: time.optional(),
  date: date.optional(),
  amount,
});

export const ESTIMATORS = ['empirical', 'harrellDavis', 'harrellDavisShifted'] as const;

export const exposureFields = z.strictObject({
  seed: z.int().min(0).default(1),
  paths: z.int().min(2).max(10_000_000).default(10_000),
  level: z
    .number()
    .min(0.5)
    .max(0.9999)
    .default(0.99)
    .describe('Of the PFE (Credit VaR) and of the expected shortfall (conditional VaR). Both get called CVaR.'),
  confidence: z.number().min(0.5).max(0.999999).default(0.95),
  measure: z.enum(['realWorld', 'riskNeutral']).default('realWorld'),
  estimator: z.enum(ESTIMATORS).default('empirical'),
  interval: z.enum(['tight', 'equalTailed']).default('tight'),
  alpha: z.number().min(1).max(5).default(1.4),
  times: list(time, MOST_TIMES),
  dates: list(date, MOST_TIMES),
  perTrade: z.boolean().default(true),
  closedForms: z.boolean().default(false),
  market: marketSchema,
  trades: list(tradeSchema, MOST_TRADES),
  newTrades: list(tradeSchema, MOST_TRADES),
  nettingSets: list(nettingSetSchema, MOST_TRADES),
  counterparties: list(counterpartySchema, MOST_TRADES),
  bank: z.strictObject({ id: name.default('bank'), ...creditFields }).optional(),
  creditCurves: list(creditPointSchema, MOST_TRADES),
  limits: list(limitSchema, MOST_TRADES),
  terminations: list(terminationSchema, MOST_TRADES),
  givenAmounts: list(givenAmountSchema, MOST_TRADES),
  convergence: z
    .strictObject({
      paths: z.array(z.int().min(2).max(100_000)).min(1).max(10),
      repeats: z.int().min(2).max(200).default(20),
    })
    .optional(),
  models: modelsSchema.prefault({}),
  capital: capitalSchema.optional(),
});

export type ExposureRequest = z.output<typeof exposureFields>;
export type Market = ExposureRequest['market'];
export type Trade = z.output<typeof tradeSchema>;
export type HullWhiteSettings = z.output<typeof hullWhiteSchema>;
export type VolatilityPiece = z.output<typeof volatilityPieceSchema>;
