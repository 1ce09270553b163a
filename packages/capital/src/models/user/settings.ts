import { CREDIT_QUALITIES, correlationProblems } from '@tailgrid/alm';
import type { Problem } from '@tailgrid/contracts';
import { MODEL_HASH, MODEL_NAME, MODEL_NAME_RULE } from '@tailgrid/engine';
import type { Rows } from '@tailgrid/numerics';
import { z } from 'zod';

const MOST_FACTORS = 32;
/** The columns that stand beside the factors in a run's tables. */
const TAKEN_NAMES = ['rank', 'primary', 'ownFunds', 'loss'];

const factorName = z
  .string()
  .regex(/^[a-z]\w{0,39}$/i, 'must be a letter, and up to 39 more letters, digits or underscores')
  .refine((name) => !(TAKEN_NAMES.includes(name) || name in Object.prototype), 'is a name that Tailgrid uses itself');

const exposed = z.boolean().default(false);

const exposuresSchema = z.strictObject({
  zeroRates: z.array(z.number().min(-0.2).max(1)).max(200).default([]),
  bonds: z
    .array(z.strictObject({ creditQuality: z.enum(CREDIT_QUALITIES), modifiedDuration: z.number().min(0).max(100) }))
    .max(100_000)
    .default([]),
  equity: exposed,
  property: exposed,
  expenses: exposed,
  mortality: exposed,
  lapses: exposed,
});

const descriptionFields = z.strictObject({
  factors: z.array(factorName).min(1).max(MOST_FACTORS),
  correlation: z
    .array(z.number())
    .max(MOST_FACTORS * MOST_FACTORS)
    .default([]),
  normals: z.int().min(1).max(10_000),
  discountFactor: z.number().min(0.1).max(2),
  ownFunds0: z.number().optional(),
  exposures: exposuresSchema.optional(),
  microsecondsPerProjection: z.number().min(0.001).max(1e9).default(10),
});

export type Description = z.output<typeof descriptionFields>;
export type Exposures = z.output<typeof exposuresSchema>;

export const descriptionSchema = descriptionFields.superRefine((description, context) => {
  for (const { path = [], message } of descriptionProblems(description))
    context.addIssue({ code: 'custom', path: [...path], message });
});

export function correlationOf({ factors, correlation }: Description): Rows {
  const width = factors.length;
  return Array.from({ length: Math.ceil(correlation.length / width) }, (_, row) =>
    correlation.slice(row * width, (row + 1) * width),
  );
}

function* descriptionProblems(description: Description): Iterable<Problem> {
  const { factors, correlation, ownFunds0, exposures } = description;
  if (factors.length === 0 || factors.length > MOST_FACTORS) return;
  for (const [i, name] of factors.entries())
    if (factors.indexOf(name) < i) yield { path: ['factors', i], message: `${name} is listed twice` };
  if (exposures && ownFunds0 !== undefined)
    yield { path: ['exposures'], message: 'need own funds today to be a valuation of a stress, and not a number' };
  if (correlation.length === 0) return;
  for (const { path = [], message } of correlationProblems(factors, correlationOf(description)))
    yield { path: ['correlation', ...path.filter((key) => key !== 'values')], message };
}

function isJsonObject(text: string): boolean {
  try {
    return text.trimStart().startsWith('{') && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

/** What it takes to open a model. */
export const modelChoiceSchema = z.strictObject({
  name: z.string().regex(MODEL_NAME, MODEL_NAME_RULE),
  hash: z.string().regex(MODEL_HASH, 'must be 64 lower-case hexadecimal digits'),
  parametersJson: z.string().refine(isJsonObject, 'must be a JSON object').default('{}'),
  timeoutSeconds: z.number().min(0.1).max(86_400).default(30),
});

export type ModelChoice = z.output<typeof modelChoiceSchema>;

export const userModelSchema = modelChoiceSchema.extend({
  description: descriptionSchema,
  probe: z.array(z.number()).max(1000).default([]),
});

export type UserModelSettings = z.output<typeof userModelSchema>;

/** What the standard formula asks of a user's model. */
export function* exposureProblems({ name, description }: UserModelSettings): Iterable<Problem> {
  if (description.exposures) return;
  const message = `the standard formula needs to know which shocks the model ${name} responds to, and it declares no exposures: add them, or choose another method`;
  yield { path: ['method'], message };
}
