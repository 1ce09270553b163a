import type { GroupedValue, NestedSums, NestedTotal, SecondaryPlan } from '@tailgrid/contracts';
import { ComputationFailed } from '@tailgrid/engine';
import { groupSizes, meanOver } from './groups.ts';

/** Adds a batch's sums. Every primary's mean is kept, but only the worst keep their groups. */
export function foldSums(total: NestedTotal, partial: NestedSums): NestedTotal {
  const { groups, primaries, sums } = partial as Required<NestedSums>;
  const sizes = groupSizes(total.secondaries as SecondaryPlan);
  const width = groups.end - groups.first;
  if (groups.first === 0) {
    total.pending = Array.from({ length: primaries.end - primaries.first }, (_, row) => ({
      primary: primaries.first + row,
      groupMeans: [],
    }));
  }
  for (const [row, { groupMeans }] of total.pending.entries()) {
    for (let i = 0; i < width; i++) groupMeans.push(sums[row * width + i] / sizes[groups.first + i]);
  }
  if (groups.end < sizes.length) return total;

  const meanOf = meanOver(sizes);
  for (const finished of total.pending.splice(0)) {
    const ownFunds = meanOf(finished.groupMeans);
    if (!Number.isFinite(ownFunds))
      throw new ComputationFailed(`primary ${finished.primary}: its projections sum to ${ownFunds}`);
    total.ownFunds.push(ownFunds);
    total.worst.push(finished);
  }
  if (total.worst.length > 2 * total.keep) total.worst = worstOf(total);
  return total;
}

/** The `keep` worst primaries so far, worst first. Ties go by index, so the list does not depend on when it was trimmed. */
export function worstOf({ worst, ownFunds, keep }: NestedTotal): GroupedValue[] {
  return worst.toSorted((a, b) => ownFunds[a.primary] - ownFunds[b.primary] || a.primary - b.primary).slice(0, keep);
}
