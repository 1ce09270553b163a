import { riskWeight } from '@tailgrid/credit';
import { type ChebyshevSeries, chebyshevInterpolant, chebyshevValue, type Predictor } from '@tailgrid/learning';
import { exp, log } from '@tailgrid/numerics';
import { DRIVERS, LGD, MATURITY, PD } from '../formula.ts';
import type { Lesson, Surrogate } from './surrogate.ts';

/** Widened to hold the data. */
const USUAL_PDS = { low: 0.0003, high: 0.3 };

export interface ChebyshevParameters {
  /** For an LGD of 1, as functions of ln PD: the weight at a maturity of one year, and what each further year adds. */
  readonly atOneYear: ChebyshevSeries;
  readonly perYear: ChebyshevSeries;
  readonly pdFloor: number;
  readonly lgdFloor: number;
  readonly leastMaturity: number;
  readonly mostMaturity?: number;
}

/** The weight is proportional to LGD and linear in maturity, so two curves in PD are all that there is to imitate. */
export function chebyshevSurrogate(
  { terms, ranges }: Pick<Lesson, 'terms' | 'ranges'>,
  { degree }: { degree: number },
): Surrogate {
  const { pdFloor, lgdFloor, leastMaturity, mostMaturity } = terms;
  const low = log(Math.max(pdFloor, Math.min(USUAL_PDS.low, ranges[PD].low)));
  const high = log(Math.max(USUAL_PDS.high, ranges[PD].high));
  const weightAt = (lnPd: number, maturity: number): number => riskWeight(terms, exp(lnPd), 1, maturity);
  const chebyshev = {
    atOneYear: chebyshevInterpolant((lnPd) => weightAt(lnPd, 1), { low, high, degree }),
    perYear: chebyshevInterpolant((lnPd) => weightAt(lnPd, 2) - weightAt(lnPd, 1), { low, high, degree }),
    pdFloor,
    lgdFloor,
    leastMaturity,
    mostMaturity: Number.isFinite(mostMaturity) ? mostMaturity : undefined,
  };
  return { model: chebyshevModel(chebyshev), predictors: DRIVERS.length, parameters: () => ({ chebyshev }) };
}

export function chebyshevModel(parameters: ChebyshevParameters): Predictor {
  const { atOneYear, perYear, pdFloor, lgdFloor, leastMaturity, mostMaturity = Infinity } = parameters;
  return {
    predict(loan) {
      const lnPd = log(Math.max(loan[PD], pdFloor));
      const furtherYears = Math.min(Math.max(loan[MATURITY], leastMaturity), mostMaturity) - 1;
      const perLgd = chebyshevValue(atOneYear, lnPd) + furtherYears * chebyshevValue(perYear, lnPd);
      return Math.max(loan[LGD], lgdFloor) * perLgd;
    },
  };
}
