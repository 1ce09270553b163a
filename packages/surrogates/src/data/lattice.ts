import { STUDY_GRID_AXES } from '@tailgrid/credit';
import { exp, log } from '@tailgrid/numerics';

/** The values of each driver. Every combination of them is a row. */
export type Axes = readonly (readonly number[])[];

export const GRID_PD_STEP = 0.001;
const GRADE_COUNT = 20;
const [BEST_GRADE, WORST_GRADE] = [0.0003, 0.27];

/** The PDs of a made-up rating scale, evenly spaced in their logarithms. */
export const GRADES: readonly number[] = Array.from(
  { length: GRADE_COUNT },
  (_, grade) => BEST_GRADE * exp((grade * log(WORST_GRADE / BEST_GRADE)) / (GRADE_COUNT - 1)),
);

export function pdsUpTo(highestPd: number): number[] {
  const steps = 1 / GRID_PD_STEP;
  return Array.from({ length: Math.round(highestPd * steps) }, (_, i) => (i + 1) / steps);
}

export function gridAxes(highestPd: number): Axes {
  return [pdsUpTo(highestPd), STUDY_GRID_AXES.lgd, STUDY_GRID_AXES.maturity];
}

/** A book spread evenly over the grades, with LGDs from 25% to 45%. */
export const GRADED_AXES: Axes = [
  GRADES,
  Array.from({ length: 21 }, (_, i) => (25 + i) / 100),
  STUDY_GRID_AXES.maturity,
];

export function rowCountOf(axes: Axes): number {
  return axes.reduce((count, { length }) => count * length, 1);
}

/** The last driver changes fastest. */
export function rowsOf([pds, lgds, maturities]: Axes): number[][] {
  return pds.flatMap((pd) => lgds.flatMap((lgd) => maturities.map((maturity) => [pd, lgd, maturity])));
}
