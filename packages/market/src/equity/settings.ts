import { z } from 'zod';
import { curveSchema } from '../curve.ts';
import { parameterFields, type Ranges } from '../parameters.ts';
import { SQUARE_ROOT_RANGES } from '../square-root-process.ts';
import { HESTON_RANGES, JUMP_RANGES } from './heston.ts';
import { DECAYING_RANGES } from './term-structure.ts';

const FLAT_RANGES = { volatility: [0, 1] } as const;

/** The parameters of each model. The steps of `bsdv` come from its options. */
export const INDEX_RANGES = {
  'black-scholes': FLAT_RANGES,
  bsdv: {},
  'bsdv-parametric': DECAYING_RANGES,
  heston: HESTON_RANGES,
  bates: { ...HESTON_RANGES, ...JUMP_RANGES },
} as const satisfies Record<string, Ranges>;

export type IndexModelName = keyof typeof INDEX_RANGES;

export const ALL_INDEX_RANGES = { ...FLAT_RANGES, ...DECAYING_RANGES, ...INDEX_RANGES.bates };
const MOST_OPTION_QUOTES = 20_000;

const level = z.number().min(1e-6).max(1e9);

export const optionQuoteSchema = z.strictObject({
  expiry: z.number().positive().max(100),
  strike: level.optional(),
  delta: z
    .number()
    .gt(-1)
    .lt(1)
    .refine((delta) => delta !== 0, 'must be above 0 for a call, or below 0 for a put')
    .optional(),
  type: z.enum(['call', 'put']).optional(),
  volatility: z.number().min(0).max(5).optional(),
  weight: z.number().positive().max(1e6).default(1),
});

export const optionWindowFields = z.strictObject({
  shortestExpiry: z.number().min(0).max(100).default(0.25),
  longestExpiry: z.number().positive().max(100).default(100),
  widestStrike: z.number().positive().max(5).default(2.5).describe('In standard deviations from the forward.'),
});

const optionsSchema = optionWindowFields.extend({ quotes: z.array(optionQuoteSchema).min(1).max(MOST_OPTION_QUOTES) });

const dividendSchema = z.strictObject({
  model: z.enum(['constant', 'cir', 'rate-linked']).default('constant'),
  yield: z.number().min(0).max(0.5).describe('Today, continuously compounded. For property, the rent.'),
  ...parameterFields(SQUARE_ROOT_RANGES),
  slope: z.number().min(-5).max(5).optional(),
});

const volatilityFields = z.strictObject({
  model: z.enum(Object.keys(INDEX_RANGES) as IndexModelName[]).default('black-scholes'),
  spot: level.optional().describe('1 if absent.'),
  ...parameterFields(ALL_INDEX_RANGES),
  options: optionsSchema.optional(),
  netOfRates: z.boolean().optional().describe('Take what interest rates add to the volatility out of its own.'),
});

const name = z
  .string()
  .regex(/^[a-z][a-z0-9]{0,15}$/, 'must be up to 16 small letters and digits, and start with a letter');

export const indexFields = volatilityFields.extend({ dividend: dividendSchema.optional() });
export const namedIndexFields = indexFields.extend({ name });
export const currencyFields = volatilityFields.extend({ name, curve: curveSchema });

export type OptionQuote = z.output<typeof optionQuoteSchema>;
export type OptionSettings = z.output<typeof optionsSchema>;
export type DividendSettings = z.output<typeof dividendSchema>;
export type IndexSettings = z.output<typeof indexFields> & Partial<z.output<typeof currencyFields>>;
