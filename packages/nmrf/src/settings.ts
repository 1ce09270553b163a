import { listOr } from '@tailgrid/contracts';
import { DATE_RANGE, dateOf, isInRange } from '@tailgrid/market/dates';
import { z } from 'zod';
import { type RiskClass, RULES } from './rules.ts';

const MOST_CHOICES = 20;

export const PROXY_MODELS = ['lasso', 'tree', 'forest', 'boosting'] as const;

const SUBCATEGORIES = [...new Set(Object.values(RULES.horizonOf).flatMap((horizons) => Object.keys(horizons)))];

/** Far past any amount, yet its square is safe. */
export const amount = z.number().min(-1e100).max(1e100);
export const name = z.string().min(1).max(200);
export const date = z.iso
  .date({ error: 'must be a date, as YYYY-MM-DD', abort: true })
  .refine((text) => isInRange(dateOf(text)), DATE_RANGE);

const years = z.number().min(0).max(200);
const rate = z.number().min(-1).max(1);

/** Millions of numbers are quicker to check in one loop, which problems/inputs.ts has. */
const longList = z.custom<number[]>(Array.isArray);
const series = z.strictObject({ dates: longList, values: longList });

const period = z
  .strictObject({ from: date, to: date })
  .refine(({ from, to }) => from < to, { path: ['to'], error: 'must be after from' });

export const swaptionFields = z.strictObject({
  notional: amount,
  expiry: years.positive(),
  annuity: z.number().positive().max(1000),
  forward: rate.optional(),
  strike: rate.optional(),
});

export const lossPointFields = z.strictObject({ move: amount, loss: amount });

export const riskWeightFields = z.strictObject({ curve: name, maturity: years, riskWeight: amount.positive() });

/** What fits in a row of a table. Defaults depend on one another, so factor.ts has them. */
export const factorColumns = z.strictObject({
  id: name,
  riskClass: z.enum(Object.keys(RULES.horizonOf) as RiskClass[]).optional(),
  subcategory: z.enum(SUBCATEGORIES).optional(),
  liquidityHorizon: z
    .int()
    .refine((days) => RULES.horizons.some((horizon) => horizon === days), `must be one of ${RULES.horizons.join(', ')}`)
    .optional(),
  status: z.enum(['modellable', 'nonModellable']).optional(),
  group: z.enum(['idiosyncraticCredit', 'idiosyncraticEquity', 'other']).optional(),
  bucket: name.optional(),
  method: z.enum(['stepwise', 'direct', 'sigma', 'supervisory']).optional(),
  returnType: z.enum(['absolute', 'relative', 'log']).optional(),
  level: amount.optional(),
  floor: amount.optional(),
  riskWeight: amount.positive().optional(),
  riskWeightType: z.enum(['absolute', 'relative']).optional(),
  curve: name.optional(),
  maturity: years.optional(),
  tenor: years.optional(),
  similarTo: name.optional(),
  supervisoryLoss: amount.positive().optional(),
  annuityFactor: name.optional(),
  extrapolated: z.boolean().optional(),
  delta: amount.optional(),
  gamma: amount.optional(),
});

/** What a run file may write for a factor. */
export const inlineFactor = factorColumns.extend({
  returns: z.array(amount).max(100_000).default([]),
  lossPolynomial: z.array(amount).max(12).default([]),
});

const factorFields = inlineFactor.extend({
  observations: series.optional(),
  verifiablePrices: z.strictObject({ dates: longList }).optional(),
  trueValues: series.optional(),
  swaptions: z.array(swaptionFields).max(1000).default([]),
  losses: z.array(lossPointFields).max(10_000).default([]),
});

const trees = z.int().min(1).max(2000);
const share = z.number().positive().max(1);

const proxyFields = z.strictObject({
  factors: z.array(name).max(1000).default([]),
  sources: z.array(name).max(1000).default([]),
  models: listOr(z.enum(PROXY_MODELS), MOST_CHOICES, [...PROXY_MODELS]),
  fill: z.enum(['linear', 'carryForward']).default('linear'),
  stressFlag: period.optional(),
  forest: z
    .strictObject({
      trees: listOr(trees, MOST_CHOICES, [100, 200, 300, 1000]),
      featuresPerSplit: listOr(z.int().min(1).max(1000), MOST_CHOICES, [2, 4, 6, 8, 10, 12]),
    })
    .prefault({}),
  boosting: z
    .strictObject({
      trees: listOr(trees, MOST_CHOICES, [100, 200, 500]),
      learningRates: listOr(share, MOST_CHOICES, [0.01, 0.1, 1]),
      subsamples: listOr(share, MOST_CHOICES, [0.5, 0.7]),
      depth: z.int().min(1).max(15).default(6),
      l2: amount.min(0).default(1),
      gamma: amount.min(0).default(0),
    })
    .prefault({}),
});

export const stressSearchFields = z.strictObject({
  from: date.optional(),
  windowDays: z.int().min(20).max(1000).default(RULES.stressPeriod.days),
  stepDays: z.int().min(1).max(1000).default(5),
});

export const nmrfFields = z.strictObject({
  ruleSet: z.enum(['eu', 'draft']).default('eu'),
  compareRuleSets: z.boolean().default(false),
  seed: z.int().min(0).default(1),
  referenceDate: date.optional(),
  holidays: z.array(date).max(10_000).default([]),
  stressPeriod: period.optional(),
  stressSearch: stressSearchFields.optional(),
  factors: z.array(factorFields).min(1).max(100_000),
  riskWeights: z.array(riskWeightFields).max(10_000).default([]),
  proxies: proxyFields.optional(),
});

export type NmrfRequest = z.output<typeof nmrfFields>;
export type FactorInput = z.output<typeof factorFields>;
export type Series = z.output<typeof series>;
export type ProxySettings = z.output<typeof proxyFields>;
export type ProxyModelName = (typeof PROXY_MODELS)[number];
export type Group = NonNullable<FactorInput['group']>;
