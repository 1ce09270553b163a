import type { AutoencoderShape } from '@tailgrid/learning/autoencoders';
import { z } from 'zod';
import { type Grid, gridSchema, MOST_CELLS, marketSchema } from './grid.ts';

export const MODEL_VERSION = 1;
export const LATENTS = 2;
/** The numbers of principal components that the autoencoder is compared with. */
export const BASELINES = [2, 3, 4];
export const MOST_DATES = 5000;
/** Of a history, and of all the surfaces that one run makes. */
export const MOST_QUOTES = 1_000_000;
/** A missing quote, in a history. */
export const MISSING = 0;

const date = z.iso.date();
const perCell = (value: z.ZodNumber) => z.array(value).max(MOST_CELLS);
const coordinates = (value: z.ZodNumber) => z.array(value).length(LATENTS, 'must be two numbers: axis 1 and axis 2');

const historySchema = z.strictObject({
  grid: gridSchema,
  surfaces: z
    .array(z.strictObject({ date, volatilities: perCell(z.number().min(0)) }))
    .min(1)
    .max(MOST_DATES),
  madeUp: z.boolean().default(false),
});

const testSchema = z.strictObject({
  share: z.number().min(0).max(0.9).optional().describe('The latest so many of the complete dates.'),
  periods: z
    .array(z.strictObject({ from: date, to: date }))
    .max(100)
    .default([]),
});

const networkSchema = z.strictObject({
  cell: z.enum(['lstm', 'rnn']).default('lstm'),
  hidden: z.int().min(1).max(64).default(32),
  width: z.int().min(2).max(128).default(64),
  leastDeviation: z.number().min(0.01).max(2).default(0.1),
});

const trainingSchema = z.strictObject({
  steps: z.int().min(1).max(50_000).default(2000),
  batchSize: z.int().min(1).max(128).default(32),
  learningRate: z.number().positive().max(0.1).default(0.005),
  blended: z.number().min(0).max(1).default(0.5),
  reach: z.number().min(0).max(2).default(0.75),
  starts: z.int().min(1).max(32).default(2),
  truncation: z.int().min(1).max(MOST_CELLS).optional(),
});

export const modelSchema = z.strictObject({
  version: z.literal(MODEL_VERSION, `must be ${MODEL_VERSION}, the format that this version of Tailgrid reads`),
  market: marketSchema,
  grid: gridSchema,
  network: networkSchema,
  centres: perCell(z.number().min(-30).max(30)),
  spreads: perCell(z.number().positive()),
  axes: z.array(z.number().min(-1).max(1)).length(LATENTS * LATENTS),
  trainedOn: z
    .array(z.strictObject({ date, at: coordinates(z.number()) }))
    .min(1)
    .max(MOST_DATES),
  madeUp: z.boolean(),
  meanSurface: perCell(z.number().positive()),
  components: z.array(z.strictObject({ loadings: perCell(z.number()) })).max(Math.max(...BASELINES)),
  weights: z.array(z.number().min(-1e6).max(1e6)),
});

const namedSchema = z.strictObject({
  // It goes into the names of a file and of a workbook's sheet.
  name: z.string().regex(/^[a-z0-9][a-z0-9-]{0,22}$/, 'must be up to 23 small letters, digits and hyphens'),
  at: coordinates(z.number().min(-10).max(10)),
});

export const regimesFields = z.strictObject({
  seed: z.int().min(0).default(1),
  market: marketSchema,
  history: historySchema.optional(),
  model: modelSchema.optional(),
  test: testSchema.optional(),
  network: networkSchema.optional(),
  training: trainingSchema.optional(),
  decode: z.array(namedSchema).max(100).default([]),
  samples: z.int().min(0).max(10_000).default(0),
  interpolate: z.strictObject({ from: date, to: date, points: z.int().min(2).max(100).default(5) }).optional(),
});

export type RegimesRequest = z.output<typeof regimesFields>;
export type History = z.output<typeof historySchema>;
export type DatedSurface = History['surfaces'][number];
export type Model = z.output<typeof modelSchema>;

/** A request leaves these groups absent, so that it can refuse them beside a saved model. */
export function trainingSettingsOf({ network, training }: RegimesRequest) {
  return { network: network ?? networkSchema.parse({}), training: training ?? trainingSchema.parse({}) };
}

/** The encoder steps along the expiries, and reads all of an expiry's tenors at once. */
export function shapeOf({ expiries, tenors }: Grid, network: Model['network']): AutoencoderShape {
  return { ...network, steps: expiries.length, inputs: Math.max(1, tenors.length), latents: LATENTS };
}
