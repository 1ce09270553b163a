import type { SensitivityColumn } from '@tailgrid/contracts';
import { leastSquares, MonomialBasis, monomialCount, monomialsUpTo } from '@tailgrid/learning';
import { centred, indexDraws, mean } from '@tailgrid/numerics';
import { type Analysis, type Bench, type Evidence, type Found, inputsFor, type Subject } from '../analysis.ts';
import { groupsBy, midRanks, picked, range, standardised, varianceOf } from '../columns.ts';
import { fromSplits, type Splits, splitsOf } from '../intervals.ts';
import { streamFor } from '../streams.ts';
import { everyInput, isIn, type Subset } from '../sweep/design.ts';
import { nearestOthers } from './nearest.ts';
import { foundShares, partsOfVariance, ratiosOf, sharesWanted } from './shares.ts';

const ROWS_PER_TERM = 10;
const MATERIAL_UNEXPLAINED = 0.05;
const MATERIAL_CORRELATION = 0.1;
/** Far less than the gap between two ranks. */
const JITTER = 1e-9;
const JITTER_STEPS = 1 << 30;
/** More than the distance between any two rows in their ranks: categories have no order, and none is near another. */
const CATEGORY_GAP = 10;

/**
 * Sobol indices and Shapley effects of rows that follow no design. A row's nearest neighbour in the known inputs stands
 * for a second draw of the unknown ones (Broto, Bachoc and Depecker 2020). A trial is one subset of unknown inputs.
 */
export const tableVariance: Analysis = {
  name: 'table-variance',
  trials: (subject) => subsetsFor(subject).map((trial) => ({ input: 0, trial })),
  evaluate({ inputs, values }, { trial: unknown }, workspace) {
    const isKnown = (_: unknown, input: number): boolean => !isIn(unknown, input);
    if (workspace.once(isFullGrid)) return { measures: [0, varianceWithin(inputs.filter(isKnown), values)] };
    const known = workspace.once(axesFor).filter(isKnown);
    const gaps = centred(values);
    const [whole, splits] = [range(values.length), workspace.once(splitsFor)];
    const degree =
      [2, 1].find((one) => ROWS_PER_TERM * monomialCount(known.length, one) <= (splits[0]?.[0] ?? whole).length) ?? 0;
    const leftIn = (rows: number[]): number => varianceLeft(known, gaps, rows, degree);
    return {
      measures: [splits.length, leftIn(whole), ...splits.flat().map(leftIn)],
      warnings: unknown === 0 && workspace.request.methods.includes('sobol') ? dependenceWarnings(inputs) : [],
    };
  },
  conclude(evidence) {
    const found = evidence.map(sharesFrom);
    return {
      indices: found.flatMap(({ indices = [] }) => indices),
      warnings: found.flatMap(({ warnings = [] }) => warnings),
    };
  },
};

function subsetsFor({ request: { data, methods }, inputs }: Subject): Subset[] {
  const all = everyInput(inputs.length);
  if (data && methods.includes('shapley')) return range(all + 1);
  if (!(data && methods.includes('sobol'))) return [];
  return [...new Set([0, all, ...inputs.flatMap((_, input) => [1 << input, all ^ (1 << input)])])];
}

/** The rows that agree in these inputs. */
function cellsOf(inputs: readonly SensitivityColumn[], rows: number): number[][] {
  return groupsBy(range(rows), (row) => inputs.map(({ values }) => values[row]).join());
}

/** Whether the rows are every combination of the inputs' values, once each. Their neighbours are then a whole step apart. */
function isFullGrid(workspace: Bench): boolean {
  const inputs = workspace.once(inputsFor);
  const rows = inputs[0].values.length;
  const combinations = inputs.reduce((count, { values }) => count * new Set(values).size, 1);
  return inputs.length > 1 && combinations === rows && cellsOf(inputs, rows).length === rows;
}

