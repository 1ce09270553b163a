import type { LocalInformation } from '@tailgrid/contracts';
import { expm1 } from '@tailgrid/numerics';
import { range } from '../columns.ts';
import type { SensitivityRequest } from '../request.ts';

const DECILES = range(9).map((i) => (i + 1) / 10);

/** The size of the correlation of a normal pair that has this mutual information, in nats (Linfoot 1957). */
export function rhoOf(information: number): number {
  return Math.sqrt(-expm1(-2 * Math.max(information, 0))) || 0;
}

/** Of the local index's bands, as quantiles of the input. */
export function edgesOf({ bands }: SensitivityRequest): number[] {
  return [0, ...(bands.length > 0 ? bands : DECILES), 1];
}

/**
 * Mutual information by band of the input. `terms` has its density over equal slices of the input's quantiles, and
 * a slice that a cut runs through is shared.
 */
export function localInformation(
  terms: ArrayLike<number>,
  request: SensitivityRequest,
  of: Pick<LocalInformation, 'output' | 'input' | 'method'>,
): LocalInformation[] {
  const cuts = edgesOf(request);
  return cuts.slice(1).map((to, band) => {
    const from = cuts[band];
    const [first, end] = [from * terms.length, to * terms.length];
    let total = 0;
    for (let slice = Math.floor(first); slice < end; slice++)
      total += terms[slice] * (Math.min(end, slice + 1) - Math.max(first, slice));
    return { ...of, from, to, value: total / terms.length };
  });
}
