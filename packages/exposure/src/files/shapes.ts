import { type ColumnHints, tableShape } from '@tailgrid/tables';
import { z } from 'zod';
import * as settings from '../settings.ts';

const rate: ColumnHints = { rate: true, doubtfulAbove: 0.5 };
const fraction: ColumnHints = { rate: true };
const years: ColumnHints = { tenor: true };
const volatilities = { simulationVol: fraction, impliedVol: fraction };
const defaultRisk = { hazardRate: fraction, spread: rate };

const swapHints = { maturity: years, start: years, fixedRate: rate, spread: rate };

const tradesShape = tableShape(settings.tradeSchema, {
  ...swapHints,
  id: { aliases: ['trade', 'trade id'] },
  type: { aliases: ['product', 'trade type'] },
  nettingSet: { aliases: ['netting set id'] },
  side: { spellings: { buy: ['long'], sell: ['short'], payFixed: ['payer'], receiveFixed: ['receiver'] } },
  breakTime: years,
  foreignFixedRate: rate,
  foreignSpread: rate,
  impliedVol: fraction,
  weight: fraction,
  attachment: fraction,
  detachment: fraction,
});

const swapTerms = settings.tradeSchema.pick({
  side: true,
  notional: true,
  fixedRate: true,
  spread: true,
  index: true,
  start: true,
  startDate: true,
  maturity: true,
  maturityDate: true,
  paymentsPerYear: true,
  floatingPaymentsPerYear: true,
  dayCount: true,
  floatingDayCount: true,
  calendar: true,
  roll: true,
  stub: true,
  endOfMonth: true,
});

export const swaptionsShape = tableShape(swapTerms.extend({ price: settings.swaptionSchema.shape.price }), swapHints);
export const sigmasShape = tableShape(settings.volatilityPieceSchema, { until: years, sigma: fraction });
export const discountFactorsShape = tableShape(
  z.strictObject({ date: z.iso.date(), discountFactor: z.number().positive().max(10) }),
);

export const MARKET_TABLES = {
  equities: tableShape(settings.equitySchema, { ...volatilities, drift: fraction, dividendYield: rate }),
  correlations: tableShape(settings.correlationSchema, { value: { ...fraction, aliases: ['correlation'] } }),
  fixings: tableShape(settings.fixingSchema),
};

export const BOOK_TABLES = {
  trades: tradesShape,
  newTrades: tradesShape,
  nettingSets: tableShape(settings.nettingSetSchema, { id: { aliases: ['netting set'] } }),
  counterparties: tableShape(settings.counterpartySchema, {
    ...defaultRisk,
    id: { aliases: ['counterparty'] },
    lgd: fraction,
    wrongWay: fraction,
  }),
  creditCurves: tableShape(settings.creditPointSchema, { ...defaultRisk, until: years }),
  limits: tableShape(settings.limitSchema, { from: years, until: years }),
  terminations: tableShape(settings.terminationSchema, { time: years }),
  givenAmounts: tableShape(settings.givenAmountSchema, { time: years }),
};
