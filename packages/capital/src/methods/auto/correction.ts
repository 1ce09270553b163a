import { type CorrectedQuantile, type CorrectionOrder, codecOf } from '@tailgrid/contracts';
import { type Step, step } from '@tailgrid/engine';
import { bisect, inQuadrature, mean, momentsOf, standardError, studentCriticalValue, sum } from '@tailgrid/numerics';
import { CONFIDENCE } from '../../confidence.ts';
import type { CapitalRequest } from '../../request.ts';
import { picksOf, total, type ValuedPick } from './picks.ts';
import { unresolvedError } from './roughness.ts';
import { REACH, type Smoothed, smoothRamp, smoothSlope, smoothStep, unblurred } from './smoothing.ts';

/** Of the tail's probability: a root is sought no more closely than this. */
const TOLERANCE = 1e-5;
/** Of the bias that extrapolation removes: this much is allowed for what it leaves. */
const BIAS_LEFT = 0.5;

export const correctionStep: Step<CapitalRequest, CorrectionOrder, CorrectedQuantile> = step({
  name: 'correction',
  input: codecOf('CorrectionOrder'),
  output: codecOf('CorrectedQuantile'),
  compute: (order, { request }) => correctedQuantile(order, 1 - request.level),
});

/**
 * The model's quantile. The chance of the tail is the proxy's, known from very many primaries, plus the weight of the
 * picks that the model puts in the tail, less the weight of those that the proxy does. That holds for any proxy, and a
 * good one makes the two cancel. "In the tail" is a smooth step, and the proxy's is blurred further by each pick's own
 * noise, so that noise widens both tails alike.
 */
function correctedQuantile(order: CorrectionOrder, chance: number): CorrectedQuantile {
  const { screenings, proxyQuantile, bandwidth } = order;
  const groups = picksOf(order);
  const picks = groups.flat();

  /** By screening: the model's mean of a smoothed function below a threshold, less the proxy's below its quantile. */
  const excessOf = (smoothed: Smoothed): ((threshold: number) => number[]) => {
    const ofProxy = groups.map((group) =>
      total(group, ({ proxy, blur }) => smoothed(proxyQuantile - proxy, blur, blur)),
    );
    return (threshold) =>
      groups.map(
        (group, i) =>
          total(group, ({ ownFunds, blur }) => smoothed(threshold - ownFunds, bandwidth, blur)) - ofProxy[i],
      );
  };
  const chancesBy = (smoothed: Smoothed): ((threshold: number) => number[]) => {
    const excessAt = excessOf(smoothed);
    return (threshold) => excessAt(threshold).map((excess, i) => screenings[i].tailChance + excess);
  };
  const chancesAt = chancesBy(unblurred(smoothStep));
  const search = { picks, start: proxyQuantile, step: bandwidth, tolerance: TOLERANCE * chance };
  const quantile = thresholdFor(chancesAt, chance, search);
  const bias = quantile - thresholdFor(chancesBy(smoothStep), chance, { ...search, start: quantile });

  // The screenings are independent, so their spread holds every error at once. Woodruff (1952) makes it an interval.
  const chanceError = standardError(momentsOf(chancesAt(quantile)), 0) as number;
  const criticalValue = studentCriticalValue(CONFIDENCE, screenings.length - 1);
  const [below, above] = [-1, 1].map((side) => {
    const bound = thresholdFor(chancesAt, chance + side * criticalValue * chanceError, { ...search, start: quantile });
    return Math.abs(bound - quantile);
  });

  const slope = unblurred(smoothSlope);
  const noise = total(picks, ({ weight, ownFunds, variance, blur }) => {
    const density = slope(quantile - ownFunds, bandwidth, blur) / screenings.length;
    return weight * density * density * variance;
  });
  const innerShare = noise > 0 ? Math.min(1, Math.sqrt(noise) / chanceError) : 0;
  const error = (below + above) / (2 * criticalValue);
  const depth = mean(screenings.map(({ tailDepth }) => tailDepth)) + mean(excessOf(unblurred(smoothRamp))(quantile));
  const unresolved = unresolvedError(groups, { quantile, proxyQuantile, bandwidth, chance });
  const biasLeft = inQuadrature(BIAS_LEFT * bias, unresolved);
  return {
    quantile,
    low: quantile - inQuadrature(below, biasLeft),
    high: quantile + inQuadrature(above, biasLeft),
    tailMean: quantile - Math.max(0, depth) / chance,
    outer: error * Math.sqrt(1 - innerShare * innerShare),
    inner: error * innerShare,
    bias,
    unresolved,
    misfit: misfitOf(picks),
  };
}

interface Search {
  readonly picks: readonly ValuedPick[];
  readonly start: number;
  readonly step: number;
  readonly tolerance: number;
}

/** Where the mean chance is as wanted: the first such place on the way from `start`, or else the end of the picks. */
function thresholdFor(chancesAt: (threshold: number) => number[], wanted: number, search: Search): number {
  const gapAt = (threshold: number): number => {
    const gap = mean(chancesAt(threshold)) - wanted;
    return Math.abs(gap) < search.tolerance ? 0 : gap;
  };
  const direction = -Math.sign(gapAt(search.start));
  const furthest = search.picks.reduce(
    (most, { ownFunds, blur }) => Math.max(most, direction * (ownFunds - search.start) + REACH * blur),
    0,
  );
  const at = (distance: number): number => search.start + direction * Math.min(distance, furthest);
  for (let near = 0, far = search.step; direction !== 0 && near < furthest; near = far, far *= 2) {
    if (direction * gapAt(at(far)) >= 0) return bisect(gapAt, at(near), at(far));
  }
  return at(furthest);
}

/** Over the half of the picks that stand for least probability, which are those nearest the quantile. */
function misfitOf(picks: readonly ValuedPick[]): number {
  const near = picks.toSorted((a, b) => a.weight - b.weight).slice(0, picks.length / 2);
  const { squares } = momentsOf(near.map(({ ownFunds, proxy }) => ownFunds - proxy));
  return Math.sqrt(Math.max(0, (squares[0] - sum(near.map(({ variance }) => variance))) / near.length));
}
