import type { ExposureDecision, ExposureLimitUse, ExposurePoint } from '@tailgrid/contracts';
import type { ExposureRequest } from '../settings.ts';
import { tidy } from '../time.ts';
import { peakOf } from './profile.ts';

type Limit = ExposureRequest['limits'][number];

/** A group's profile with the new trades and without them, on the same paths. */
export interface GroupExposure {
  readonly id: string;
  readonly after: readonly ExposurePoint[];
  readonly before: readonly ExposurePoint[];
  /** When the last of its new trades ends, if it has any. */
  readonly newUntil?: number;
}

/** Collapsing flows in another order moves an exposure by rounding, which is no rise. */
const ROUNDING = 1e-11;

export function limitStatus(limit: number, before: number, after: number): 'within' | 'active' | 'passive' {
  return after <= limit ? 'within' : after > before * (1 + ROUNDING) ? 'active' : 'passive';
}

export const isInBand = ({ from = 0, until = Infinity }: Pick<Limit, 'from' | 'until'>, time: number): boolean =>
  time >= tidy(from) && time <= tidy(until);

export function useOf(row: Limit, group: GroupExposure | undefined): ExposureLimitUse {
  const { limit, measure = 'pfe', from = 0, until } = row;
  const peak = (points: readonly ExposurePoint[] = []): number =>
    points
      .filter(({ time }) => isInBand(row, time))
      .reduce((most, point) => Math.max(most, measure === 'es' ? (point.tail?.es ?? 0) : point[measure]), 0);
  const [before, after] = [peak(group?.before), peak(group?.after)];
  const status = limitStatus(limit, before, after);
  return { group: row.group, measure, from, until, limit, before, after, headroom: limit - after, status };
}

/** New trades need a limit for as long as they live, and must not raise an exposure that is above one. */
export function decisionOn(group: GroupExposure, limits: readonly ExposureLimitUse[]): ExposureDecision {
  const own = limits.filter((use) => use.group === group.id).sort((a, b) => a.from - b.from);
  const covered = own.reduce(
    (reach, { from, until = Infinity }) => (from <= reach ? Math.max(reach, until) : reach),
    0,
  );
  const has = (status: string): boolean => own.some((use) => use.status === status);
  const decided = (decision: string, reason: string): ExposureDecision => ({
    group: group.id,
    decision,
    reason,
    peakPfeBefore: peakOf(group.before).pfe,
    peakPfeAfter: peakOf(group.after).pfe,
  });
  if (own.length === 0) return decided('refuse', 'the group has no limit');
  if (has('active')) return decided('refuse', 'the new trades raise an exposure that is above its limit');
  if (tidy(covered) < (group.newUntil ?? 0)) return decided('refuse', `the group has no limit after ${covered} years`);
  const unseen = unseenOf(group, own);
  if (unseen) return decided('refuse', unseen);
  return decided('approve', has('passive') ? 'a limit is exceeded, but not by the new trades' : 'within the limits');
}

/** A limit that was not measured has not been shown to hold. */
function unseenOf({ after, newUntil = 0 }: GroupExposure, limits: readonly ExposureLimitUse[]): string | undefined {
  const horizon = after[after.length - 1].time;
  if (horizon < newUntil) return `the times end at ${horizon} years, before the new trades do`;
  const blind = limits.find((use) => use.from < newUntil && !after.some(({ time }) => isInBand(use, time)));
  return blind && `no time falls in the band of the limit from ${blind.from} years`;
}
