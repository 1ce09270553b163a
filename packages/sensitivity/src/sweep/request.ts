import { oneOf, type Problem } from '@tailgrid/contracts';
import { correlationRoot } from '@tailgrid/numerics';
import { z } from 'zod';
import { nameSchema, repeated, within } from '../rules.ts';
import { correlationOf, MOST_INPUTS_FOR_ALL_SUBSETS, runsOf } from './design.ts';

const MOST_INPUTS = 30;
const MOST_RUNS = 1_000_000;
const MOST_VALUES = 2_000_000;
export const MOST_LEVELS = 1000;

const numbers = z.array(z.number());

export const normalSchema = z.strictObject({ mean: z.number(), sd: z.number().positive() });

const inputSchema = z.strictObject({
  name: nameSchema,
  fields: z.array(z.string()).default([]),
  values: numbers.max(MOST_LEVELS).default([]),
  cases: z
    .array(z.strictObject({ label: nameSchema, coordinates: numbers.default([]) }))
    .max(MOST_LEVELS)
    .default([]),
  uniform: numbers.default([]),
  logUniform: z.array(z.number().positive()).default([]),
  normal: normalSchema.optional(),
  coordinates: z.array(nameSchema).max(10).default([]),
});

const outputSchema = z.strictObject({
  name: nameSchema,
  figure: nameSchema,
  table: nameSchema.optional(),
  row: z.array(z.strictObject({ column: nameSchema, value: z.string() })).default([]),
});

export const designSchema = oneOf({
  grid: z.strictObject({}),
  random: z.strictObject({
    points: z.int().min(2).max(MOST_RUNS).default(16_384),
    subsets: z.enum(['all', 'sampled']).optional(),
  }),
});

export const sweepFields = z.strictObject({
  study: nameSchema,
  variants: z.array(
    z.strictObject({ values: numbers, request: z.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array) }),
  ),
  inputs: z.array(inputSchema).min(1).max(MOST_INPUTS),
  outputs: z.array(outputSchema).min(1).max(100),
  design: designSchema,
  correlation: z
    .array(
      z.strictObject({
        between: z.array(nameSchema).length(2, 'must name two inputs'),
        value: z.number().gt(-1).lt(1),
      }),
    )
    .max(MOST_INPUTS * MOST_INPUTS)
    .default([]),
  replicates: z.int().min(1).max(1000).default(1),
});

export type Sweep = z.output<typeof sweepFields>;
export type SweptInput = z.output<typeof inputSchema>;
export type SweptOutput = z.output<typeof outputSchema>;

/** Cases that have coordinates go by those in the table of points. */
export function columnNamesOf({ name, coordinates }: SweptInput): string[] {
  return coordinates.length > 0 ? coordinates : [name];
}

export function* sweepProblems(sweep: Sweep, methods: readonly string[]): Iterable<Problem> {
  const { inputs, outputs } = sweep;
  const names = [
    ...inputs.flatMap(({ name, coordinates }) => [name, ...coordinates]),
    ...outputs.map(({ name }) => name),
  ];
  for (const name of repeated(names)) yield { message: `${name} is named twice among the inputs and outputs` };
  for (const field of repeated(inputs.flatMap(({ fields }) => fields))) yield { message: `two inputs set ${field}` };
  for (const [i, input] of inputs.entries()) yield* within(['inputs', i], inputProblems(input, sweep));
  for (const [i, { table, row }] of outputs.entries()) {
    if (row.length > 0 && table === undefined) yield { path: ['outputs', i, 'row'], message: 'needs a table' };
  }
  if (sweep.replicates > 1 && inputs.some(({ fields }) => fields.includes('seed')))
    yield { path: ['replicates'], message: 'cannot go with an input that sets the seed' };
  yield* within(['correlation'], correlationProblems(sweep, methods));
  yield* within(['design'], designProblems(sweep, methods));
}

function* inputProblems(input: SweptInput, { design }: Sweep): Iterable<Problem> {
  const { values, cases, uniform, logUniform, normal, fields, coordinates } = input;
  const laws = [values, cases, uniform, logUniform].filter(({ length }) => length > 0).length + (normal ? 1 : 0);
  if (laws !== 1) return yield { message: 'needs exactly one of values, cases, uniform, logUniform and normal' };
  for (const [law, ends] of Object.entries({ uniform, logUniform })) {
    if (ends.length > 0 && !(ends.length === 2 && ends[0] < ends[1]))
      yield { path: [law], message: 'must be two numbers, the lower first' };
  }
  const levels: (number | string)[] = [...values, ...cases.map(({ label }) => label)];
  if (levels.length === 1) yield { message: 'needs at least two values or cases' };
  for (const level of repeated(levels)) yield { message: `lists ${level} twice` };
  if (design.grid && levels.length === 0) yield { message: 'needs values, cases or steps on a grid' };
  if (cases.length > 0 && fields.length > 0) yield { path: ['fields'], message: 'cannot go with cases' };
  if (cases.length === 0 && coordinates.length > 0) yield { path: ['coordinates'], message: 'needs cases' };
  if (cases.some((one) => one.coordinates.length !== coordinates.length))
    yield { path: ['cases'], message: 'must all have the same coordinates' };
}

function* correlationProblems(sweep: Sweep, methods: readonly string[]): Iterable<Problem> {
  const { correlation, inputs, design } = sweep;
  if (correlation.length === 0) return;
  if (design.grid) yield { message: 'needs a random design' };
  if (methods.includes('sobol')) yield { message: 'rules out sobol, whose inputs must be independent; use shapley' };
  const unknown = correlation
    .flatMap(({ between }) => between)
    .filter((one) => !inputs.some(({ name }) => name === one));
  if (unknown.length > 0) return yield { message: `${unknown[0]} is not an input` };
  if (correlation.some(({ between }) => between[0] === between[1])) yield { message: 'pairs an input with itself' };
  for (const pair of repeated(correlation.map(({ between }) => between.toSorted().join(' and '))))
    yield { message: `gives ${pair} twice` };
  if (correlationRoot(correlationOf(sweep)).some((row, i) => row[i] === 0))
    yield { message: 'is not possible: its matrix must be positive definite' };
}

function* designProblems(sweep: Sweep, methods: readonly string[]): Iterable<Problem> {
  const { design, inputs, outputs, replicates } = sweep;
  const subsets = design.random?.subsets;
  if (subsets && !methods.includes('shapley'))
    yield { path: ['random', 'subsets'], message: 'is given, but shapley is not among the methods' };
  const takesAll = design.grid ? methods.includes('sobol') || methods.includes('shapley') : subsets === 'all';
  if (takesAll && inputs.length > MOST_INPUTS_FOR_ALL_SUBSETS) {
    const message = `goes through all subsets of the inputs, so it takes at most ${MOST_INPUTS_FOR_ALL_SUBSETS}`;
    return yield { message: `${message}, got ${inputs.length}` };
  }
  const runs = runsOf(sweep, methods) * replicates;
  if (runs > MOST_RUNS) yield { message: `takes ${runs} runs, and the limit is ${MOST_RUNS}` };
  else if (runs * outputs.length > MOST_VALUES)
    yield { message: `gives ${runs * outputs.length} values of outputs, and the limit is ${MOST_VALUES}` };
}
