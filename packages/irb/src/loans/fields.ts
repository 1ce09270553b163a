import { APPROACH_NAMES, ASSET_CLASS_NAMES, ASSET_CLASSES, COLLATERAL_NAMES } from '@tailgrid/credit';
import { MOST_CORRELATION } from '@tailgrid/credit/loss';
import { z } from 'zod';

export const name = z
  .string()
  .min(1)
  .max(200)
  .regex(/^[^\n]*$/, 'must be on one line');
export const amount = z.number().min(0).max(1e18);
export const share = z.number().min(0).max(1);
export const lgd = z.number().min(0).max(100);
export const years = z.number().positive().max(200);
export const assetClass = z.enum(ASSET_CLASS_NAMES);
export const correlation = z.number().min(0).max(MOST_CORRELATION);

/** What loans can be grouped and filtered by. */
export const labelFields = z.strictObject({
  assetClass,
  group: name.optional(),
  grade: name.optional(),
  sector: name.optional(),
  model: name.optional(),
});

/** A loan's words and flags. */
export const kindFields = labelFields.extend({
  approach: z.enum(APPROACH_NAMES).optional(),
  subordinated: z.boolean().optional(),
  shortTerm: z.boolean().optional(),
  collateral: z.enum(COLLATERAL_NAMES).optional(),
  infrastructure: z.boolean().optional(),
  commercialProperty: z.boolean().optional(),
  guarantorClass: z.enum(ASSET_CLASS_NAMES.filter((each) => !ASSET_CLASSES[each].retail)).optional(),
});

/** A loan's numbers. Each rule here is a range, so that a column is sound if its least and greatest values are. */
export const numberFields = z.strictObject({
  pd: share,
  lgd: lgd.optional(),
  ead: amount,
  maturity: years.optional(),
  turnover: amount.optional(),
  elbe: lgd.optional(),
  securedShare: share.optional(),
  smeTotalOwed: amount.positive().optional(),
  guaranteedShare: share.optional(),
  guarantorPd: share.lt(1).optional(),
  guarantorLgd: lgd.optional(),
  count: z.number().min(1).max(10_000_000).optional(),
  correlation: correlation.optional(),
});

export const KIND_FIELDS = kindFields.keyof().options;
export const NUMBER_FIELDS = numberFields.keyof().options;

export const MOST_LOANS = 2_000_000;
export const MOST_KINDS = 100_000;

const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

/** loans/problems.ts checks what is inside the columns. */
export const portfolioFields = z.strictObject({
  ids: z.string(),
  obligors: z.string(),
  kinds: z.array(kindFields).max(MOST_KINDS),
  kind: bytes,
  columns: z.array(z.strictObject({ name: z.enum(NUMBER_FIELDS), values: bytes })).max(NUMBER_FIELDS.length),
});

export type Label = keyof typeof labelFields.shape;
export type Kind = z.output<typeof kindFields>;
export type NumberField = (typeof NUMBER_FIELDS)[number];
export type PackedPortfolio = z.output<typeof portfolioFields>;

/** One row of a portfolio. With a `count`, it stands for so many names, and `ead` is that of each. */
export type Loan = Kind & z.output<typeof numberFields>;
