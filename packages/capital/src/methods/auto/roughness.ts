import { mean, momentsOf, standardError } from '@tailgrid/numerics';
import { total, type ValuedPick } from './picks.ts';
import { remainder, smoothStep } from './smoothing.ts';

/** In blurs from the quantile. The remainder changes sign at a spike, so one place could miss it. */
const PLACES = [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2];
/** Of the remainder: so many standard errors are put down to chance. */
const NOISE = 3;
/**
 * A spike leaves a remainder of 4% of its mass, nearly all of which may be put down to chance, and moves the quantile
 * by up to about half a blur.
 */
const SPIKE = { massOverRemainder: 200, mostBlurs: 0.6 };

interface Located {
  readonly quantile: number;
  readonly proxyQuantile: number;
  readonly bandwidth: number;
  readonly chance: number;
}

/**
 * How far the quantile may be off for detail finer than the blur, such as the spike that a floor puts in the
 * distribution. Extrapolation cannot remove that error, but its next term shows that the detail is there.
 */
export function unresolvedError(screenings: readonly ValuedPick[][], located: Located): number {
  const { quantile, proxyQuantile, bandwidth, chance } = located;
  const usualBlur = mean(screenings.flat().map(({ blur }) => blur));
  const left = remainder(smoothStep);
  const remainderAt = (offset: number): number => {
    const ofPick = ({ ownFunds, proxy, blur }: ValuedPick): number =>
      left(quantile + offset - ownFunds, bandwidth, blur) - left(proxyQuantile + offset - proxy, blur, blur);
    const moments = momentsOf(screenings.map((picks) => total(picks, ofPick)));
    return Math.abs(moments.means[0]) - NOISE * (standardError(moments, 0) as number);
  };
  const spike = SPIKE.massOverRemainder * Math.max(0, ...PLACES.map((place) => remainderAt(place * usualBlur)));
  return usualBlur * Math.min(SPIKE.mostBlurs, spike / chance);
}
