import { type Checks, type FundProjector, type Opening, outlookToday } from '@tailgrid/alm';
import type { EconomyFit, FundValuation, Span } from '@tailgrid/contracts';
import { deviationsOfPaths, type MarketPath, type RiskNeutralMarket } from '@tailgrid/market';

/** Where the paths of a valuation come from. */
export interface ScenarioSource {
  readonly paths: number;
  readonly antithetic: boolean;
  /** For the fund's own generator, where that draws the paths. */
  readonly riskNeutral?: RiskNeutralMarket;
  /** Projects the fund over a span of paths, as many at a time as it takes, and yields their measures. */
  project(fund: FundProjector, opening: Opening, paths: Span, fit?: EconomyFit): Iterable<Float64Array>;
  /** Of those that it has projected, the paths on which a forward rate met its cap. */
  cappedPaths?(): number;
  /** Whether it simulates this asset of the martingale checks. */
  simulates(asset: string): boolean;
  checksOf(valuation: FundValuation): Checks;
  warningsOn(valuation: FundValuation, opening: Opening): string[];
}

/** `project`, for paths that the fund's own generator does not draw. */
export function* projectOver(
  pathAt: (path: number) => MarketPath,
  fund: FundProjector,
  opening: Opening,
  { first, end }: Span,
): Iterable<Float64Array> {
  const outlook = outlookToday(opening);
  for (let start = first; start < end; start += fund.capacity) {
    const held = { first: start, end: Math.min(end, start + fund.capacity) };
    const deviations = deviationsOfPaths(pathAt, held, opening.scenarioShape, outlook.forwards);
    yield fund.projectOver(deviations, held.end - start, outlook);
  }
}
