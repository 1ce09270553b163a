import type { SurrogateRegression, SurrogateTerm } from '@tailgrid/contracts';
import {
  leastSquares,
  MonomialBasis,
  monomialsUpTo,
  Polynomial,
  type Powers,
  type Predictor,
  regressionSummary,
  type Sample,
} from '@tailgrid/learning';
import { exp, log } from '@tailgrid/numerics';
import { DRIVERS } from '../formula.ts';
import type { Lesson, Surrogate } from './surrogate.ts';

const LOGARITHMS = ['lnPd', 'lnLgd', 'lnMaturity'];

/** Such as `pd^2*lgd`. */
export function termName(powers: Powers, inputs: readonly string[] = DRIVERS): string {
  const factors = inputs.flatMap((input, i) =>
    powers[i] === 0 ? [] : powers[i] === 1 ? input : `${input}^${powers[i]}`,
  );
  return factors.join('*') || 'const';
}

export function polynomialSurrogate({ training }: Pick<Lesson, 'training'>, { degree }: { degree: number }): Surrogate {
  const { terms, ...findings } = regress(training, degree, DRIVERS);
  return { ...findings, model: new Polynomial(terms), parameters: () => ({ polynomial: { terms } }) };
}

/** On the rows that have logarithms. Its summary is of the logarithm of the weight. */
export function logLogSurrogate({ training: { points, values } }: Pick<Lesson, 'training'>): Surrogate {
  const rows = [...points.keys()].filter((row) => values[row] > 0 && Array.from(points[row]).every((x) => x > 0));
  if (rows.length === 0) throw new RangeError('no training row has an LGD above 0');
  const logarithms = {
    points: rows.map((row) => Array.from(points[row], log)),
    values: rows.map((row) => log(values[row])),
  };
  const { terms, ...findings } = regress(logarithms, 1, LOGARITHMS);
  return { ...findings, model: logLogModel(terms), parameters: () => ({ logLog: { terms } }) };
}

/** A product of powers of the drivers, which is 0 where one of them is. */
export function logLogModel(terms: readonly SurrogateTerm[]): Predictor {
  const plane = new Polynomial(terms);
  return {
    predict(point) {
      const loan = Array.from(point);
      return loan.includes(0) ? 0 : exp(plane.predict(loan.map(log)));
    },
  };
}

interface Regression extends Pick<Surrogate, 'predictors' | 'warnings'> {
  readonly terms: SurrogateTerm[];
  readonly regression: SurrogateRegression;
}

function regress(sample: Sample, degree: number, inputs: readonly string[]): Regression {
  const monomials = monomialsUpTo(inputs.length, degree);
  const fit = leastSquares(new MonomialBasis(monomials), sample);
  const { coefficients, ...summary } = regressionSummary(fit, sample.values);
  const left = monomials.length - fit.used.length;
  return {
    terms: coefficients.map(({ index, estimate }) => ({ coefficient: estimate, powers: [...monomials[index]] })),
    predictors: fit.used.length - 1,
    regression: {
      ...summary,
      rows: sample.points.length,
      coefficients: coefficients.map(({ index, ...figures }) => ({
        term: termName(monomials[index], inputs),
        ...figures,
      })),
    },
    warnings:
      left > 0
        ? [
            `the training rows cannot tell ${left} of its ${monomials.length} terms from the others, so those are left out.`,
          ]
        : [],
  };
}
