import {
  describeValuation,
  FundProjector,
  factorMarketOf,
  type Opening,
  openingAfter,
  openingOf,
  outlookAfter,
  outlookToday,
  ownFundsAtOneYear,
  ownFundsBeforeTax,
  policyGroups,
  policyShockWarningsOf,
  riskWarningsOf,
  type SavingsModel,
  shocksPerProjection,
  stressOf,
  valuationMeasures,
  valuationToday,
  warningsOf,
} from '@tailgrid/alm';
import { microsecondsPerPath, secondaryWarnings } from '@tailgrid/market';
import { correlationRoot, sum } from '@tailgrid/numerics';
import type { CapitalModel, SecondaryHolder, SimulatedResponse, SimulatedToday } from './model.ts';

export function savings(model: SavingsModel): CapitalModel {
  const opening = openingOf(model);
  const cohortYears = sum(opening.cohorts.map(({ years }) => years));
  const generation = microsecondsPerPath(model.riskNeutral, model.horizon);
  const movesVolatility = model.riskFactors.some(({ name }) => name === 'volatility');
  return {
    factors: model.riskFactors.map(({ name }) => name),
    correlationRoot:
      model.correlation.length > 0 ? correlationRoot(model.correlation.map(({ values }) => values)) : undefined,
    discountFactor: opening.discountFactors[1],
    shocksPerProjection: shocksPerProjection(opening),
    microsecondsPerProjection: 0.035 * model.horizon + 0.004 * cohortYears + (movesVolatility ? generation : 0),
    microsecondsPerSecondary: movesVolatility ? 0 : generation,
    today: todayOf(opening),
    // Only on demand, since it may simulate.
    get warnings() {
      return [...warningsOf(opening), ...secondaryWarnings(model, opening.scenarioShape)];
    },
    riskWarnings: riskWarningsOf(opening),
    shocks: shocksOf(opening),
    market: factorMarketOf(opening),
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

function shocksOf(opening: Opening): SimulatedResponse {
  return {
    kinds: ['rates', 'equity', 'property', 'spread', 'expenses', 'mortality', 'lapses', 'massLapse'],
    // On demand, since it goes through every model point and only the standard formula asks.
    get warnings() {
      return [...unclassifiedAssets(opening.model), ...policyShockWarningsOf(opening)];
    },
    policyGroups: (most) => policyGroups(opening.cohorts, most),
    projector(backend, shock, cohorts) {
      const reached = new Set(cohorts);
      const shocked = shock ? openingAfter(opening, shock, (cohort) => reached.has(cohort)) : opening;
      const fund = new FundProjector(shocked, ownFundsBeforeTax, backend);
      const outlook = outlookToday(shocked);
      return { ...holderOf(fund), project: () => fund.project(outlook) };
    },
  };
}

function unclassifiedAssets({ bonds, equity }: SavingsModel): string[] {
  const warnings: string[] = [];
  const lacking = bonds.filter(({ creditQuality }) => creditQuality === undefined).length;
  if (lacking > 0) {
    warnings.push(
      `No creditQuality is given for ${lacking} of ${bonds.length} bonds. They are shocked as unrated: too much for BBB or better, too little for BB or worse.`,
    );
  }
  if (equity.marketValue > 0 && equity.type1Share === undefined)
    warnings.push('No type1Share is given for the equity, so all of it takes the larger shock, of type 2.');
  return warnings;
}

function holderOf(fund: FundProjector): SecondaryHolder {
  return { capacity: fund.capacity, useSecondaries: (shocks, count) => fund.useSecondaries(shocks, count) };
}
