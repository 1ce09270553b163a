import type { StudyColumn } from '@tailgrid/contracts';
import { squaresAboutMean } from '@tailgrid/learning';
import { columnOf, type Range, rangeOf } from '@tailgrid/learning/explanations';
import { mean, weightedSum } from '@tailgrid/numerics';
import { DRIVERS } from '../formula.ts';
import type { Weighted } from './study-data.ts';

const BINS = 20;

/** The drivers, then the risk weight. */
export function describeColumns({ points, values }: Weighted): StudyColumn[] {
  const columns = [...DRIVERS.map((_, driver) => columnOf(points, driver)), values];
  const moments = columns.map((column) => ({
    mean: mean(column),
    deviation: Math.sqrt(squaresAboutMean(column) / column.length),
  }));
  const scores = columns.map((column, i) => {
    const { mean: centre, deviation } = moments[i];
    return column.map((value) => deviation && (value - centre) / deviation);
  });
  return [...DRIVERS, 'riskWeight'].map((name, i) => {
    const range = rangeOf(columns[i]);
    const correlations = scores.map((other) => weightedSum(scores[i], other) / values.length);
    return { name, ...moments[i], ...range, counts: countsOf(columns[i], range), correlations };
  });
}

function countsOf(column: Float64Array, { low, high }: Range): number[] {
  if (low === high) return [column.length];
  const counts = new Array<number>(BINS).fill(0);
  for (const value of column) counts[Math.min(BINS - 1, Math.floor((BINS * (value - low)) / (high - low)))]++;
  return counts;
}
