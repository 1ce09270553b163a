import type { Curve } from '@tailgrid/contracts';
import type { CompiledKernel, CompileOptions, Table } from '@tailgrid/kernel';
import { correlationRoot, exp, fillNormals, weightedSum } from '@tailgrid/numerics';
import { yearlyDiscountFactors } from './curve.ts';
import { tenYearDirection } from './economy/nominal-loadings.ts';
import { nominalRatesOf } from './rates/families.ts';
import { capWarnings } from './rates/libor.ts';
import { lastYearOf, marketPathOf, type NominalRates, RatePath } from './rates/model.ts';
import { type RateSettings, shiftOf } from './rates/settings.ts';
import { RiskNeutralGenerator, SHOCKS_PER_YEAR, type Uncertainty } from './risk-neutral-generator.ts';
import { driverCorrelation, type RiskNeutralMarket } from './risk-neutral-market.ts';
import { deviationsOfPaths, forwardScenario, type MarketPath, type ScenarioShape } from './scenario-table.ts';

/** Turns standard normals into each path's deviations from the forward scenario. */
export interface SecondaryGenerator {
  /** One path's after another's. */
  setShocks(shocks: Float64Array, paths: number): void;
  generateInto(consumer: CompiledKernel<unknown>, input: Table, uncertainty: Uncertainty): void;
}

interface Market {
  readonly riskNeutral: RiskNeutralMarket;
  readonly curve: Curve;
}

/** Equity and property. */
const INDICES = 2;
const TRIAL_PATHS = 200;

export function shocksPerYear({ rates }: RiskNeutralMarket): number {
  return rates ? nominalRatesOf(rates).shocksPerYear + INDICES : SHOCKS_PER_YEAR;
}

/** A rough guess at what a path costs, beyond the little that the built-in Hull-White does. */
export function microsecondsPerPath({ rates }: RiskNeutralMarket, years: number): number {
  return rates ? 0.75 * years * nominalRatesOf(rates).shocksPerYear : 0;
}

export function secondaryGenerator(market: Market, shape: ScenarioShape, options: CompileOptions): SecondaryGenerator {
  const { riskNeutral } = market;
  if (!riskNeutral.rates) return new RiskNeutralGenerator(riskNeutral, shape, options);
  return new OtherRatesGenerator(riskNeutral.rates, market, shape);
}

/** Secondaries do not report that a forward rate met its cap, so a few paths are tried beforehand. */
export function secondaryWarnings({ riskNeutral: { rates }, curve }: Market, shape: ScenarioShape): string[] {
  if (!rates || shiftOf(rates) === undefined) return [];
  const discountFactors = yearlyDiscountFactors(curve, lastYearOf(shape));
  const simulation = { ...shape, discountFactors, settledYears: 0, volatilityScale: 1 };
  const model = nominalRatesOf(rates);
  const [simulate, path] = [model.simulator(simulation), new RatePath(simulation)];
  const shocks = new Float64Array(shape.longestTerms.length * model.shocksPerYear);
  let capped = 0;
  for (let trial = 0; trial < TRIAL_PATHS; trial++) {
    fillNormals({ seed: 0, purpose: 0, owner: 0 }, trial, shocks.length, shocks);
    simulate(shocks, path);
    if (path.capped) capped++;
  }
  return capWarnings(capped, TRIAL_PATHS, 'trial paths of riskNeutral.rates');
}

/**
 * Any model of rates, with lognormal equity and property. A path's shocks are all its rates', then its indices' by year.
 * The indices' correlations with rates are those with the ten-year rate.
 * Deviations are simulated on today's curve. On another they are still free of arbitrage, and for a Gaussian model exact.
 */
class OtherRatesGenerator implements SecondaryGenerator {
  readonly #rates: NominalRates;
  readonly #direction: readonly number[];
  readonly #market: RiskNeutralMarket;
  readonly #shape: ScenarioShape;
  readonly #discountFactors: Float64Array;
  readonly #forwards: Float64Array;
  #shocks = new Float64Array(0);
  #paths = 0;
  #prepared?: Uncertainty & { readonly pathAt: (path: number) => MarketPath };

  constructor(rates: RateSettings, { riskNeutral, curve }: Market, shape: ScenarioShape) {
    this.#rates = nominalRatesOf(rates);
    this.#direction = tenYearDirection(rates, curve);
    this.#market = riskNeutral;
    this.#shape = shape;
    this.#discountFactors = yearlyDiscountFactors(curve, lastYearOf(shape));
    this.#forwards = forwardScenario(shape, this.#discountFactors);
  }

  setShocks(shocks: Float64Array, paths: number): void {
    this.#shocks = shocks.slice(0, paths * this.#shape.longestTerms.length * (this.#rates.shocksPerYear + INDICES));
    this.#paths = paths;
  }

  generateInto(consumer: CompiledKernel<unknown>, input: Table, { settledYears, volatilityScale }: Uncertainty): void {
    if (this.#prepared?.settledYears !== settledYears || this.#prepared.volatilityScale !== volatilityScale)
      this.#prepared = { settledYears, volatilityScale, pathAt: this.#pathsUnder({ settledYears, volatilityScale }) };
    const paths = { first: 0, end: this.#paths };
    consumer.setPaths(input, deviationsOfPaths(this.#prepared.pathAt, paths, this.#shape, this.#forwards), paths.end);
  }

  #pathsUnder({ settledYears, volatilityScale }: Uncertainty): (path: number) => MarketPath {
    const simulation = { ...this.#shape, discountFactors: this.#discountFactors, settledYears, volatilityScale };
    const [simulate, rates] = [this.#rates.simulator(simulation), new RatePath(simulation)];
    const years = this.#shape.longestTerms.length;
    const each = years * (this.#rates.shocksPerYear + INDICES);
    const [, equityLoadings, propertyLoadings] = correlationRoot(driverCorrelation(this.#market));

    const indexOf = (
      volatility: number,
      [onRates, onEquity, onProperty]: number[],
      own: Float64Array,
    ): Float64Array => {
      let logGrowth = 0;
      return rates.deflators.map((deflator, year) => {
        if (year <= settledYears) return 1 / deflator;
        const rateShock = weightedSum(this.#direction, rates.driversIn(year));
        const shock = onRates * rateShock + onEquity * own[2 * year - 2] + onProperty * own[2 * year - 1];
        logGrowth += volatility * (shock - volatility / 2);
        return exp(logGrowth) / deflator;
      });
    };
    return (path) => {
      const shocks = this.#shocks.subarray(path * each, (path + 1) * each);
      const own = shocks.subarray(each - years * INDICES);
      simulate(shocks, rates);
      return marketPathOf(
        rates,
        indexOf(volatilityScale * this.#market.equityVolatility, equityLoadings, own),
        indexOf(volatilityScale * this.#market.propertyVolatility, propertyLoadings, own),
      );
    };
  }
}
