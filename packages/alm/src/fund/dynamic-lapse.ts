import type { Vec } from '@tailgrid/kernel';
import type { SavingsModel } from '../savings-model.ts';

/**
 * What is added to the structural lapse rate, given the rate served less the rate expected: `max` below alpha,
 * falling to 0 at beta, 0 up to gamma, and falling to `min` at delta.
 */
export function dynamicLapse(gap: Vec, { alpha, beta, gamma, delta, max, min }: SavingsModel['dynamicLapses']): Vec {
  const disappointed = gap
    .sub(beta)
    .mul(max / (alpha - beta))
    .clamp(0, max);
  const pleased = gap
    .sub(gamma)
    .mul(min / (delta - gamma))
    .clamp(min, 0);
  return disappointed.add(pleased);
}
