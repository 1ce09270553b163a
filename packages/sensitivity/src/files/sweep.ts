import { describePath } from '@tailgrid/contracts';
import { exp, log } from '@tailgrid/numerics';
import {
  checkedAt,
  choiceSchema,
  derived,
  grouped,
  type Located,
  type Override,
  parseNumber,
  parseOverride,
  readChoice,
  type Setting,
} from '@tailgrid/tables';
import { z } from 'zod';
import { range } from '../columns.ts';
import { nameSchema, repeated } from '../rules.ts';
import { designSchema, MOST_LEVELS, normalSchema, type SweptInput, sweepFields } from '../sweep/request.ts';

const assignments = z.array(z.string()).describe('Settings to replace, each as path=value.');
const ends = z.array(z.number()).length(2, 'must be two numbers, the lower first');
const level = z.union([z.number(), z.string(), z.boolean()], { error: 'must be a number or text' });

const caseSchema = z.strictObject({
  label: nameSchema,
  set: assignments.default([]),
  coordinates: z.record(z.string(), z.number()).default({}),
});

const inputSchema = z.strictObject({
  name: nameSchema.optional(),
  setting: z.union([nameSchema, z.array(nameSchema).min(1)], { error: 'must be a path, or a list of them' }).optional(),
  values: z.array(level).max(MOST_LEVELS).optional(),
  uniform: ends.optional(),
  logUniform: ends.optional(),
  steps: z.int().min(2).max(MOST_LEVELS).optional(),
  normal: normalSchema.optional(),
  cases: z.array(caseSchema).min(2).max(MOST_LEVELS).optional(),
});

export const sweepFileFields = sweepFields.pick({ correlation: true, replicates: true }).extend({
  run: z.looseObject({}).describe("The swept study's run file, as {file: NAME}, or its settings."),
  set: assignments.optional(),
  inputs: z.array(inputSchema),
  design: choiceSchema(designSchema).optional(),
});

/** What one input changes in the swept run file, at each of its values. */
export interface Change {
  readonly setting: Setting;
  at(value: number): Override[];
}

interface ReadInput extends Change {
  readonly input: Partial<SweptInput>;
  /** Every path that it may set. */
  readonly paths: string[];
}

/** A sweep that still lacks its fields and variants, and what its inputs change. */
export function readSweep(setting: Setting, study: string, outputs: Located): { sweep: Located; changes: Change[] } {
  setting.parts(Object.keys(sweepFileFields.shape));
  const [list, design] = [setting.at('inputs'), setting.at('design')];
  const inputs = checkedAt(z.array(z.unknown()), list).map((_, i) => readInput(list.at(i)));
  for (const path of repeated(inputs.flatMap(({ paths }) => paths))) throw list.refusal(`two of them set ${path}`);
  const sweep = grouped(setting, {
    ...setting.without('run', 'set').parts(),
    study: derived(setting, study),
    variants: derived(setting, []),
    inputs: derived(
      list,
      inputs.map(({ input }) => input),
    ),
    outputs,
    design: design.given ? readChoice(design, designSchema) : derived(design, { grid: {} }),
  });
  return { sweep, changes: inputs };
}

/** A list of `path=value`, whose files are relative to where it was written. */
export function readAssignments(list: Setting): Override[] {
  return (checkedAt(assignments.optional(), list) ?? []).map((text, i) => ({
    ...parseOverride(text, `${list.nameOf(i)} (${text.slice(0, 80)})`),
    folder: list.at(i).folder,
  }));
}

function readInput(setting: Setting): ReadInput {
  const given = checkedAt(inputSchema, setting);
  const { values, uniform, logUniform, normal, cases, steps } = given;
  if ([values, uniform, logUniform, normal, cases].filter(Boolean).length !== 1)
    throw setting.refusal('needs exactly one of values, uniform, logUniform, normal and cases');
  if (steps && !(uniform || logUniform)) throw setting.at('steps').refusal('needs uniform or logUniform');
  if (cases && given.setting) throw setting.at('setting').refusal('cannot go with cases, which each have a set');
  if (cases) return readCases(setting, cases);
  if (!given.setting) throw setting.at('setting').refusal('is required: a path, as --set would take it');

  const paths = [given.setting].flat().map((path) => parseOverride(`${path}=0`, setting.nameOf('setting')).path);
  const name = given.name ?? String(paths[0].findLast((key) => typeof key === 'string'));
  const assign = (value: unknown): Override[] =>
    paths.map((path) => ({
      argument: `${setting.nameOf()} (${name} = ${value})`,
      path,
      value,
      folder: setting.folder,
    }));
  const common = { setting, paths: paths.map(describePath) };
  if (!values) {
    const law = steps ? { values: stepsOf(given, steps, setting) } : { uniform, logUniform, normal };
    return { ...common, input: { name, ...law }, at: assign };
  }
  const numbers = values.map(numberIn);
  if (numbers.every((number) => number !== undefined))
    return { ...common, input: { name, values: numbers }, at: (number) => assign(values[numbers.indexOf(number)]) };
  const input = { name, cases: values.map((value) => ({ label: String(value), coordinates: [] })) };
  return { ...common, input, at: (place) => assign(values[place]) };
}

/** Text with a unit, such as 4%, is a number too. Any other text is a category. */
function numberIn(value: z.output<typeof level>): number | undefined {
  if (typeof value === 'number') return value;
  const written = parseNumber(String(value), 'point');
  return written?.unit && written.value;
}

function readCases(setting: Setting, cases: readonly z.output<typeof caseSchema>[]): ReadInput {
  const sets = cases.map((_, i) => readAssignments(setting.at('cases').at(i).at('set')));
  const coordinates = Object.keys(cases[0].coordinates);
  const odd = cases.findIndex((one) => Object.keys(one.coordinates).sort().join() !== coordinates.toSorted().join());
  if (odd >= 0) throw setting.at('cases').at(odd).refusal('must have the same coordinates as the first case');
  return {
    setting,
    paths: [...new Set(sets.flat().map(({ path }) => describePath(path)))],
    at: (place) => sets[place],
    input: {
      name: checkedAt(nameSchema, setting.at('name')),
      coordinates,
      cases: cases.map((one) => ({ label: one.label, coordinates: coordinates.map((axis) => one.coordinates[axis]) })),
    },
  };
}

/** Rounded, so that the third of 0.1, 0.2, ... is 0.3, and one that should be 0 is. */
function stepsOf({ uniform, logUniform }: z.output<typeof inputSchema>, steps: number, setting: Setting): number[] {
  const [low, high] = uniform ?? (logUniform as number[]);
  if (!(low < high)) throw setting.refusal('needs its lower end first');
  if (logUniform && low <= 0) throw setting.at('logUniform').refusal(`must be above 0, got ${low}`);
  return range(steps).map((step) => {
    const share = step / (steps - 1);
    const value = uniform ? low + share * (high - low) : low * exp(share * log(high / low));
    return uniform && Math.abs(value) < 1e-12 * (high - low) ? 0 : Number(value.toPrecision(12));
  });
}
