import { mean, weightedSum } from '@tailgrid/numerics';
import type { Volatilities } from './autoencoder.ts';

export const OWN_AXES = [1, 0, 0, 1];

/**
 * A network's latents have no direction of their own. Axis 1 is turned to where they covary most with the mean
 * volatility, and axis 2, at right angles, rises as the first half of the expiries gains on the second. The prior is round,
 * so it stays as it was.
 */
export function orientedAxes(latents: readonly (readonly number[])[], surfaces: readonly Volatilities[]): number[] {
  const covariances = (measure: (surface: Volatilities) => number): number[] => {
    const values = surfaces.map(measure);
    const centre = mean(values);
    return [0, 1].map((axis) =>
      weightedSum(
        values.map((value) => value - centre),
        latents.map((latent) => latent[axis]),
      ),
    );
  };
  const level = covariances(mean);
  const length = Math.sqrt(weightedSum(level, level));
  if (length === 0) return OWN_AXES;
  const [x, y] = level.map((part) => Math.min(Math.max(part / length, -1), 1));
  const tilt = covariances((surface) => mean(surface.slice(0, surface.length >> 1)) - mean(surface));
  return weightedSum([-y, x], tilt) < 0 ? [x, y, y, -x] : [x, y, -y, x];
}
