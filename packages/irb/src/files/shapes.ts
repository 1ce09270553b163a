import { tableShape } from '@tailgrid/tables';
import { z } from 'zod';
import { amount, kindFields, name, numberFields } from '../loans/fields.ts';
import { cohortFields, facilityFields, firmFields, poolFields, recoveryFields } from '../settings.ts';

const rate = { rate: true };
/** Costs can take a loss past the exposure, but not five times past it. */
const lgdRate = { rate: true, doubtfulAbove: 5 };
const marketRate = { rate: true, doubtfulAbove: 0.25 };
const time = { tenor: true };

/** A loan, and what the calculators need to fill in its PD, LGD and EAD. */
const loanRow = z.strictObject({
  id: name,
  obligor: name.optional(),
  ...kindFields.shape,
  ...numberFields.partial().shape,
  outcome: name.optional(),
  lgdPool: name.optional(),
  drawn: amount.optional(),
  undrawn: amount.optional(),
  ccf: z.number().min(0).max(10).optional(),
  ccfPool: name.optional(),
});

export type LoanRow = z.output<typeof loanRow>;

export const loansShape = tableShape(loanRow, {
  id: { aliases: ['loan id', 'exposure id', 'facility id'] },
  obligor: { aliases: ['obligor id', 'borrower', 'counterparty'] },
  assetClass: {
    aliases: ['exposure class'],
    spellings: { institution: ['bank'], residentialMortgage: ['mortgage'], qrre: ['qrre revolver'] },
  },
  approach: { spellings: { advanced: ['airb'], foundation: ['firb'] } },
  grade: { aliases: ['rating'] },
  pd: { ...rate, aliases: ['probability of default'] },
  lgd: { ...lgdRate, aliases: ['loss given default'] },
  ead: { aliases: ['exposure at default'] },
  maturity: { ...time, aliases: ['m', 'effective maturity'] },
  elbe: lgdRate,
  securedShare: rate,
  guaranteedShare: rate,
  guarantorPd: rate,
  guarantorLgd: lgdRate,
  correlation: rate,
  ccf: rate,
});

export const cashFlowsShape = tableShape(z.strictObject({ id: name, time: recoveryFields.shape.time, amount }), {
  time,
});
export const cohortsShape = tableShape(cohortFields, { grade: { aliases: ['rating'] } });
export const recoveriesShape = tableShape(recoveryFields, { time });
export const facilitiesShape = tableShape(facilityFields);
export const firmsShape = tableShape(firmFields, {
  rate: marketRate,
  volatility: { rate: true, doubtfulAbove: 3 },
  horizon: time,
  drift: rate,
});
export const poolsShape = tableShape(poolFields, { pd: rate, correlation: rate, confidence: rate, defaultRate: rate });
