import type { Firing, Timing } from '@tailgrid/contracts';
import type { ScheduleState } from '@tailgrid/queue';
import { slotAfter } from './calendar.ts';

const GRACE_MINUTES = 5;
const MOST_CAUGHT_UP = 20;
/** Bounds the time for which a long outage holds up the coordinator's thread. */
const MOST_SLOTS_AT_ONCE = 100;
const FIRINGS_KEPT = 50;

export type Outcome = Pick<Firing, 'runId' | 'failure'>;

/** The next thing to do about a schedule: start the run of one slot, or record that some slots get none. */
export interface Move {
  readonly slots: readonly number[];
  readonly failure?: string;
}

export const timeText = (ms: number): string => new Date(ms).toISOString();

export function nextMove({ timing, nextSlot, missedSlots }: ScheduleState, nowMs: number): Move | undefined {
  const due: number[] = [];
  for (let slot = Date.parse(nextSlot); slot <= nowMs && due.length < MOST_SLOTS_AT_ONCE; ) {
    due.push(slot);
    slot = slotAfter(timing as Timing, slot);
  }
  const missed: Move =
    missedSlots === 'MISSED_SLOTS_REPORT'
      ? {
          slots: due.filter((slot) => nowMs - slot > GRACE_MINUTES * 60_000),
          failure: `missed: no run could be started within ${GRACE_MINUTES} minutes`,
        }
      : { slots: due.slice(0, -MOST_CAUGHT_UP), failure: `missed: only the last ${MOST_CAUGHT_UP} are caught up` };
  if (missed.slots.length > 0) return missed;
  return due.length > 0 ? { slots: [due[0]] } : undefined;
}

/** The schedule once its next slots have had an outcome. */
export function settled(
  state: ScheduleState,
  slots: readonly number[],
  outcome: Outcome,
  nowMs: number,
): ScheduleState {
  const last = slots[slots.length - 1];
  const [latest, ...earlier] = state.firings;
  const joined = outcome.failure !== undefined && outcome.failure === latest?.failure ? latest : undefined;
  const firing: Firing = {
    ...outcome,
    firstSlot: joined?.firstSlot ?? timeText(slots[0]),
    lastSlot: timeText(last),
    slots: (joined?.slots ?? 0) + slots.length,
    recordedAt: timeText(nowMs),
    inputHash: state.inputs?.hash ?? '',
  };
  return {
    ...state,
    nextSlot: timeText(slotAfter(state.timing as Timing, last)),
    firings: [firing, ...(joined ? earlier : state.firings)].slice(0, FIRINGS_KEPT),
    slotsWithoutRun: state.slotsWithoutRun + (outcome.runId ? 0 : slots.length),
  };
}

/** The same inputs give the same figures, so a quarter whose inputs nobody replaced must not pass for a new one. */
export function staleInputWarnings({ name, inputs, firings }: ScheduleState): string[] {
  const lastRun = firings.find(({ runId }) => runId !== undefined);
  if (!lastRun || lastRun.inputHash !== inputs?.hash) return [];
  return [`the inputs of the schedule ${name} have not changed since its run for ${lastRun.lastSlot}`];
}
