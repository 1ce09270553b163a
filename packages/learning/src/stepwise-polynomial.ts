import { sum } from '@tailgrid/numerics';
import type { Sample } from './model.ts';
import { MonomialBasis, monomialCount, monomialsUpTo, Polynomial, type Powers } from './polynomial.ts';
import { type Criterion, stepwise } from './stepwise.ts';

export interface StepwisePolynomialOptions {
  readonly mostDegree: number;
  readonly mostTerms?: number;
  readonly criterion?: Criterion;
}

/** A round's QR costs the square of its columns, so only this many newcomers compete in it. */
const NEWCOMERS_A_ROUND = 48;
/** Every monomial is a candidate from the start, up to the degree that has no more than this many. */
const STANDING_CANDIDATES = 300;
const MOST_ROUNDS = 12;

/**
 * Chooses a polynomial's terms by an information criterion, in rounds: the candidates are the monomials of low degree,
 * and the neighbours of those chosen so far (after Krah, Nikolić and Korn 2018).
 */
export function stepwisePolynomial(sample: Sample, options: StepwisePolynomialOptions): Polynomial {
  const { mostDegree, mostTerms, criterion } = options;
  const dimensions = sample.points[0].length;
  let standingDegree = mostDegree;
  while (standingDegree > 2 && monomialCount(dimensions, standingDegree) > STANDING_CANDIDATES) standingDegree--;
  const standing = monomialsUpTo(dimensions, standingDegree);

  let polynomial = new Polynomial([]);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const chosen = round === 0 ? [standing[0]] : polynomial.terms.map(({ powers }) => powers);
    const candidates =
      round === 0 ? monomialsUpTo(dimensions, Math.min(1, mostDegree)) : [...standing, ...chosen.flatMap(neighboursOf)];
    const newcomers = new Map(
      candidates.filter((powers) => sum(powers) <= mostDegree).map((powers) => [powers.join(), powers]),
    );
    for (const powers of chosen) newcomers.delete(powers.join());
    const pool = [...chosen, ...mostPromising([...newcomers.values()], polynomial, sample)];
    const { used, coefficients } = stepwise(new MonomialBasis(pool), sample, {
      criterion,
      mostTerms,
      start: chosen.length,
    });
    polynomial = new Polynomial(used.map((index) => ({ coefficient: coefficients[index], powers: pool[index] })));
    if (round > 0 && used.every((index) => index < chosen.length)) break;
  }
  return new Polynomial(polynomial.terms.toSorted((a, b) => sum(a.powers) - sum(b.powers)));
}

function neighboursOf(powers: Powers): Powers[] {
  return powers.flatMap((power, input) =>
    [power - 1, power + 1, power + 2].filter((next) => next >= 0).map((next) => powers.with(input, next)),
  );
}

/** Those most correlated with what a polynomial leaves unexplained. */
function mostPromising(candidates: Powers[], polynomial: Polynomial, { points, values, weights }: Sample): Powers[] {
  if (candidates.length <= NEWCOMERS_A_ROUND) return candidates;
  const basis = new MonomialBasis(candidates);
  const [row, along, squares] = [0, 1, 2].map(() => new Float64Array(basis.size));
  for (let i = 0; i < points.length; i++) {
    const weight = weights ? weights[i] : 1;
    if (weight === 0) continue;
    const residual = values[i] - polynomial.predict(points[i]);
    basis.evaluate(points[i], row);
    for (let j = 0; j < basis.size; j++) {
      along[j] += weight * row[j] * residual;
      squares[j] += weight * row[j] * row[j];
    }
  }
  return candidates
    .map((powers, j) => ({ powers, gain: (along[j] * along[j]) / squares[j] || 0 }))
    .sort((a, b) => b.gain - a.gain)
    .slice(0, NEWCOMERS_A_ROUND)
    .map(({ powers }) => powers);
}
