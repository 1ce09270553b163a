import type { Problem } from '@tailgrid/contracts';
import { z } from 'zod';
import { isConstant } from './columns.ts';
import { fewestPermutations } from './information/threshold.ts';
import { nameSchema, repeated, within } from './rules.ts';
import { columnNamesOf, sweepFields, sweepProblems } from './sweep/request.ts';

const METHODS = ['sobol', 'shapley', 'ksg', 'mine', 'mice', 'regression'] as const;
export const INFORMATION_METHODS = ['ksg', 'mine', 'mice'] as const;
export const MOST_COLUMNS = 100;
/** A subset of the inputs is held in the bits of one word. */
const MOST_SOBOL_INPUTS = 30;
const MOST_SHAPLEY_COLUMNS = 10;
const MOST_CATEGORIES = 200;
const FEWEST_ROWS = { sobol: 20, shapley: 20, ksg: 20, mine: 50, mice: 50, regression: 3 };

/** So that squares stay finite. */
const LARGEST = 1e100;

/** A schema for each number would take longer than measuring them. */
const isColumn = (values: unknown): boolean =>
  Array.isArray(values) && values.length >= 2 && values.every((value) => Math.abs(value) <= LARGEST);

const columnSchema = z.strictObject({
  name: nameSchema,
  values: z.custom<number[]>(isColumn, `needs at least two rows, and numbers of a size up to ${LARGEST}`),
  labels: z.array(z.string()).max(MOST_CATEGORIES).default([]),
});

const permutations = z.int().min(0).max(9999).optional();

export const ksgSchema = z.strictObject({ neighbours: z.int().min(1).max(50).default(3), permutations });

const mineSchema = z.strictObject({ steps: z.int().min(10).max(100_000).optional(), permutations });

export const miceSchema = mineSchema.extend({ splits: z.int().min(0).max(100).default(4) });

const heldSchema = z.strictObject({ input: nameSchema, at: z.number() });

export const sensitivityFields = z.strictObject({
  seed: z.int().min(0).default(1),
  data: z
    .strictObject({
      inputs: z.array(columnSchema).min(1).max(MOST_COLUMNS),
      outputs: z.array(columnSchema).min(1).max(MOST_COLUMNS),
    })
    .optional(),
  sweep: sweepFields.optional(),
  methods: z.array(z.enum(METHODS)).default([]),
  confidence: z.number().min(0.5).max(0.999).default(0.95),
  ksg: ksgSchema.optional(),
  mine: mineSchema.optional(),
  mice: miceSchema.optional(),
  bands: z.array(z.number().gt(0).lt(1)).max(99).default([]),
  centre: heldSchema
    .extend({ within: z.array(nameSchema).default([]), holding: z.array(heldSchema).default([]) })
    .optional(),
});

export type SensitivityRequest = z.output<typeof sensitivityFields>;
export type Centre = NonNullable<SensitivityRequest['centre']>;
type Method = (typeof METHODS)[number];
type Table = NonNullable<SensitivityRequest['data']>;

/** Every rule and limit that does not need the swept study. */
export const sensitivityRules: z.ZodType<SensitivityRequest> = sensitivityFields.superRefine(
  (request, context) => {
    for (const { path = [], message } of problemsOf(request))
      context.addIssue({ code: 'custom', path: [...path], message });
  },
  { when: ({ issues }) => issues.length === 0 },
);

function* problemsOf(request: SensitivityRequest): Iterable<Problem> {
  const { data, sweep, methods } = request;
  if (!data === !sweep) return yield { message: 'needs either data or sweep' };
  if (data) yield* within(['data'], tableProblems(data));
  if (data) yield* tableMethodProblems(data, methods);
  if (sweep) yield* within(['sweep'], sweepProblems(sweep, methods));
  for (const name of repeated(methods)) yield { path: ['methods'], message: `lists ${name} twice` };
  yield* informationProblems(request);
  yield* sizeProblems(request);
  yield* within(['centre'], centreProblems(request));
}

function* tableProblems({ inputs, outputs }: Table): Iterable<Problem> {
  const rows = outputs[0].values.length;
  const columns = [...inputs, ...outputs];
  for (const name of repeated(columns.map((column) => column.name)))
    yield { message: `${name} is named twice among the inputs and outputs` };
  for (const { name, values, labels } of columns) {
    if (values.length !== rows) yield { message: `${name} has ${values.length} values for ${rows} rows` };
    if (labels.length > 0 && values.some((value) => labels[value] === undefined))
      yield { message: `${name} has a value that is not the place of a label` };
  }
  for (const { name, values, labels } of outputs) {
    if (labels.length > 0) yield { message: `the output ${name} must be numbers, not categories` };
    if (isConstant(values)) yield { message: `the output ${name} is constant, so it has no sensitivity to measure` };
  }
  for (const { name, values } of inputs) {
    if (isConstant(values)) yield { message: `the input ${name} is constant; leave it out` };
  }
}

function* tableMethodProblems({ inputs }: Table, methods: readonly Method[]): Iterable<Problem> {
  for (const [method, most] of [
    ['sobol', MOST_SOBOL_INPUTS],
    ['shapley', MOST_SHAPLEY_COLUMNS],
  ] as const) {
    if (methods.includes(method) && inputs.length > most)
      yield { path: ['methods'], message: `${method} takes at most ${most} inputs of a table, got ${inputs.length}` };
  }
}

function* informationProblems(request: SensitivityRequest): Iterable<Problem> {
  const { methods, bands, confidence } = request;
  const fewest = fewestPermutations(confidence);
  for (const method of INFORMATION_METHODS) {
    if (request[method] && !methods.includes(method))
      yield { path: [method], message: `is given, but ${method} is not among the methods` };
    const given = request[method]?.permutations;
    if (given && given < fewest) {
      const message = `must be 0, or at least ${fewest} for a confidence of ${confidence}, got ${given}`;
      yield { path: [method, 'permutations'], message };
    }
  }
  if (bands.length > 0 && !methods.includes('ksg') && !methods.includes('mice'))
    yield { path: ['bands'], message: 'needs ksg or mice among the methods' };
  if (bands.some((cut, i) => cut <= bands[i - 1])) yield { path: ['bands'], message: 'must rise' };
}

function* sizeProblems({ data, sweep, methods, ksg }: SensitivityRequest): Iterable<Problem> {
  const gridPoints = sweep?.inputs.reduce((points, { values, cases }) => points * (values.length + cases.length), 1);
  const rows = data?.outputs[0].values.length ?? sweep?.design.random?.points ?? (gridPoints as number);
  for (const method of methods) {
    const isExact = sweep?.design.grid && (method === 'sobol' || method === 'shapley');
    const fewest = Math.max(FEWEST_ROWS[method], method === 'ksg' && ksg ? 4 * ksg.neighbours : 0);
    if (!isExact && rows < fewest)
      yield { path: ['methods'], message: `${method} needs at least ${fewest} points, and there are ${rows}` };
  }
}

function* centreProblems({ data, sweep, centre }: SensitivityRequest): Iterable<Problem> {
  if (!centre) return;
  const names = data?.inputs.map(({ name }) => name) ?? sweep?.inputs.flatMap(columnNamesOf) ?? [];
  const used = [centre.input, ...centre.within, ...centre.holding.map(({ input }) => input)];
  for (const name of used)
    if (!names.includes(name)) yield { message: `${name} is not one of the inputs ${names.join(', ')}` };
  for (const name of repeated(used)) yield { message: `names ${name} twice` };
}
