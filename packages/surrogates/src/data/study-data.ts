import type { Workspace } from '@tailgrid/engine';
import { columnOf, type Point, type Predictor } from '@tailgrid/learning';
import { type Range, rangeOf } from '@tailgrid/learning/explanations';
import { indexDraws, type Stream, shuffle } from '@tailgrid/numerics';
import { DRIVERS, formulaModel, PD } from '../formula.ts';
import { type SurrogatesRequest, trainingRowsOf } from '../request.ts';
import { streamFor } from '../streams.ts';
import { bankLikeRows } from './bank-like.ts';
import { gridAxes, rowsOf } from './lattice.ts';

/** Loans, and their risk weights by the formula. */
export interface Weighted {
  readonly points: readonly Point[];
  readonly values: Float64Array;
}

export interface StudyData {
  readonly formula: Predictor;
  /** In a random order: the training rows, then the test rows. */
  readonly all: Weighted;
  readonly training: Weighted;
  readonly test: Weighted;
  /** By driver, over all the rows. */
  readonly ranges: readonly Range[];
}

export function studyDataFor({ request }: Pick<Workspace<SurrogatesRequest>, 'request'>): StudyData {
  const formula = formulaModel(request.formula);
  const all = weighted(formula, shuffle(rowsFor(request), indexDraws(streamFor(request.seed, 'split'), 0)));
  const trainingRows = trainingRowsOf(request);
  return {
    formula,
    all,
    training: partOf(all, 0, trainingRows),
    test: partOf(all, trainingRows),
    ranges: DRIVERS.map((_, driver) => rangeOf(columnOf(all.points, driver))),
  };
}

export function weighted(formula: Predictor, points: readonly Point[]): Weighted {
  return { points, values: predictionsOf(formula, points) };
}

export function predictionsOf(model: Predictor, points: readonly Point[]): Float64Array {
  return Float64Array.from(points, (point) => model.predict(point));
}

export function partOf({ points, values }: Weighted, first: number, end?: number): Weighted {
  return { points: points.slice(first, end), values: values.subarray(first, end) };
}

function rowsFor(request: SurrogatesRequest): number[][] {
  const { seed, sample, data } = request;
  const rows = givenRows(request);
  if (sample === undefined) return rows;
  const strata = rows.map((row, i) => ({ name: data.loans?.rows[i].stratum ?? '', pd: row[PD] }));
  return stratifiedSample(strata, sample, streamFor(seed, 'sample')).map((row) => rows[row]);
}

function givenRows({ seed, data: { studyGrid, bankLike, loans } }: SurrogatesRequest): number[][] {
  if (studyGrid) return rowsOf(gridAxes(studyGrid.highestPd));
  if (bankLike) return bankLikeRows(bankLike.rows, streamFor(seed, 'bankLike'));
  return loans?.rows.map(({ pd, lgd, maturity }) => [pd, lgd, maturity]) ?? [];
}

/**
 * Evenly spaced rows, from a random start, in the order of stratum, then PD, then chance. So each stratum gets its
 * share to within one row, and so does each range of PD in it.
 */
export function stratifiedSample(
  strata: readonly { readonly name: string; readonly pd: number }[],
  count: number,
  stream: Stream,
): number[] {
  const below = indexDraws(stream, 0);
  const order = shuffle([...strata.keys()], below).sort((a, b) => {
    const [one, other] = [strata[a], strata[b]];
    return Number(one.name > other.name) - Number(one.name < other.name) || one.pd - other.pd;
  });
  const start = below(order.length);
  return Array.from({ length: count }, (_, i) => order[Math.floor((start + i * order.length) / count)]);
}
