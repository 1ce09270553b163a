import { centred, mean, sum } from '@tailgrid/numerics';
import { type Analysis, type Found, type Observed, ONE_TRIAL } from '../analysis.ts';
import { meansAcross, range } from '../columns.ts';
import { bootstrapRatios, type Estimated, jackknife } from '../intervals.ts';
import type { SensitivityRequest } from '../request.ts';
import { streamFor } from '../streams.ts';
import { everyInput, levelsOf, RandomDesign, type Subset, subsetsAlong } from '../sweep/design.ts';
import { designFor, sweepOf } from '../sweep/runs.ts';
import { foundShares, partsOfVariance, ratiosOf, type Share, sharesWanted } from './shares.ts';

/** Beyond this many rows, the bootstrap draws them in groups. */
const MOST_GROUPS = 1024;
/** With fewer, a bootstrap's intervals are too narrow. */
const ENOUGH_ROWS = 100;

/** Sobol indices and Shapley effects of a sweep, whose design was made for them. */
export const designedVariance: Analysis = {
  name: 'designed-variance',
  trials: ({ request: { sweep, methods } }) => (sweep && sharesWanted(methods, 1, false).length > 0 ? ONE_TRIAL : []),
  evaluate(observed, _trial, workspace) {
    const design = workspace.once(designFor);
    return design instanceof RandomDesign
      ? atRandom(observed, design, workspace.request)
      : onGrid(observed, workspace.request);
  },
};

/** Exact, for inputs that take each of their values with the same chance. */
function onGrid({ output, replicates }: Observed, request: SensitivityRequest): Found {
  const { inputs } = sweepOf(request);
  const shares = sharesWanted(request.methods, inputs.length, true);
  const sizes = inputs.map((input) => levelsOf(input).length);
  const statistics = (values: number[]): number[] => {
    const explained = closedVariances(centred(values), sizes);
    return ratiosOf(partsOfVariance(shares, sizes.length, (unknown) => explained[0] - explained[unknown]));
  };
  return foundShares(
    output,
    inputs.map(({ name }) => name),
    shares,
    jackknife(replicates, statistics, request.confidence).map(asShare),
  );
}

/** An exact share lies between 0 and 1, however few replicates measure its error. */
function asShare({ value, low, high }: Estimated): Estimated {
  if (low === undefined || high === undefined) return { value };
  return { value, low: Math.min(value, Math.max(0, low)), high: Math.max(value, Math.min(1, high)) };
}

/** For each subset, the variance of the grid's means over those inputs. The grid's own mean must be 0. */
function closedVariances(grid: number[], sizes: readonly number[]): number[] {
  const variances: number[] = [];
  const visit = (values: number[], shape: readonly number[], averaged: Subset, from: number): void => {
    variances[averaged] = mean(values.map((value) => value * value));
    for (let input = from; input < shape.length; input++)
      visit(meansOver(values, shape, input), shape.with(input, 1), averaged | (1 << input), input + 1);
  };
  visit(grid, sizes, 0, 0);
  return variances;
}

function meansOver(values: readonly number[], shape: readonly number[], input: number): number[] {
  const stride = shape.slice(input + 1).reduce((product, size) => product * size, 1);
  return range(values.length / shape[input]).map((cell) => {
    const first = Math.floor(cell / stride) * stride * shape[input] + (cell % stride);
    return mean(range(shape[input]).map((level) => values[first + level * stride]));
  });
}

function atRandom({ output, replicates }: Observed, design: RandomDesign, request: SensitivityRequest): Found {
  const { inputs, correlation } = sweepOf(request);
  const shares = sharesWanted(request.methods, inputs.length, design.subsets === 'all');
  const responses = meansAcross(replicates);
  const centre = mean(responses.slice(0, design.points));
  const rows = range(design.rows).map((row) => {
    const values = new Map(
      design.subsetsAt(row).map((subset, block) => [subset, responses[block * design.rows + row] - centre]),
    );
    const at = (redrawn: Subset): number => values.get(redrawn) as number;
    if (design.subsets === 'all') return fromAllSubsets(shares, inputs.length, at, correlation.length === 0);
    return fromFewSubsets(shares, design.orderAt(row), at);
  });
  const groups = range(Math.min(rows.length, MOST_GROUPS)).map((group) => {
    const members = range(Math.ceil((rows.length - group) / MOST_GROUPS)).map((i) => rows[group + i * MOST_GROUPS]);
    return members[0].map((_, part) => sum(members.map((row) => row[part])));
  });
  const estimates = bootstrapRatios(groups, request.confidence, streamFor(request.seed, 'bootstrap'));
  const names = inputs.map(({ name }) => name);
  const warning = `Shares of the variance from ${design.rows} random points are rough, and their intervals too narrow: use some hundreds.`;
  return { ...foundShares(output, names, shares, estimates), warnings: design.rows < ENOUGH_ROWS ? [warning] : [] };
}

/** Jansen's (1999) estimate of the variance that the inputs in which two runs differ leave unknown. */
const halfSquare = (gap: number): number => (gap * gap) / 2;

/** With independent inputs, every run of a row is as good a start as the first, and all their pairs are used. */
function fromAllSubsets(
  shares: readonly Share[],
  inputs: number,
  at: (redrawn: Subset) => number,
  independent: boolean,
): number[] {
  const values = range(1 << inputs).map(at);
  const starts = independent ? values.length : 1;
  const left = values.map((_, unknown) => {
    let total = 0;
    for (let start = 0; start < starts; start++) total += halfSquare(values[start] - values[start ^ unknown]);
    return total / starts;
  });
  return partsOfVariance(shares, inputs, (unknown) => left[unknown]);
}

/** Sobol indices as in Saltelli and others (2010), and Shapley effects along one order of the inputs (Song and others 2016). */
function fromFewSubsets(shares: readonly Share[], order: readonly number[], at: (redrawn: Subset) => number): number[] {
  const [first, second] = [at(0), at(everyInput(order.length))];
  const left = (unknown: Subset): number => halfSquare(first - at(unknown));
  const along = subsetsAlong(order);
  const partOf = ({ method, input }: Share): number => {
    if (method === 'sobol-first') return second * (at(1 << input) - first);
    if (method === 'sobol-total') return left(1 << input);
    return left(along[order.indexOf(input) + 1]) - left(along[order.indexOf(input)]);
  };
  // Shapley effects must sum to 1; without them, the variance has a steadier estimate.
  const withShapley = shares.some(({ method }) => method === 'shapley');
  return [withShapley ? halfSquare(first - second) : halfSquare(first) + halfSquare(second), ...shares.map(partOf)];
}
