import type { StudyColumn } from '@tailgrid/contracts';
import { columnOf } from '@tailgrid/learning';
import { correlationsOf, deviationOf, type Range, rangeOf } from '@tailgrid/learning/explanations';
import { mean } from '@tailgrid/numerics';
import { DRIVERS } from '../formula.ts';
import type { Weighted } from './study-data.ts';

const BINS = 20;

/** The drivers, then the risk weight. */
export function describeColumns({ points, values }: Weighted): StudyColumn[] {
  const columns = [...DRIVERS.map((_, driver) => columnOf(points, driver)), values];
  const correlations = correlationsOf(columns);
  return [...DRIVERS, 'riskWeight'].map((name, i) => {
    const [column, range] = [columns[i], rangeOf(columns[i])];
    const moments = { mean: mean(column), deviation: deviationOf(column) };
    return { name, ...moments, ...range, counts: countsOf(column, range), correlations: correlations[i] };
  });
}

function countsOf(column: Float64Array, { low, high }: Range): number[] {
  if (low === high) return [column.length];
  const counts = new Array<number>(BINS).fill(0);
  for (const value of column) counts[Math.min(BINS - 1, Math.floor((BINS * (value - low)) / (high - low)))]++;
  return counts;
}
