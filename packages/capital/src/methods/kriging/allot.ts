import { sum } from '@tailgrid/numerics';

/**
 * The further draws for each point that minimise the sum of stake² over count: counts in proportion to the stakes,
 * but for the points that already have more than their share.
 */
export function allot(stakes: readonly number[], counts: readonly number[], draws: number): number[] {
  for (let open = [...stakes.keys()].filter((i) => stakes[i] > 0); ; ) {
    const perStake = (draws + sum(open.map((i) => counts[i]))) / sum(open.map((i) => stakes[i]));
    const short = open.filter((i) => stakes[i] * perStake > counts[i]);
    if (short.length === open.length) {
      return stakes.map((stake, i) => (open.includes(i) ? Math.floor(stake * perStake - counts[i]) : 0));
    }
    open = short;
  }
}
