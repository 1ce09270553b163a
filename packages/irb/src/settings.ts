import { listOr } from '@tailgrid/contracts';
import { REGIME_NAMES } from '@tailgrid/credit';
import { z } from 'zod';
import {
  amount,
  assetClass,
  correlation,
  labelFields,
  lgd,
  name,
  portfolioFields,
  share,
  years,
} from './loans/fields.ts';

export const DRIVERS = ['ead', 'pd', 'lgd', 'maturity', 'segment', 'regime'] as const;
export const METHOD_NAMES = ['shapley', 'aumannShapley', 'sequential', 'taylor1', 'taylor2'] as const;
export const MOST_SECTORS = 200;
/** Unless they are asked for: they double the time that a run takes to write its files. */
export const MOST_LOANS_WITH_WORKINGS = 100_000;
const MOST_ROWS = 200_000;

const regime = z.enum(REGIME_NAMES);
const mode = z.enum(['relative', 'absolute']).default('relative');
const confidence = z.number().min(0.5).max(0.99999).default(0.999);
const rate = z.number().min(-0.5).max(1);
const shock = z.number().gt(-1).max(100);
const positiveAmount = amount.min(1e-9);
const inside = z.number().min(1e-12).lt(1);
/** A grade or a sector that is written as a number is the text of that number, as it is in a table. */
export const label = z.union([name, z.number().transform(String)], { error: 'must be a name' });

export const attributionFields = z.strictObject({
  opening: portfolioFields,
  regime: regime.optional().describe("That of the opening portfolio; by default the run's."),
  method: z.enum(METHOD_NAMES).default('shapley'),
  order: z.array(z.enum(DRIVERS)).max(DRIVERS.length).default([]),
});

const addOnFields = z.strictObject({
  name: name.optional(),
  driver: z.enum(DRIVERS).exclude(['segment', 'regime']),
  mode,
  size: amount.positive(),
  where: z.strictObject({ assetClass, group: label, grade: label, sector: label, model: label }).partial().prefault({}),
});

export const sectorCorrelation = z.number().min(-1).max(1);

export const lossFields = z.strictObject({
  scenarios: z.int().min(1000).max(2_000_000).default(200_000),
  confidence,
  importanceSampling: z.boolean().default(true),
  infinitelyGranular: z.boolean().default(false),
  lgdDispersion: z.number().min(1e-6).max(0.99).optional(),
  sectorCorrelation: sectorCorrelation.optional(),
  sectorMatrix: z
    .array(z.strictObject({ sector: name, correlations: z.array(sectorCorrelation).max(MOST_SECTORS) }))
    .max(MOST_SECTORS)
    .default([]),
  stresses: z.array(z.number().min(-8).max(8)).max(20).default([]),
});

const taylorFields = z.strictObject({
  data: z.enum(['portfolio', 'studyGrid']).default('portfolio'),
  assetClass: assetClass.optional(),
  mode,
  shocks: listOr(shock, 10, [0.001, 0.01, 0.1, 0.25]),
  errorShocks: z
    .strictObject({
      pd: listOr(shock, 5, [0.001, 0.01, 0.1]),
      lgd: listOr(shock, 5, [0.001, 0.01]),
      maturity: listOr(shock, 5, [0.001, 0.01]),
    })
    .prefault({}),
  curves: z
    .strictObject({
      pd: z.array(inside).max(1000).default([]),
      lgd: listOr(lgd, 5, [0.25, 0.45]),
      maturity: listOr(years, 5, [1, 2.5, 5]),
    })
    .prefault({}),
});

const bankFields = z.strictObject({
  ownFunds: amount.optional(),
  otherCreditRwa: amount.default(0),
  marketRwa: amount.default(0),
  operationalRwa: amount.default(0),
  standardisedRwa: amount.optional(),
  year: z.int().min(2025).max(2200).optional(),
});

const headcount = z.int().min(0).max(1e9);

export const cohortFields = z.strictObject({
  grade: name,
  year: name,
  obligors: headcount.min(1),
  defaults: headcount,
});

export const pdScaleFields = z.strictObject({
  history: z.array(cohortFields).min(1).max(MOST_ROWS),
  margin: share.default(0),
  floor: share.default(0.0003),
  order: z.array(label).max(1000).default([]),
});

export const recoveryFields = z.strictObject({
  id: name,
  pool: name.optional(),
  exposure: positiveAmount,
  time: z.number().min(0).max(100),
  amount: z.number().min(-1e18).max(1e18),
});

const addOn = share.default(0);

export const workoutFields = z.strictObject({
  recoveries: z.array(recoveryFields).min(1).max(MOST_ROWS),
  referenceRate: rate,
  spread: share.default(0.05),
  addOns: z
    .strictObject({ projection: addOn, cost: addOn, data: addOn, process: addOn, sampling: addOn, downturn: addOn })
    .prefault({}),
});

export const facilityFields = z.strictObject({
  pool: name.optional(),
  drawn: amount,
  limit: positiveAmount,
  eadAtDefault: amount,
});

export const conversionFields = z.strictObject({
  history: z.array(facilityFields).min(1).max(MOST_ROWS),
  margin: share.default(0),
});

export const firmFields = z.strictObject({
  id: name,
  assets: positiveAmount,
  debt: positiveAmount,
  rate,
  volatility: z.number().min(1e-6).max(10),
  horizon: years.min(1e-6),
  drift: rate.optional(),
});

export const poolFields = z.strictObject({
  id: name,
  pd: inside,
  correlation: correlation.positive(),
  confidence,
  defaultRate: inside.optional(),
});

export const irbFields = z.strictObject({
  regime: regime.default('crr3'),
  seed: z.int().min(0).default(1),
  groupBy: labelFields.keyof().default('assetClass'),
  portfolio: portfolioFields.optional(),
  attribution: attributionFields.optional(),
  addOns: z.array(addOnFields).max(100).default([]),
  losses: lossFields.optional(),
  taylor: taylorFields.optional(),
  bank: bankFields.optional(),
  pdScale: pdScaleFields.optional(),
  workouts: workoutFields.optional(),
  conversionFactors: conversionFields.optional(),
  firms: z.array(firmFields).max(MOST_ROWS).default([]),
  pools: z.array(poolFields).max(MOST_ROWS).default([]),
  formats: listOr(z.enum(['csv', 'parquet']), 2, ['csv']),
  workings: z
    .boolean()
    .optional()
    .describe(`The parts of the formula for each loan; by default, up to ${MOST_LOANS_WITH_WORKINGS} loans.`),
});

export type IrbRequest = z.output<typeof irbFields>;
export type Driver = (typeof DRIVERS)[number];
export type MethodName = (typeof METHOD_NAMES)[number];
export type Mode = z.output<typeof mode>;
export type AddOn = z.output<typeof addOnFields>;
/** The settings of a part that the request has. */
export type Settings<Part extends keyof IrbRequest> = NonNullable<IrbRequest[Part]>;
