import { log } from '@tailgrid/numerics';
import { LinearFit } from './least-squares.ts';
import type { Basis, Sample } from './model.ts';
import { type ReducedProblem, reduce, type Selection, selectionOf } from './qr.ts';
import { dot } from './vectors.ts';

/** Akaike's, corrected for small samples (Hurvich and Tsai 1989), or Schwarz's, which keeps fewer terms. */
export type Criterion = 'aic' | 'bic';

export interface StepwiseOptions {
  /** Default: `bic`. */
  readonly criterion?: Criterion;
  /** How many of the basis's first functions are always kept. Default: 1, for a constant. */
  readonly kept?: number;
  /** How many of its first functions the search starts from. Default: those kept. */
  readonly start?: number;
  readonly mostTerms?: number;
}

/** Residual squares below this share of the values' squares are rounding, which no term may claim to explain. */
const ROUNDING = 1e-26;

/** Lower is better. */
type Score = (residualSquares: number, terms: number) => number;

function scoreOf({ observations, columns, basis }: ReducedProblem, criterion: Criterion): Score {
  const floor = ROUNDING * dot(columns[basis.size], columns[basis.size]) + Number.MIN_VALUE;
  return (residualSquares, terms) => {
    if (terms + 2 > observations) return Infinity;
    const perTerm = criterion === 'bic' ? log(observations) : 2;
    // Without the correction, either criterion falls without bound as the terms come to match the observations.
    const correction = (2 * terms * (terms + 1)) / (observations - terms - 1);
    return observations * log(Math.max(residualSquares, floor)) + perTerm * terms + correction;
  };
}

/** Adds and drops functions of a basis, the best step first, for as long as an information criterion improves. */
export function stepwise(basis: Basis, sample: Sample, options: StepwiseOptions = {}): LinearFit {
  const { criterion = 'bic', kept = 1, start = kept, mostTerms = basis.size } = options;
  const problem = reduce(basis, sample);
  const score = scoreOf(problem, criterion);
  const all = [...new Array(basis.size).keys()];
  let terms = all.slice(0, start);
  // Each pass improves the criterion, so the bound only guards against a cycle that rounding might cause.
  for (let pass = 0; ; pass++) {
    const selection = selectionOf(problem, terms, all);
    addWhileBetter(selection, score, mostTerms);
    const fit = new LinearFit(selection);
    const dropped = termToDrop(fit, score, kept);
    if (dropped === undefined || pass > 2 * basis.size) return fit;
    terms = fit.used.filter((term) => term !== dropped);
  }
}

function addWhileBetter(selection: Selection, score: Score, mostTerms: number): void {
  while (selection.taken.length < mostTerms) {
    const { residualSquares, taken } = selection;
    let best = { term: -1, gain: 0 };
    for (const term of selection.waiting) {
      const gain = selection.gainOf(term);
      if (gain > best.gain) best = { term, gain };
    }
    if (!(score(residualSquares - best.gain, taken.length + 1) < score(residualSquares, taken.length))) return;
    selection.take(best.term);
  }
}

function termToDrop(fit: LinearFit, score: Score, kept: number): number | undefined {
  const { used, coefficients, residualSquares } = fit;
  let best: { term?: number; score: number } = { score: score(residualSquares, used.length) };
  for (const term of used.filter((index) => index >= kept)) {
    const alone = coefficients.map((_, index) => Number(index === term));
    const loss = (coefficients[term] * coefficients[term]) / fit.unscaledVariance(alone);
    const without = score(residualSquares + loss, used.length - 1);
    if (without < best.score) best = { term, score: without };
  }
  return best.term;
}
