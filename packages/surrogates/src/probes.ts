import type { SurrogateOutcome } from '@tailgrid/contracts';
import type { Workspace } from '@tailgrid/engine';
import { fitMetricsOf, type Predictor } from '@tailgrid/learning';
import { rangeOf } from '@tailgrid/learning/explanations';
import { Draws, exp, log, mean } from '@tailgrid/numerics';
import { predictionsOf, studyDataFor, type Weighted, weighted } from './data/study-data.ts';
import { DRIVERS, LGD, PD } from './formula.ts';
import type { SurrogatesRequest } from './request.ts';
import { streamFor } from './streams.ts';

const PROBES = 5000;
/** Of a driver's range, and for PD of the range of its logarithm. */
const STEP = 0.01;

/** Loans between the data's own, where a model that has only learnt its rows by heart is found out. */
export interface Probes {
  readonly loans: Weighted;
  /** By driver: each loan a step higher in it, or at the top of its range. */
  readonly stepped: readonly Weighted[];
}

export function probesFor(workspace: Workspace<SurrogatesRequest>): Probes {
  const { formula, ranges } = workspace.once(studyDataFor);
  const draws = new Draws(streamFor(workspace.request.seed, 'probes'));
  const places = Array.from({ length: PROBES }, (_, probe) => {
    draws.startPath(probe);
    return DRIVERS.map(() => draws.uniform());
  });
  const loanAt = (place: readonly number[]): number[] =>
    ranges.map(({ low, high }, driver) =>
      driver === PD ? low * exp(place[driver] * log(high / low)) : low + place[driver] * (high - low),
    );
  const steppedIn = (driver: number): number[][] =>
    places.map((place) => loanAt(place.with(driver, Math.min(1, place[driver] + STEP))));
  return {
    loans: weighted(formula, places.map(loanAt)),
    stepped: DRIVERS.map((_, driver) => weighted(formula, steppedIn(driver))),
  };
}

export function probe(
  model: Predictor,
  predictors: number,
  { loans, stepped }: Probes,
): Pick<SurrogateOutcome, 'offGrid' | 'largestAtZeroLgd' | 'breachShares'> {
  const before = predictionsOf(model, loans.points);
  const withoutLoss = loans.points.map((loan) => Array.from(loan).with(LGD, 0));
  return {
    offGrid: fitMetricsOf(loans.values, before, predictors),
    largestAtZeroLgd: rangeOf(predictionsOf(model, withoutLoss)).high,
    // The formula itself falls with PD near 30%, so a breach is a move against it, and not any fall.
    breachShares: stepped.map(({ points, values }) =>
      mean(
        predictionsOf(model, points).map((after, i) => Number((after - before[i]) * (values[i] - loans.values[i]) < 0)),
      ),
    ),
  };
}
