import { type Codec, checkedCodecOf, type Problem, problemsUnder } from '@tailgrid/contracts';
import {
  curveSchema,
  LEVELS,
  listWithin,
  scenarioTablesProblems,
  scenarioTablesSchema,
  ZERO_RATES,
} from '@tailgrid/market';
import { quoteProblems, swaptionQuotesSchema } from '@tailgrid/market/rates';
import { z } from 'zod';

/** Of the tables, the further indices and the curves together. They then stay within what a request may hold. */
const MOST_VALUES = 2_000_000;
const OWN_ASSETS = /^(deflator|bond[\d.]+|equity|property)$/;

export const givenIndexSchema = z.strictObject({
  name: z.string().min(1).max(40),
  levels: listWithin(LEVELS),
  yieldCurve: curveSchema.optional(),
});

export const scenarioTestsFields = z.strictObject({
  horizon: z.int().min(1).max(100),
  curve: curveSchema,
  exactMaturitiesOnly: z.boolean().default(false),
  tables: scenarioTablesSchema,
  indices: z.array(givenIndexSchema).max(30).default([]),
  swaptions: swaptionQuotesSchema.optional(),
  curves: z
    .array(
      z.strictObject({ year: z.int().min(1), terms: curveSchema.shape.maturities, zeroRates: listWithin(ZERO_RATES) }),
    )
    .max(100)
    .default([]),
  tolerance: z.number().min(0).max(0.01).default(0.0001).describe('The relative gap that always passes.'),
});

export type ScenarioTestsRequest = z.output<typeof scenarioTestsFields>;

/** Every rule and limit of a request. */
export const scenarioTestsSchema: z.ZodType<ScenarioTestsRequest> = scenarioTestsFields.superRefine(
  (request, context) => {
    for (const { path = [], message } of problemsOf(request))
      context.addIssue({ code: 'custom', path: [...path], message });
  },
);

function* problemsOf({ horizon, tables, indices, swaptions, curves }: ScenarioTestsRequest): Iterable<Problem> {
  const { paths, antithetic, deflators, equity, property, zeroRates } = tables;
  yield* problemsUnder(['tables'], scenarioTablesProblems(tables, horizon));
  if (antithetic && paths % 2 === 1)
    yield { path: ['tables', 'paths'], message: `must be even for antithetic pairs, got ${paths}` };
  if (swaptions) yield* problemsUnder(['swaptions'], quoteProblems(swaptions));
  for (const [i, { name, levels }] of indices.entries()) {
    if (OWN_ASSETS.test(name) || indices.findIndex((other) => other.name === name) < i)
      yield { path: ['indices', i, 'name'], message: 'is taken: choose another name' };
    if (levels.length !== paths * horizon)
      yield { path: ['indices', i, 'levels'], message: `must have ${paths * horizon} values` };
  }
  for (const [i, curve] of curves.entries()) {
    if (
      curve.year > horizon ||
      curve.zeroRates.length !== paths * curve.terms.length ||
      curve.terms.some((term, j) => term <= curve.terms[j - 1])
    )
      yield {
        path: ['curves', i],
        message: 'must be within the horizon, with increasing terms and a rate for each on every path',
      };
  }
  const lists = [
    deflators,
    equity,
    property,
    zeroRates,
    ...indices.map(({ levels }) => levels),
    ...curves.map((curve) => curve.zeroRates),
  ];
  const size = lists.reduce((total, { length }) => total + length, 0);
  if (size > MOST_VALUES)
    yield {
      message: `the tests need ${size} values, and the limit is ${MOST_VALUES}: give fewer paths, indices or swaption expiries`,
    };
}

export const scenarioTestsRequest: Codec<ScenarioTestsRequest> = checkedCodecOf(
  'ScenarioTestsRequest',
  scenarioTestsSchema,
);
