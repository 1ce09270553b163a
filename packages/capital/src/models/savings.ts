import {
  cohortsOf,
  describeValuation,
  FundProjector,
  type Opening,
  openingOf,
  outlookAfter,
  outlookToday,
  ownFundsAtOneYear,
  type SavingsModel,
  shocksPerProjection,
  stressOf,
  valuationMeasures,
  valuationToday,
  warningsOf,
} from '@tailgrid/alm';
import { correlationRoot, sum } from '@tailgrid/numerics';
import type { CapitalModel, SecondaryHolder, SimulatedToday } from './model.ts';

export function savings(model: SavingsModel): CapitalModel {
  const opening = openingOf(model);
  const cohortYears = sum(cohortsOf(model).map(({ years }) => years));
  return {
    factors: model.riskFactors.map(({ name }) => name),
    correlationRoot:
      model.correlation.length > 0 ? correlationRoot(model.correlation.map(({ values }) => values)) : undefined,
    discountFactor: opening.discountFactors[1],
    shocksPerProjection: shocksPerProjection(opening),
    microsecondsPerProjection: 0.035 * model.horizon + 0.004 * cohortYears,
    today: todayOf(opening),
    warnings: warningsOf(opening),
    projector(backend) {
      const fund = new FundProjector(opening, ownFundsAtOneYear, backend);
      return {
        ...holderOf(fund),
        prepare(factors) {
          const outlook = outlookAfter(opening, stressOf(model.riskFactors, factors));
          return () => fund.project(outlook);
        },
      };
    },
  };
}

function todayOf(opening: Opening): SimulatedToday {
  return {
    measures: valuationMeasures(opening),
    projector(backend) {
      const fund = new FundProjector(opening, valuationToday, backend);
      const outlook = outlookToday(opening);
      return {
        ...holderOf(fund),
        project: () => fund.project(outlook),
        projectWithoutVolatility: () => fund.project({ ...outlook, volatilityScale: 0 }),
      };
    },
    describe: (moments, ownFundsWithoutVolatility) => describeValuation(opening, moments, ownFundsWithoutVolatility),
  };
}

function holderOf(fund: FundProjector): SecondaryHolder {
  return { capacity: fund.capacity, useSecondaries: (shocks, count) => fund.useSecondaries(shocks, count) };
}
