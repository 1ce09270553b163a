import { type Problem, problemsUnder } from '@tailgrid/contracts';
import { curveSchema, riskNeutralMarketSchema, riskNeutralProblems } from '@tailgrid/market';
import { lastYearOf } from '@tailgrid/market/rates';
import { z } from 'zod';
import { behaviourOf } from './cohorts.ts';
import { scenarioShapeOf } from './opening.ts';
import { correlationProblems, riskFactorSchema } from './risk-factors.ts';

/** A vintage of the profit-sharing reserve must reach the policyholders within this many years. */
export const PPE_YEARS = 8;

/** Model points that behave alike are merged, and only the distinct ones cost time and memory. */
const MOST_DISTINCT_POINTS = 100_000;

const amount = z.number().min(0).max(1e18);
const share = z.number().min(0).max(1);
const smallRate = z.number().min(-0.2).max(0.2);
const years = z.int().min(0).max(10_000);
/** 999 and 9999 often stand for "for life", but 2032 is a date. */
const yearsLeft = years.refine((value) => value < 1900 || value > 2200, {
  error: ({ input }) => `must be a number of years from now, not a calendar year, got ${input}`,
});
const age = z.int().min(0).max(150);

export const mortalityTableSchema = z.strictObject({ firstAge: age, qx: z.array(share).min(1).max(151) });

export const lapseTableSchema = z.strictObject({ rates: z.array(share).min(1).max(1000) });

export const modelPointSchema = z.strictObject({
  age,
  seniority: years.default(0),
  count: amount,
  reserve: amount,
  guaranteedRate: z.number().min(0).max(0.2),
  profitSharingRate: share,
  fee: z.number().min(0).max(0.2),
  unitCost: amount,
  term: yearsLeft.min(1).optional(),
  guaranteeTerm: yearsLeft.optional(),
  mortalityTable: z.int().min(0).default(0),
  lapseTable: z.int().min(0).default(0),
});

/** Credit quality steps 0 to 6; a bond with no rating; and one with no spread risk, such as a member state's own. */
export const CREDIT_QUALITIES = ['AAA', 'AA', 'A', 'BBB', 'BB', 'B', 'CCC', 'unrated', 'exempt'] as const;

export type CreditQuality = (typeof CREDIT_QUALITIES)[number];

export const LONGEST_BOND_YEARS = 100;
export const SPREADS = { least: -0.1, most: 1 } as const;

export const bondSchema = z.strictObject({
  nominal: amount,
  coupon: z.number().min(-0.05).max(0.3),
  maturity: z.number().positive().max(LONGEST_BOND_YEARS),
  bookValue: amount,
  spread: z.number().min(SPREADS.least).max(SPREADS.most).default(0),
  creditQuality: z.enum(CREDIT_QUALITIES).optional(),
  modifiedDuration: z.number().min(0).max(100).optional(),
});

const holdingSchema = z.strictObject({
  marketValue: amount,
  bookValue: amount,
  incomeYield: z.number().min(0).max(0.2).default(0),
});

const NO_HOLDING = { marketValue: 0, bookValue: 0 };

const allocationSchema = z
  .strictObject({ bonds: share, equity: share, property: share, cash: share })
  .superRefine(({ bonds, equity, property, cash }, context) => {
    const sum = bonds + equity + property + cash;
    if (Math.abs(sum - 1) <= 1e-9) return;
    context.addIssue({ code: 'custom', message: `its shares must sum to 1, got ${Number(sum.toPrecision(12))}` });
  });

const creditingSchema = z.strictObject({
  marketTerm: z.int().min(1).max(30).default(10),
  targetSpread: smallRate.default(0),
  financialShare: share.default(0.85),
  technicalShare: share.default(0.9),
  target: z.enum(['assetYield', 'servedRate']).optional(),
  interestOnExits: z.boolean().optional(),
});

const dynamicLapsesSchema = z
  .strictObject({
    alpha: smallRate.default(-0.05),
    beta: smallRate.default(-0.01),
    gamma: smallRate.default(0.01),
    delta: smallRate.default(0.03),
    max: share.default(0.3),
    min: z.number().min(-1).max(0).default(-0.05),
    expectedSpread: smallRate.default(0),
  })
  .superRefine(({ alpha, beta, gamma, delta }, context) => {
    if (alpha < beta && beta <= gamma && gamma < delta) return;
    const message = `needs alpha < beta <= gamma < delta, got ${alpha}, ${beta}, ${gamma}, ${delta}`;
    context.addIssue({ code: 'custom', message });
  });

const compressionSchema = z.strictObject({
  points: z.int().min(1).max(2000),
  tolerance: z.number().positive().max(1).default(0.01),
});

