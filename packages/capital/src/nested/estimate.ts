import type { CapitalBasis, ErrorSources, Interval, NestedTotal, SecondaryPlan } from '@tailgrid/contracts';
import {
  harrellDavisWeights,
  mean,
  quantileRank,
  quantileRankInterval,
  studentCriticalValue,
  sum,
  valueAtRank,
  weightedSum,
} from '@tailgrid/numerics';
import { CONFIDENCE, CRITICAL_VALUE } from '../confidence.ts';
import { worstOf } from './distribution.ts';
import { balancedHalves, groupSizes, meanOver } from './groups.ts';

export interface CapitalEstimate {
  readonly scr: number;
  readonly interval: Interval;
  readonly quantile: number;
  readonly expectedShortfall: number;
  readonly errors: ErrorSources;
  /** False when the primaries are too few to bound the quantile on both sides, and the interval is too narrow. */
  readonly bounded: boolean;
}

/** How many of the worst primaries must keep their groups: those that inner noise could bring near the quantile. */
export function primariesToKeep(level: number, primaries: number): number {
  const rank = quantileRank(1 - level, primaries);
  return Math.min(primaries, Math.max(1000, Math.min(20 * rank, rank + 100_000)));
}

/** The SCR of the primaries valued so far, with an interval that covers outer error, inner error and inner bias. */
export function estimateCapital(total: NestedTotal): CapitalEstimate {
  const { level, discountFactor, ownFunds0, jackknife } = total.basis as CapitalBasis;
  const count = total.ownFunds.length;
  const sorted = worstOf(total).map(({ primary }) => total.ownFunds[primary]);
  const atRank = (rank: number): number => valueAtRank(sorted, rank);
  const capitalAt = (ownFunds1: number): number => ownFunds0 - discountFactor * ownFunds1;
  const rank = quantileRank(1 - level, count);
  const ranks = quantileRankInterval(1 - level, count, CONFIDENCE);
  const noise = innerNoise(total);

  const quantile = atRank(rank) + (jackknife ? noise.quantileBias : 0);
  const tailMean = mean(sorted.slice(0, rank)) + (jackknife ? noise.tailMeanBias : 0);
  const scr = capitalAt(quantile);

  // Secondaries that are each primary's own scatter the primaries, so the ranks already cover that part of the noise.
  const scatter = (total.secondaries as SecondaryPlan).shared ? 0 : noise.quantileVariance;
  const innerMargin = noise.criticalValue * Math.sqrt(Math.max(0, noise.scrVariance - scatter));
  const outerBelow = discountFactor * Math.max(0, atRank(ranks.high) - atRank(rank));
  const outerAbove = discountFactor * Math.max(0, atRank(rank) - atRank(ranks.low));
  const outer = (outerBelow + outerAbove) / (2 * CRITICAL_VALUE);
  const centre = capitalAt(atRank(rank) + noise.quantileBias);
  const withInner = (margin: number): number => Math.sqrt(margin * margin + innerMargin * innerMargin);

  return {
    scr,
    interval: {
      low: Math.min(scr, centre - withInner(outerBelow)),
      high: Math.max(scr, centre + withInner(outerAbove)),
      confidence: CONFIDENCE,
    },
    quantile,
    expectedShortfall: capitalAt(tailMean),
    errors: {
      outer: Math.sqrt(Math.max(0, outer * outer - scatter)),
      inner: Math.sqrt(noise.scrVariance),
      bias: discountFactor * noise.quantileBias,
    },
    bounded: ranks.low >= 1 && ranks.high <= count,
  };
}

interface InnerNoise {
  /** Of the SCR, and of the discounted quantile alone. */
  readonly scrVariance: number;
  readonly quantileVariance: number;
  /** How far noise lowers these. */
  readonly quantileBias: number;
  readonly tailMeanBias: number;
  readonly criticalValue: number;
}

/**
 * Repeats the calculation on balanced halves of the secondaries. Two halves differ by twice the noise of the whole,
 * common shifts of all primaries included, which no spread across primaries would show. The bias goes as one over the
 * number of secondaries, so a half has twice the whole's: the jackknife of Gordy and Juneja (2010).
 * The quantile here is Harrell and Davis's, since a single rank would jump from one primary to another.
 */
function innerNoise(total: NestedTotal): InnerNoise {
  const { level, discountFactor, ownFunds0ByGroup } = total.basis as CapitalBasis;
  const sizes = groupSizes(total.secondaries as SecondaryPlan);
  if (sizes.length === 1)
    return { scrVariance: 0, quantileVariance: 0, quantileBias: 0, tailMeanBias: 0, criticalValue: 0 };
  const worst = worstOf(total);
  const rank = quantileRank(1 - level, total.ownFunds.length);
  const weights = harrellDavisWeights(1 - level, total.ownFunds.length);

  const figuresOn = (someSizes: readonly number[]): Record<'scr' | 'quantile' | 'tailMean', number> => {
    const meanOf = meanOver(someSizes);
    const sorted = new Float64Array(worst.map(({ groupMeans }) => meanOf(groupMeans))).sort();
    const quantile = weightedSum(weights, sorted);
    const ownFunds0 = ownFunds0ByGroup.length > 0 ? meanOf(ownFunds0ByGroup) : 0;
    return { scr: ownFunds0 - discountFactor * quantile, quantile, tailMean: mean(sorted.subarray(0, rank)) };
  };
  const whole = figuresOn(sizes);
  // Groups may differ in size by one draw, so the halves are weighted.
  const halves = balancedHalves(sizes).map(([a, b]) => ({
    a: figuresOn(a),
    b: figuresOn(b),
    weight: sum(a) / sum(sizes),
  }));
  type Figure = keyof typeof whole;
  const varianceOf = (name: Figure): number =>
    mean(halves.map(({ a, b, weight }) => weight * (1 - weight) * (a[name] - b[name]) * (a[name] - b[name])));
  const biasOf = (name: Figure): number =>
    mean(halves.map(({ a, b, weight }) => whole[name] - weight * a[name] - (1 - weight) * b[name]));
  return {
    scrVariance: varianceOf('scr'),
    quantileVariance: discountFactor * discountFactor * varianceOf('quantile'),
    quantileBias: biasOf('quantile'),
    tailMeanBias: biasOf('tailMean'),
    criticalValue: studentCriticalValue(CONFIDENCE, halves.length),
  };
}
