import type { NestedBatch, SecondaryPlan, Span } from '@tailgrid/contracts';
import type { CapitalModel } from '../models/model.ts';
import { groupEdges } from './groups.ts';

const MICROSECONDS_PER_BATCH = 1e6;
/** Even a small round is cut this finely, so that it uses every core and shows progress. */
const FEWEST_BATCHES = 16;
/** Generating shared secondaries costs about as much as projecting three primaries over them. */
const PRIMARIES_PER_GENERATION = 256;
const MOST_PRIMARIES = 2048;
/** A kernel runs whole blocks of paths, so a thinner slice of the secondaries would leave much of it idle. */
const FEWEST_SECONDARIES = 32;

export interface Batching {
  readonly batches: number;
  spansAt(index: number): Required<Pick<NestedBatch, 'primaries' | 'groups'>>;
  projectionsAt(index: number): number;
}

/** Of one projection, where each secondary is generated once for so many of them. */
export function microsecondsEach(model: CapitalModel, sharedBy = 1): number {
  return model.microsecondsPerProjection + (model.microsecondsPerSecondary ?? 0) / sharedBy;
}

export function projectionsPerBatch(model: CapitalModel, projectionsInRound: number, sharedBy = 1): number {
  const aboutASecond = MICROSECONDS_PER_BATCH / microsecondsEach(model, sharedBy);
  return Math.min(aboutASecond, Math.max(projectionsInRound / FEWEST_BATCHES, aboutASecond / 1000));
}

/** Cuts primaries by groups of secondaries into rectangles. A block of primaries has all its groups before the next begins. */
export function batchingOf(model: CapitalModel, primaries: number, secondaries: SecondaryPlan): Batching {
  const edges = groupEdges(secondaries);
  const groups = edges.length - 1;
  const perGroup = secondaries.count / groups;
  const sharedBy = secondaries.shared ? Math.min(primaries, PRIMARIES_PER_GENERATION) : 1;
  const projections = projectionsPerBatch(model, primaries * secondaries.count, sharedBy);

  let groupsEach = groups;
  const isTooMany = (count: number): boolean =>
    count >= 2 * FEWEST_SECONDARIES && count * Math.min(primaries, PRIMARIES_PER_GENERATION) > 1.5 * projections;
  while (groupsEach > 1 && isTooMany(groupsEach * perGroup)) groupsEach /= 2;
  const primariesEach = Math.min(MOST_PRIMARIES, Math.ceil(projections / (groupsEach * perGroup)));
  const blocks = Math.ceil(primaries / primariesEach);
  const slices = groups / groupsEach;

  const spansAt = (index: number): { primaries: Span; groups: Span } => {
    const [block, slice] = [Math.floor(index / slices), index % slices];
    return {
      primaries: {
        first: Math.floor((block * primaries) / blocks),
        end: Math.floor(((block + 1) * primaries) / blocks),
      },
      groups: { first: slice * groupsEach, end: (slice + 1) * groupsEach },
    };
  };
  return {
    batches: blocks * slices,
    spansAt,
    projectionsAt(index) {
      const spans = spansAt(index);
      return (spans.primaries.end - spans.primaries.first) * (edges[spans.groups.end] - edges[spans.groups.first]);
    },
  };
}