/** Each setting on its own; `savingsModelSchema` adds the rules between them. */
export const savingsFields = z.strictObject({
  horizon: z.int().min(1).max(100).default(40),
  curve: curveSchema,
  basicCurve: curveSchema.optional(),
  mortalityTables: z.array(mortalityTableSchema).min(1).max(1000),
  lapseTables: z.array(lapseTableSchema).min(1).max(1000),
  modelPoints: z.array(modelPointSchema).min(1).max(1_000_000),
  bonds: z.array(bondSchema).max(100_000),
  equity: holdingSchema.extend({ type1Share: share.optional() }).prefault(NO_HOLDING),
  property: holdingSchema.prefault(NO_HOLDING),
  cash: amount.default(0),
  capitalisationReserve: amount.default(0),
  profitSharingReserve: z.array(amount).max(PPE_YEARS).default([]),
  allocation: allocationSchema.optional(),
  crediting: creditingSchema.prefault({}),
  dynamicLapses: dynamicLapsesSchema.prefault({}),
  expenseInflation: smallRate.default(0.02),
  expenseRate: z.number().min(0).max(0.05).optional(),
  taxRate: share.default(0),
  riskNeutral: riskNeutralMarketSchema.prefault({}),
  riskFactors: z.array(riskFactorSchema).min(1).max(100),
  correlation: z
    .array(z.strictObject({ values: z.array(z.number()).max(100) }))
    .max(100)
    .default([]),
  compression: compressionSchema.optional(),
});

/** The fund alone, without what a capital study adds to it. */
export const fundFields = savingsFields.omit({
  riskNeutral: true,
  riskFactors: true,
  correlation: true,
  compression: true,
});

export type SavingsFund = z.output<typeof fundFields>;
export type SavingsModel = z.output<typeof savingsFields>;
export type ModelPoint = z.output<typeof modelPointSchema>;
export type Bond = z.output<typeof bondSchema>;

export const savingsModelSchema = savingsFields.superRefine((model, context) => {
  // The market's rules read the curve up to the horizon, which must first be within its limit.
  const ofMarket = context.issues.length === 0 ? marketProblems(model) : [];
  for (const { path = [], message } of [...modelPointProblems(model), ...riskFactorProblems(model), ...ofMarket]) {
    context.addIssue({ code: 'custom', path: [...path], message });
  }
});

export function* modelPointProblems(fund: SavingsFund): Iterable<Problem> {
  const { modelPoints, mortalityTables, lapseTables } = fund;
  const hasTables = (point: ModelPoint): unknown =>
    mortalityTables[point.mortalityTable] && lapseTables[point.lapseTable];
  for (const [row, point] of modelPoints.entries()) {
    const at = (field: keyof ModelPoint, message: string): Problem => ({ path: ['modelPoints', row, field], message });
    const mortality = mortalityTables[point.mortalityTable];
    if (!mortality) yield at('mortalityTable', `must be below ${mortalityTables.length}, got ${point.mortalityTable}`);
    else if (point.age < mortality.firstAge || point.age >= mortality.firstAge + mortality.qx.length) {
      const ages = `${mortality.firstAge} to ${mortality.firstAge + mortality.qx.length - 1}`;
      yield at('age', `must be within the mortality table, which covers ages ${ages}, got ${point.age}`);
    }
    if (!lapseTables[point.lapseTable])
      yield at('lapseTable', `must be below ${lapseTables.length}, got ${point.lapseTable}`);
    if (point.seniority > point.age)
      yield at('seniority', `must be in years, and at most the age, ${point.age}, got ${point.seniority}`);
    if (point.count === 0 && point.reserve > 0) yield at('count', `is 0, yet the reserve is ${point.reserve}`);
  }
  const behaviours =
    modelPoints.length > MOST_DISTINCT_POINTS
      ? modelPoints.filter(hasTables).map((point) => behaviourOf(fund, point))
      : [];
  const distinct = new Set(behaviours).size;
  if (distinct > MOST_DISTINCT_POINTS) {
    const message = `${distinct} differ in more than reserve, count and unit cost, and the limit is ${MOST_DISTINCT_POINTS}`;
    yield { path: ['modelPoints'], message };
  }
  if (modelPoints.length > 0 && modelPoints.every(({ reserve }) => reserve === 0)) {
    yield { path: ['modelPoints'], message: 'every reserve is 0, so there is no fund to project' };
  }
}

function marketProblems(model: SavingsModel): Problem[] {
  if (!model.riskNeutral.rates) return [];
  const lastYear = lastYearOf(scenarioShapeOf(model));
  return problemsUnder(['riskNeutral'], riskNeutralProblems(model.riskNeutral, model.curve, lastYear));
}

function* riskFactorProblems({ riskFactors, correlation }: SavingsModel): Iterable<Problem> {
  const names = riskFactors.map(({ name }) => name);
  for (const [row, name] of names.entries()) {
    if (names.indexOf(name) < row) yield { path: ['riskFactors', row, 'name'], message: `${name} is listed twice` };
  }
  if (correlation.length === 0) return;
  const matrix = correlation.map(({ values }) => values);
  for (const { path = [], message } of correlationProblems(names, matrix))
    yield { path: ['correlation', ...path], message };
}
