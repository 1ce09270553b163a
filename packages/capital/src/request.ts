import { savingsModelSchema } from '@tailgrid/alm';
import { type Codec, checkedCodecOf, oneOf } from '@tailgrid/contracts';
import { z } from 'zod';
import { METHOD_SCHEMAS } from './methods/schemas.ts';
import { standardFormulaProblems } from './methods/standard-formula/settings.ts';
import { exposureProblems, userModelSchema } from './models/user/settings.ts';

const rate = z.number().min(-1).max(1);
const volatility = z.number().min(0).max(2);
const share = z.number().min(0).max(1);

const polynomialSchema = z
  .strictObject({
    terms: z
      .array(z.strictObject({ coefficient: z.number(), powers: z.array(z.int().min(0).max(30)).min(1).max(32) }))
      .min(1)
      .max(10_000),
    noise: z.number().min(0).default(0),
    ownFunds0: z.number().default(100),
  })
  .superRefine(({ terms }, context) => {
    for (const [row, { powers }] of terms.entries()) {
      if (powers.length === terms[0].powers.length) continue;
      const message = `has ${powers.length} entries, where the first term has ${terms[0].powers.length}`;
      context.addIssue({ code: 'custom', path: ['terms', row, 'powers'], message });
    }
  });

export const guaranteeSchema = z.strictObject({
  spot: z.number().positive().default(100),
  strike: z.number().positive().default(100),
  maturity: z.number().min(1).max(100).default(10),
  rate: rate.default(0.02),
  rateVolatility: z.number().min(0).max(0.1).default(0.008),
  drift: rate.default(0.05),
  volatility: volatility.default(0.2),
  cash: z.number().default(30),
  share: z.number().default(0.1),
});

const participatingSchema = z.strictObject({
  reserve: z.number().positive().default(1000),
  drift: rate.default(0.08),
  volatility: volatility.default(0.15),
  rate: rate.default(0.05),
  guaranteedRate: z.number().min(-0.2).max(0.2).default(0),
  profitShare: share.default(0.85),
  exitRate: share.default(0.02),
  maturity: z.int().min(1).max(100).default(10),
});

export const capitalFields = z.strictObject({
  seed: z.int().min(0).default(1),
  level: z.number().min(0.5).lt(1).default(0.995),
  model: oneOf({
    savings: savingsModelSchema,
    polynomial: polynomialSchema,
    guarantee: guaranteeSchema,
    participating: participatingSchema,
    user: userModelSchema,
  }),
  method: oneOf(METHOD_SCHEMAS),
  attribution: z.boolean().default(false),
});

export type CapitalRequest = z.output<typeof capitalFields>;
export type ModelName = keyof CapitalRequest['model'];
export type ModelSettings<Name extends ModelName> = NonNullable<CapitalRequest['model'][Name]>;
export type MethodName = keyof CapitalRequest['method'];
export type MethodSettings<Name extends MethodName> = NonNullable<CapitalRequest['method'][Name]>;

/** Every rule and limit of a request. */
export const capitalRequestSchema: z.ZodType<CapitalRequest> = capitalFields.superRefine(
  ({ level, model, method }, context) => {
    if (!method.standardFormula) return;
    const problems = [...standardFormulaProblems(level, model), ...(model.user ? exposureProblems(model.user) : [])];
    for (const { path = [], message } of problems) context.addIssue({ code: 'custom', path: [...path], message });
  },
);

export const capitalRequest: Codec<CapitalRequest> = checkedCodecOf('CapitalRequest', capitalRequestSchema);
