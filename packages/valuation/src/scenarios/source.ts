import type { Checks, FundProjector, Opening } from '@tailgrid/alm';
import type { FundValuation, Span } from '@tailgrid/contracts';
import type { RiskNeutralMarket } from '@tailgrid/market';

/** Where the paths of a valuation come from. */
export interface ScenarioSource {
  readonly paths: number;
  readonly antithetic: boolean;
  /** For the fund's own generator, where that draws the paths. */
  readonly riskNeutral?: RiskNeutralMarket;
  /** Projects the fund over a span of paths, as many at a time as it takes, and yields their measures. */
  project(fund: FundProjector, opening: Opening, paths: Span): Iterable<Float64Array>;
  /** Whether it simulates this asset of the martingale checks. */
  simulates(asset: string): boolean;
  checksOf(valuation: FundValuation): Checks;
  warningsOn(valuation: FundValuation, opening: Opening): string[];
}
