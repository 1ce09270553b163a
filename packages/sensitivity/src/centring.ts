import type { CentredPoint, SensitivityCentre, SensitivityColumn } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { mean } from '@tailgrid/numerics';
import { type Analysis, type Observed, ONE_TRIAL } from './analysis.ts';
import { extentOf, groupsBy, picked, range, standardErrorOf } from './columns.ts';

type Centre = Required<SensitivityCentre>;

/** The change in an output from where one input is at its reference, with all else the same. */
export const centring: Analysis = {
  name: 'centring',
  trials: ({ request }) => (request.centre ? ONE_TRIAL : []),
  evaluate(observed, _trial, { request }) {
    const centre = request.centre as Centre;
    const fault = centringFault(centre, observed.inputs);
    if (fault) throw new ComputationFailed(`centre: ${fault}`);
    const groups = groupsOf(centre, observed.inputs);
    return { centred: groups.flatMap((rows, group) => centredIn(rows, group, centre, observed)) };
  },
};

export function centredInput({ input }: Centre, inputs: readonly SensitivityColumn[]): SensitivityColumn {
  return inputs.find(({ name }) => name === input) as SensitivityColumn;
}

export function groupingInputs({ input, within }: Centre, inputs: readonly SensitivityColumn[]): SensitivityColumn[] {
  return inputs.filter(({ name }) => (within.length > 0 ? within.includes(name) : name !== input));
}

/** Such as "regime = calm". */
export function groupText(grouping: readonly SensitivityColumn[], row: number): string {
  return grouping.map(({ name, values, labels }) => `${name} = ${labels[values[row]] ?? values[row]}`).join(', ');
}

function groupsOf(centre: Centre, inputs: readonly SensitivityColumn[]): number[][] {
  const grouping = groupingInputs(centre, inputs);
  return groupsBy(range(inputs[0].values.length), (row) => grouping.map(({ values }) => values[row]).join());
}

/** Why these points cannot be centred, if they cannot. */
export function centringFault(centre: Centre, inputs: readonly SensitivityColumn[]): string | undefined {
  const { name, values, labels } = centredInput(centre, inputs);
  if (labels.length > 0) return `${name} holds categories, and must hold numbers`;
  for (const rows of groupsOf(centre, inputs)) {
    const [low, high] = extentOf(picked(values, rows));
    if (low <= centre.at && centre.at <= high) continue;
    const group = groupText(groupingInputs(centre, inputs), rows[0]);
    return `${name} runs from ${low} to ${high}${group && ` where ${group}`}, and ${centre.at} would be an extrapolation`;
  }
  return undefined;
}

function centredIn(
  rows: number[],
  group: number,
  centre: Centre,
  { output, inputs, values, replicates }: Observed,
): CentredPoint[] {
  const referenceOf = interpolation(centredInput(centre, inputs).values, rows, centre.at);
  const [reference, references] = [referenceOf(values), replicates.map(referenceOf)];
  return rows.map((point) => ({
    output,
    point,
    group,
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
