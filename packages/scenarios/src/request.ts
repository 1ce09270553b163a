import { type Codec, checkedCodecOf, type Problem, problemsUnder } from '@tailgrid/contracts';
import { curveSchema } from '@tailgrid/market';
import { economyProblems, economySchema, lastYearRead } from '@tailgrid/market/economy';
import { freeParameters, shiftFault, shiftOf, shiftSchema } from '@tailgrid/market/rates';
import { z } from 'zod';
import { projectionOf } from './projection.ts';

/** A gibibyte. */
const MOST_RAW_WORDS = 1 << 28;

/** Protobuf cannot tell an empty list from an absent one, so both take the default. */
function termsSchema(byDefault: number[]) {
  return z
    .array(z.int().min(1).max(100))
    .overwrite((terms) => (terms.length > 0 ? terms : byDefault))
    .refine((terms) => terms.every((term, i) => i === 0 || term > terms[i - 1]), 'must be in increasing order')
    .default(byDefault);
}

export const scenariosFields = z.strictObject({
  seed: z.int().min(0).default(1),
  paths: z.int().min(1).max(1_000_000).default(3000),
  antithetic: z.boolean().default(true),
  horizon: z.int().min(1).max(100).default(50),
  curve: curveSchema,
  economy: economySchema,
  terms: termsSchema(Array.from({ length: 30 }, (_, i) => i + 1)),
  shiftProfile: z.array(shiftSchema).max(200).default([]),
  tests: z
    .strictObject({ bondTerms: termsSchema([10, 20]), plantedDrift: z.number().min(-0.5).max(0.5).default(0) })
    .prefault({}),
  output: z
    .strictObject({
      formats: z
        .array(z.enum(['csv', 'parquet']))
        .overwrite((formats) => (formats.length > 0 ? [...new Set(formats)] : ['csv']))
        .default(['csv']),
      paths: z.int().min(0).max(1_000_000).optional().describe('The scenario tables hold only the first so many.'),
      otherTerms: termsSchema([1, 5, 10]).describe('Of real zero rates and credit spreads.'),
    })
    .prefault({}),
  generatorTest: z
    .strictObject({ rawWords: z.int().min(0).max(MOST_RAW_WORDS).default(0).describe('For random-words.bin.') })
    .optional(),
});

export type ScenariosRequest = z.output<typeof scenariosFields>;

/** Every rule and limit of a request. */
export const scenariosRequestSchema: z.ZodType<ScenariosRequest> = scenariosFields.superRefine((request, context) => {
  // The rules below price swaptions and size arrays, which settings out of range could make endless.
  if (context.issues.length > 0) return;
  for (const { path = [], message } of problemsOf(request))
    context.addIssue({ code: 'custom', path: [...path], message });
});

function* problemsOf(request: ScenariosRequest): Iterable<Problem> {
  const { paths, antithetic, economy } = request;
  if (antithetic && paths % 2 === 1)
    yield { path: ['paths'], message: `must be even for antithetic pairs, got ${paths}` };
  yield* problemsUnder(['economy'], economyProblems(economy, projectionOf(request)));
  if (request.shiftProfile.length > 0) yield* problemsUnder(['shiftProfile'], profileProblems(request));
}

function* profileProblems(request: ScenariosRequest): Iterable<Problem> {
  const { shiftProfile, economy, curve } = request;
  if (shiftOf(economy.rates) === undefined) return yield { message: 'applies only to the models ddlmm and ddsvlmm' };
  if (!economy.swaptions) return yield { message: 'needs swaptions, to calibrate to at each shift' };
  if (freeParameters(economy.rates).length === 0)
    return yield { message: 'has nothing to calibrate, since rates gives every parameter' };
  const lastYear = lastYearRead(economy, projectionOf(request));
  for (const [i, shift] of shiftProfile.entries()) {
    const message = shiftFault(shift, curve, lastYear);
    if (message) yield { path: [i], message };
  }
}

export const scenariosRequest: Codec<ScenariosRequest> = checkedCodecOf('ScenariosRequest', scenariosRequestSchema);
