import { type Problem, problemsUnder } from '@tailgrid/contracts';
import { z } from 'zod';
import { foreignTo, namesIn, parameterFields, requiredWithout } from '../parameters.ts';
import { SQUARE_ROOT_RANGES } from '../square-root-process.ts';
import { generatorRowFault, RatingTransitions } from './transitions.ts';

/** Of a rating's default intensity. */
export const INTENSITY_RANGES = { lambda0: [0, 5], ...SQUARE_ROOT_RANGES } as const;
/** Of the risk premium that multiplies the generator. */
export const PREMIUM_RANGES = { pi0: [0, 100], ...SQUARE_ROOT_RANGES } as const;

const MOST_RATINGS = 25;
const ratingName = z.string().min(1).max(20);

const ratingSchema = z.strictObject({
  name: ratingName,
  ...parameterFields(INTENSITY_RANGES),
  generator: z
    .array(z.number().min(-20).max(20))
    .max(MOST_RATINGS + 1)
    .default([])
    .describe('Its yearly rates of moving to each rating, and then to default.'),
});

export const spreadQuoteSchema = z.strictObject({
  rating: ratingName,
  maturity: z.number().positive().max(100),
  spread: z.number().min(0).max(1).optional().describe('Of a zero-coupon bond, continuously compounded.'),
});

export const creditFields = z.strictObject({
  model: z.enum(['lmn', 'jlt']),
  recovery: z.number().min(0).lt(1).default(0.35),
  ratings: z.array(ratingSchema).min(1).max(MOST_RATINGS),
  ...parameterFields(PREMIUM_RANGES),
  spreads: z.array(spreadQuoteSchema).max(2000).default([]),
});

export type CreditSettings = z.output<typeof creditFields>;

function* intensityProblems(settings: CreditSettings): Iterable<Problem> {
  for (const { path } of foreignTo('lmn', settings, namesIn(PREMIUM_RANGES)))
    yield { path, message: 'does not apply to the model lmn, where each rating has its own parameters' };
  for (const [row, rating] of settings.ratings.entries()) {
    const isQuoted = settings.spreads.some((quote) => quote.rating === rating.name && quote.spread !== undefined);
    yield* problemsUnder(['ratings', row], foreignTo('lmn', rating, ['generator']));
    if (!isQuoted)
      yield* problemsUnder(['ratings', row], requiredWithout('spreads of this rating', rating, INTENSITY_RANGES));
  }
}

function* transitionProblems(settings: CreditSettings): Iterable<Problem> {
  const { ratings, spreads } = settings;
  if (spreads.every(({ spread }) => spread === undefined)) yield* requiredWithout('spreads', settings, PREMIUM_RANGES);
  const faults = ratings.map(({ generator }, row) => generatorRowFault(generator, row, ratings.length));
  for (const [row, message] of faults.entries()) {
    yield* problemsUnder(['ratings', row], foreignTo('jlt', ratings[row], namesIn(INTENSITY_RANGES)));
    if (message) yield { path: ['ratings', row, 'generator'], message };
  }
  const fault = !faults.some(Boolean) && new RatingTransitions(ratings.map(({ generator }) => generator)).fault;
  if (fault) yield { path: ['ratings'], message: `their generator ${fault}` };
}

export function* creditProblems(settings: CreditSettings): Iterable<Problem> {
  const names = settings.ratings.map(({ name }) => name);
  for (const [row, name] of names.entries()) {
    if (names.indexOf(name) < row)
      yield { path: ['ratings', row, 'name'], message: 'is the name of an earlier rating' };
  }
  const quoted = new Set<string>();
  for (const [row, { rating, maturity }] of settings.spreads.entries()) {
    if (!names.includes(rating))
      yield { path: ['spreads', row, 'rating'], message: `must be one of ${names.join(', ')}` };
    if (quoted.has(`${maturity} ${rating}`))
      yield { path: ['spreads', row], message: 'gives a rating and maturity that an earlier row gave' };
    quoted.add(`${maturity} ${rating}`);
  }
  yield* settings.model === 'lmn' ? intensityProblems(settings) : transitionProblems(settings);
}
