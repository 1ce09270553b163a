import { type CompiledKernel, type CompileOptions, compile, type Kernel, type Table, type Vec } from '@tailgrid/kernel';
import { correlationRoot } from '@tailgrid/numerics';
import { HullWhite } from './hull-white.ts';
import { driverCorrelation, hullWhiteOf, type RiskNeutralMarket } from './risk-neutral-market.ts';
import { COLUMN, inflationColumn, rowsAndColumns, type ScenarioShape } from './scenario-table.ts';

/** The rate's Brownian motion, the rest of its integral, equity and property. */
export const SHOCKS_PER_YEAR = 4;

export interface Uncertainty {
  /** The years at the start in which nothing deviates: 1 under a primary scenario, which has settled the first. */
  readonly settledYears: number;
  /** Multiplies every volatility. */
  readonly volatilityScale: number;
}

interface Tables {
  readonly shocks: Table;
  /** By year: the volatility scale, or 0 in a settled year. */
  readonly scales: Table;
  /** By year: what keeps the deflator's mean at 1. */
  readonly drifts: Table;
  /** By year and term, from 1. */
  readonly convexities: Table;
  readonly deviations: Table;
}

/** Turns standard normals into each path's deviations from the forward scenario: Hull-White, lognormal equity and property. */
export class RiskNeutralGenerator {
  readonly #kernel: CompiledKernel<Tables>;
  readonly #rates: HullWhite;
  readonly #adjustments = new Map<number, { drifts: number[]; convexities: number[] }>();
  #paths = 0;

  constructor(market: RiskNeutralMarket, shape: ScenarioShape, options: CompileOptions) {
    const { meanReversion, rateVolatility } = hullWhiteOf(market);
    this.#rates = new HullWhite({ meanReversion, sigma: rateVolatility });
    this.#kernel = compile(options, (kernel) => generate(kernel, market, this.#rates, shape));
  }

  /** One path's after another's, by year. */
  setShocks(shocks: Float64Array, paths: number): void {
    this.#kernel.setPaths(this.#kernel.tables.shocks, shocks, paths);
    this.#paths = paths;
  }

  generateInto(consumer: CompiledKernel<unknown>, input: Table, { settledYears, volatilityScale }: Uncertainty): void {
    const kernel = this.#kernel;
    const { scales, drifts, convexities, deviations } = kernel.tables;
    const adjustments = this.#adjustmentsAfter(settledYears);
    kernel.setShared(
      scales,
      adjustments.drifts.map((_, row) => (row < settledYears ? 0 : volatilityScale)),
    );
    kernel.setShared(drifts, adjustments.drifts);
    kernel.setShared(convexities, adjustments.convexities);
    kernel.run(this.#paths);
    consumer.copyPaths(input, kernel, deviations, this.#paths);
  }

  #adjustmentsAfter(settledYears: number): { drifts: number[]; convexities: number[] } {
    const known = this.#adjustments.get(settledYears);
    if (known) return known;
    const [years, terms] = this.#kernel.tables.convexities.shape;
    const elapsed = (year: number): number => Math.max(0, year - settledYears);
    const variance = (year: number): number => this.#rates.integralVariance(elapsed(year));
    const yearEnds = Array.from({ length: years }, (_, row) => row + 1);
    const adjustments = {
      drifts: yearEnds.map((year) => (variance(year) - variance(year - 1)) / 2),
      convexities: yearEnds.flatMap((year) =>
        Array.from({ length: terms }, (_, i) => this.#rates.convexity(elapsed(year), i + 1)),
      ),
    };
    this.#adjustments.set(settledYears, adjustments);
    return adjustments;
  }
}

function generate(kernel: Kernel, market: RiskNeutralMarket, rates: HullWhite, shape: ScenarioShape): Tables {
  const [years, columns] = rowsAndColumns(shape);
  const terms = Math.max(...shape.longestTerms);
  const shocks = kernel.input(years, SHOCKS_PER_YEAR);
  const [scales, drifts, convexities] = [kernel.shared(years), kernel.shared(years), kernel.shared(years, terms)];
  const deviations = kernel.output(years, columns);
  const durations = kernel.constants(Array.from({ length: terms }, (_, i) => rates.duration(i + 1)));
  const [, equityLoadings, propertyLoadings] = correlationRoot(driverCorrelation(market));
  const inflation = inflationColumn(shape);
  const x = kernel.variable();
  const logDeflator = kernel.variable();

  kernel.loop(0, years, (year) => {
    const scale = scales.at(year);
    const varianceScale = scale.mul(scale);
    const [rateShock, residual, equityShock, propertyShock] = [0, 1, 2, 3].map((i) => shocks.at(year, i).mul(scale));

    const step = rates.step(x.get(), 1, rateShock, residual);
    const accrual = step.integral.add(varianceScale.mul(drifts.at(year)));
    x.set(step.x);
    logDeflator.decrease(accrual);
    deviations.set([year, COLUMN.deflator], logDeflator.get().exp());

    const indexReturn = (volatility: number, loadings: readonly number[]): Vec =>
      [rateShock, equityShock, propertyShock]
        .reduce((sum, shock, i) => sum.add(shock.mul(volatility * loadings[i])), accrual)
        .sub(varianceScale.mul((volatility * volatility) / 2))
        .exp();
    deviations.set([year, COLUMN.equityReturn], indexReturn(market.equityVolatility, equityLoadings));
    deviations.set([year, COLUMN.propertyReturn], indexReturn(market.propertyVolatility, propertyLoadings));
    if (inflation !== undefined) deviations.set([year, inflation], kernel.constant(1));

    kernel.loop(0, kernel.lookup(shape.longestTerms, year), (i) => {
      const logPrice = varianceScale.mul(convexities.at(year, i)).sub(step.x.mul(durations.at(i)));
      deviations.set([year, i.plus(COLUMN.zeroCouponAfter + 1)], logPrice.exp());
    });
  });
  return { shocks, scales, drifts, convexities, deviations };
}