/** Exact on a full grid, whose cells have one size. */
function varianceWithin(known: readonly SensitivityColumn[], values: readonly number[]): number {
  return mean(cellsOf(known, values.length).map((rows) => varianceOf(picked(values, rows))));
}

interface Axis {
  readonly scores: number[];
  /** Ranks or categories, with ties parted at random so that equal rows do not all take the same neighbour. */
  readonly places: number[];
}

function axesFor(workspace: Bench): Axis[] {
  return workspace.once(inputsFor).map(({ values, labels }, input) => {
    const below = indexDraws(streamFor(workspace.request.seed, 'jitter'), input);
    const exact = labels.length > 0 ? values.map((category) => CATEGORY_GAP * category) : midRanks(values);
    const places = exact.map((place) => place + (JITTER * below(JITTER_STEPS)) / JITTER_STEPS);
    return { scores: standardised(values), places };
  });
}

function splitsFor(workspace: Bench): Splits {
  return splitsOf(workspace.once(inputsFor)[0].values.length, streamFor(workspace.request.seed, 'splits'));
}

/** Taking off a polynomial in the known inputs changes no conditional variance, and removes most of the neighbours' bias. */
function varianceLeft(known: readonly Axis[], gaps: readonly number[], rows: number[], degree: number): number {
  const values = picked(gaps, rows);
  if (known.length === 0) return (varianceOf(values) * rows.length) / (rows.length - 1);
  const points = rows.map((row) => known.map(({ scores }) => scores[row]));
  const fit = leastSquares(new MonomialBasis(monomialsUpTo(known.length, degree)), { points, values });
  const residuals = points.map((point, i) => values[i] - fit.predict(point));
  const nearest = nearestOthers(known.map(({ places }) => picked(places, rows)));
  const steps = residuals.map((residual, i) => residual - residuals[nearest[i]]);
  return mean(steps.map((step) => step * step)) / 2;
}

function sharesFrom({ subject: { request, output, inputs }, trials }: Evidence): Found {
  const shares = sharesWanted(request.methods, inputs.length, false);
  const left = new Map(trials.map(({ trial, measures }) => [trial, measures.slice(1)]));
  const leftAt = (unknown: Subset, part: number): number => (left.get(unknown) as number[])[part];
  const [splitCount, ...samples] = trials[0].measures;
  const [whole, ...parts] = samples.map((_, part) =>
    ratiosOf(partsOfVariance(shares, inputs.length, (unknown) => leftAt(unknown, part))),
  );
  const size = parts.length / splitCount;
  const estimates = whole.map((value, share) => {
    const splits = range(splitCount).map((split) =>
      parts.slice(split * size, (split + 1) * size).map((part) => part[share]),
    );
    return fromSplits(value, splits, request.confidence);
  });
  const unexplained = leftAt(0, 0) / leftAt(everyInput(inputs.length), 0);
  const warning = `${Math.round(100 * unexplained)}% of the variance of ${output} is put down to no input: it is noise, or the rows are too few to show it. Total indices and Shapley effects leave it out.`;
  return {
    ...foundShares(output, inputs, shares, estimates),
    warnings: unexplained > MATERIAL_UNEXPLAINED ? [warning] : [],
  };
}

function dependenceWarnings(inputs: readonly SensitivityColumn[]): string[] {
  const scores = inputs.map(({ values }) => standardised(midRanks(values)));
  const limit = Math.max(MATERIAL_CORRELATION, 4 / Math.sqrt(scores[0].length));
  return inputs.flatMap((one, i) =>
    inputs.slice(0, i).flatMap((other, j) => {
      const correlation = mean(scores[i].map((score, row) => score * scores[j][row]));
      if (Math.abs(correlation) <= limit) return [];
      return `Sobol indices need independent inputs, and ${other.name} and ${one.name} have a rank correlation of ${correlation.toFixed(2)}: use shapley.`;
    }),
  );
}
