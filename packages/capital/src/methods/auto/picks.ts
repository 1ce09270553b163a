import type { CorrectionOrder } from '@tailgrid/contracts';

/** A primary that both the proxy and the model have valued. */
export interface ValuedPick {
  readonly weight: number;
  readonly proxy: number;
  readonly ownFunds: number;
  readonly variance: number;
  /** The bandwidth and the pick's noise together. */
  readonly blur: number;
}

/** By screening. */
export function picksOf({ screenings, soundings, bandwidth }: CorrectionOrder): ValuedPick[][] {
  let next = 0;
  return screenings.map(({ picks }) =>
    picks.map(({ proxy, weight }) => {
      const { ownFunds, variance } = soundings[next++];
      return { weight, proxy, ownFunds, variance, blur: Math.sqrt(bandwidth * bandwidth + variance) };
    }),
  );
}

export function total(picks: readonly ValuedPick[], of: (pick: ValuedPick) => number): number {
  return picks.reduce((sofar, pick) => sofar + pick.weight * of(pick), 0);
}
