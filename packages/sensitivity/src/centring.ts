import type { CentredPoint, SensitivityColumn } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { mean } from '@tailgrid/numerics';
import { type Analysis, type Observed, ONE_TRIAL } from './analysis.ts';
import { columnNamed, extentOf, groupsBy, picked, range, standardErrorOf } from './columns.ts';
import type { Centre } from './request.ts';

type Inputs = readonly SensitivityColumn[];

/** The change in an output from where one input is at its reference, with all else the same. */
export const centring: Analysis = {
  name: 'centring',
  trials: ({ request }) => (request.centre ? ONE_TRIAL : []),
  evaluate(observed, _trial, { request }) {
    const centre = request.centre as Centre;
    const fault = centringFault(centre, observed.inputs);
    if (fault) throw new ComputationFailed(`centre: ${fault}`);
    const groups = groupsOf(centre, observed.inputs);
    return { centred: groups.flatMap((rows) => centredIn(rows, centre, observed)) };
  },
};

/** The inputs that tell one curve against the centred input from another. */
export function curveInputs({ input, within, holding }: Centre, inputs: Inputs): SensitivityColumn[] {
  const isNamed = (name: string): boolean => within.includes(name) || holding.some((held) => held.input === name);
  return inputs.filter(({ name }) => (within.length > 0 ? isNamed(name) : name !== input));
}

function groupingInputs(centre: Centre, inputs: Inputs): SensitivityColumn[] {
  return curveInputs(centre, inputs).filter(({ name }) => !centre.holding.some(({ input }) => input === name));
}

/** Such as "regime = calm". */
export function groupText(grouping: Inputs, row: number): string {
  return grouping.map(({ name, values, labels }) => `${name} = ${labels[values[row]] ?? values[row]}`).join(', ');
}

function groupsOf(centre: Centre, inputs: Inputs): number[][] {
  const grouping = groupingInputs(centre, inputs);
  return groupsBy(range(inputs[0].values.length), (row) => grouping.map(({ values }) => values[row]).join());
}

function heldRows({ holding }: Centre, inputs: Inputs, rows: number[]): number[] {
  return rows.filter((row) => holding.every(({ input, at }) => columnNamed(inputs, input).values[row] === at));
}

/** Why these points cannot be centred, if they cannot. */
export function centringFault(centre: Centre, inputs: Inputs): string | undefined {
  const category = [centre, ...centre.holding].find(({ input }) => columnNamed(inputs, input).labels.length > 0);
  if (category) return `${category.input} holds categories, and must hold numbers`;
  for (const rows of groupsOf(centre, inputs)) {
    const group = groupText(groupingInputs(centre, inputs), rows[0]);
    const where = group && ` where ${group}`;
    const xs = picked(columnNamed(inputs, centre.input).values, heldRows(centre, inputs, rows));
    if (xs.length === 0) return `no point has the values that are held${where}`;
    const [low, high] = extentOf(xs);
    if (centre.at < low || centre.at > high)
      return `${centre.input} runs from ${low} to ${high}${where}, and ${centre.at} would be an extrapolation`;
  }
  return undefined;
}

function centredIn(rows: number[], centre: Centre, { output, inputs, values, replicates }: Observed): CentredPoint[] {
  const referenceOf = interpolation(
    columnNamed(inputs, centre.input).values,
    heldRows(centre, inputs, rows),
    centre.at,
  );
  const [reference, references] = [referenceOf(values), replicates.map(referenceOf)];
  return rows.map((point) => ({
    output,
    point,
    reference,
    change: values[point] - reference,
    changeStandardError: standardErrorOf(replicates.map((replicate, i) => replicate[point] - references[i])),
    relativeChange: reference === 0 ? undefined : (values[point] - reference) / Math.abs(reference),
  }));
}

/** Linear, between the means of the rows that are nearest on each side. */
function interpolation(xs: readonly number[], rows: number[], at: number): (values: readonly number[]) => number {
  const [, left] = extentOf(picked(xs, rows).filter((x) => x <= at));
  const [right] = extentOf(picked(xs, rows).filter((x) => x >= at));
  const sides = [left, right].map((side) => rows.filter((row) => xs[row] === side));
  return (values) => {
    const [low, high] = sides.map((side) => mean(picked(values, side)));
    return left === right ? low : low + ((high - low) * (at - left)) / (right - left);
  };
}
