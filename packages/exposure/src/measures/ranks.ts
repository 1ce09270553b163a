import { betaCdf, log } from '@tailgrid/numerics';

/** Ranks count from 1, in rising order. One that the sample is too small to have is absent. */
export interface IntervalRanks {
  readonly lower?: number;
  readonly upper?: number;
  /** Of the one-sided upper bound. */
  readonly upperBound?: number;
}

export interface IntervalQuestion {
  readonly paths: number;
  readonly level: number;
  readonly confidence: number;
  /** tight or equalTailed. */
  readonly interval: string;
}

/** The chance that the value of this rank is above the true quantile: that fewer values than that are below it. */
export function chanceAbove({ paths, level }: Pick<IntervalQuestion, 'paths' | 'level'>, rank: number): number {
  return rank < 1 ? 0 : rank > paths ? 1 : 1 - betaCdf(level, rank, paths - rank + 1);
}

/** Whole ranks that enclose the true quantile with at least the confidence, whatever the distribution. */
export function intervalRanks(question: IntervalQuestion): IntervalRanks {
  const { paths, confidence, interval } = question;
  const firstWith = (isReached: (chance: number) => boolean): number => {
    let [low, high] = [1, paths + 1];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (isReached(chanceAbove(question, middle))) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const upper = firstWith((chance) => chance >= (1 + confidence) / 2);
  const allowedBelow = chanceAbove(question, upper) - confidence;
  const lower =
    interval === 'tight' && upper <= paths
      ? firstWith((chance) => chance > allowedBelow) - 1
      : firstWith((chance) => chance >= (1 - confidence) / 2) - 1;
  const ifAny = (rank: number): number | undefined => (rank >= 1 && rank <= paths ? rank : undefined);
  return { lower: ifAny(lower), upper: ifAny(upper), upperBound: ifAny(firstWith((chance) => chance >= confidence)) };
}

/** The fewest paths whose largest value bounds the quantile with this confidence. */
export const pathsForBound = (level: number, confidence: number): number => Math.ceil(log(1 - confidence) / log(level));
