import type { Vec } from '@tailgrid/kernel';

/** A sale takes the same share of every line, and so of the book value. */
export interface Trade {
  /** The share of the holding that is not sold. */
  readonly kept: Vec;
  readonly bought: Vec;
  readonly realisedGain: Vec;
  readonly bookValue: Vec;
}

export function tradeTo(target: Vec, marketValue: Vec, bookValue: Vec): Trade {
  const kept = marketValue.gt(target).select(target.div(marketValue), 1);
  const bought = target.sub(marketValue).max(0);
  return {
    kept,
    bought,
    realisedGain: marketValue.sub(bookValue).mul(kept.complement()),
    bookValue: bookValue.mul(kept).add(bought),
  };
}
