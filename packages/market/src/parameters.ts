import type { AssetParameter, Problem } from '@tailgrid/contracts';
import { bestOfStarts } from '@tailgrid/numerics/optimisers';
import { z } from 'zod';

/** The least and the most of each parameter of a model: for what a user gives, and for what a fit may find. */
export type Ranges<Name extends string = string> = Readonly<Record<Name, readonly [number, number]>>;
export type Values<Name extends string> = Readonly<Record<Name, number>>;
export type Given<Name extends string> = Partial<Values<Name>>;

export function namesIn<Name extends string>(ranges: Ranges<Name>): Name[] {
  return Object.keys(ranges) as Name[];
}

export function parameterFields<Name extends string>(ranges: Ranges<Name>): Record<Name, z.ZodOptional<z.ZodNumber>> {
  const fields = namesIn(ranges).map((name) => [name, z.number().min(ranges[name][0]).max(ranges[name][1]).optional()]);
  return Object.fromEntries(fields);
}

export function absentFrom<Name extends string>(given: Given<NoInfer<Name>>, ranges: Ranges<Name>): Name[] {
  return namesIn(ranges).filter((name) => given[name] === undefined);
}

/** Each parameter that is absent, where nothing is there to fit it to. */
export function requiredWithout<Name extends string>(
  data: string,
  given: Given<NoInfer<Name>>,
  ranges: Ranges<Name>,
): Problem[] {
  return absentFrom(given, ranges).map((name) => ({
    path: [name],
    message: `is required, or else ${data} to fit it to`,
  }));
}

/** Each of `names` that is given, though `model` has no use for it. */
export function foreignTo(model: string, given: object, names: readonly string[]): Problem[] {
  const isGiven = (value: unknown): boolean => value !== undefined && !(Array.isArray(value) && value.length === 0);
  return names
    .filter((name) => isGiven((given as Record<string, unknown>)[name]))
    .map((name) => ({ path: [name], message: `does not apply to the model ${model}` }));
}

export interface ParameterFit<Name extends string> {
  readonly values: Values<Name>;
  readonly parameters: AssetParameter[];
  /** Each continues a sentence that begins with what was fitted. */
  readonly doubts: string[];
}

interface Search<Name extends string> {
  readonly ranges: Ranges<Name>;
  readonly starts: readonly Values<Name>[];
  readonly residuals: (values: Values<Name>) => readonly number[];
}

const TOLERANCE = 1e-8;

/** Fits the parameters that are not given, by least squares. */
export function fitAbsent<Name extends string>(
  given: Given<NoInfer<Name>>,
  { ranges, starts, residuals }: Search<Name>,
): ParameterFit<Name> {
  const [names, free] = [namesIn(ranges), absentFrom(given, ranges)];
  const valuesAt = (point: readonly number[]): Values<Name> =>
    Object.fromEntries(names.map((name) => [name, given[name] ?? point[free.indexOf(name)]])) as Values<Name>;
  const described = (values: Values<Name>, doubts: string[]): ParameterFit<Name> => ({
    values,
    parameters: names.map((name) => ({ name, value: values[name], fitted: free.includes(name) })),
    doubts,
  });
  if (free.length === 0) return described(valuesAt([]), []);

  const [lower, upper] = [0, 1].map((end) => free.map((name) => ranges[name][end]));
  const fit = bestOfStarts(
    { residuals: (point) => residuals(valuesAt(point)), lower, upper, tolerance: TOLERANCE },
    starts.map((start) => free.map((name) => start[name])),
  );
  const values = valuesAt(fit.parameters);
  const atLimit = free.filter((name) => ranges[name].includes(values[name]));
  const doubts = [
    fit.residuals.length < free.length &&
      `has ${free.length} parameters fitted to only ${fit.residuals.length} figures: other values would fit as well.`,
    atLimit.length > 0 &&
      `is fitted at the end of a range: ${atLimit.map((name) => `${name} is ${values[name]}`).join(', ')}.`,
    !fit.converged && 'was still improving when its fit reached the limit of iterations.',
  ];
  return described(
    values,
    doubts.filter((doubt) => doubt !== false),
  );
}

export function valuesOf<Name extends string>(parameters: readonly AssetParameter[]): Values<Name> {
  return Object.fromEntries(parameters.map(({ name, value }) => [name, value])) as Values<Name>;
}
