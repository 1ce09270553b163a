import type { ScreeningDiagnostics } from '@tailgrid/contracts';
import { bisect, mean, normalCdf, quantileRankInterval, sum, valueAtRank } from '@tailgrid/numerics';
import { CONFIDENCE, CRITICAL_VALUE } from '../../confidence.ts';
import { primaryScenarios } from '../../nested/scenarios.ts';
import type { MethodContext } from '../method.ts';
import type { Sampled } from '../sampling/method.ts';
import type { Screen } from './screen.ts';

/** The diagnostics list this many primaries for each that was revalued. */
const LISTED_PER_REVALUED = 3;
/** Only the ranks this near to the quantile's can move it; the limit keeps the work light for a large tail. */
const MOST_NEIGHBOURS = 500;

type Findings = Pick<ScreeningDiagnostics, 'settled'> & Partial<ScreeningDiagnostics>;

/** The quantile of the primaries, on the premise that those never valued lie above it. */
export function estimateScreened(screen: Screen, findings: Findings, { request, model }: MethodContext): Sampled {
  const { primaries, rank, revalued } = screen.plan;
  const [ownFunds, errors, secondaries] = [screen.ownFunds(), screen.standardErrors(), screen.secondaries()];
  const zone = screen.worst(LISTED_PER_REVALUED * revalued).map((position) => ({
    primary: screen.order[position],
    position: position + 1,
    ownFunds: ownFunds[position],
    standardError: errors[position],
    secondaries: secondaries[position],
  }));
  const sorted = zone.map((primary) => primary.ownFunds);
  const ranks = quantileRankInterval(1 - request.level, primaries.count, CONFIDENCE);
  const [low, quantile, high] = [ranks.low, rank, ranks.high].map((one) => valueAtRank(sorted, one));

  const skipped = Math.max(0, rank - MOST_NEIGHBOURS);
  const { bias, rankVariance } = innerNoise(
    zone.slice(skipped, Math.min(revalued, rank + MOST_NEIGHBOURS)),
    rank - skipped,
  );
  // Each primary has secondaries of its own, so the ranks' interval already covers the scatter that they cause.
  const total = (high - low) / (2 * CRITICAL_VALUE);
  const inner = Math.min(total, (Math.sqrt(rankVariance) * (high - low)) / (ranks.high - ranks.low));

  const factorsOf = primaryScenarios(model, request.seed, primaries.sobol);
  return {
    estimate: {
      quantile,
      tailMean: mean(sorted.slice(0, rank)),
      low: low + Math.min(0, bias),
      high: high + Math.max(0, bias),
      errors: { outer: Math.sqrt(total * total - inner * inner), inner, bias },
    },
    tail: zone.slice(0, rank).map(({ primary, ownFunds }) => ({ primary, ownFunds, factors: factorsOf(primary) })),
    screening: { primaries: primaries.count, screened: screen.size, rank, zone, sensitivities: [], ...findings },
    warnings: [
      ranks.low < 1 && 'The primaries are too few to bound the quantile at this level: the interval is too narrow.',
      !findings.settled &&
        'The budget ended while the worst primaries were still changing. Some may have been missed, which lowers the SCR, and the interval leaves that out: raise the budget, or use the sequential method.',
    ].filter((warning) => warning !== false),
  };
}

/**
 * How far noise has lowered the value at `rank`: as far as the same noise, added once more, would lower it again (Cook
 * and Stefanski 1994). Also the variance of the number of primaries that it puts below that value.
 */
function innerNoise(
  worst: readonly { ownFunds: number; standardError: number }[],
  rank: number,
): { bias: number; rankVariance: number } {
  const widest = Math.max(...worst.map(({ standardError }) => standardError));
  const [first, last] = [worst[0].ownFunds, worst[worst.length - 1].ownFunds];
  if (widest <= 1e-12 * Math.max(Math.abs(first), Math.abs(last))) return { bias: 0, rankVariance: 0 };

  const chancesBelow = (value: number, noise: number): number[] =>
    worst.map(({ ownFunds, standardError }) => normalCdf((value - ownFunds) / (noise * standardError)));
  const quantileWith = (noise: number): number =>
    bisect((value) => sum(chancesBelow(value, noise)) - (rank - 0.5), first - 10 * widest, last + 10 * widest);
  // The bare rank jumps from one primary to another, so the step is taken from one added noise to two.
  const once = quantileWith(1);
  return {
    bias: once - quantileWith(Math.SQRT2),
    rankVariance: sum(chancesBelow(once, 1).map((chance) => chance * (1 - chance))),
  };
}
