const steps = (count: number, at: (step: number) => number): number[] => Array.from({ length: count }, (_, i) => at(i));

/** The formula is studied on every combination of these: 240,000 points. */
export const STUDY_GRID_AXES: Readonly<Record<'pd' | 'lgd' | 'maturity', readonly number[]>> = {
  pd: steps(300, (step) => (step + 1) / 1000),
  lgd: steps(100, (step) => step / 100),
  maturity: steps(8, (step) => 1 + step / 2),
};
