import { status } from '@grpc/grpc-js';
import {
  checked,
  type Schedule,
  type ScheduleInputs,
  type Submission,
  type Timing,
  type UpdateScheduleRequest,
} from '@tailgrid/contracts';
import { runInputOf } from '@tailgrid/engine';
import type { ScheduleRecord, ScheduleState } from '@tailgrid/queue';
import { z } from 'zod';
import type { Caller } from '../access.ts';
import { priorityOr, submissionSchema, workOf } from '../admission.ts';
import type { Api, ApiParts } from '../api.ts';
import { CallError } from '../call-error.ts';
import { assertListed } from '../webhooks/list.ts';
import { movedSlot, slotAfter, slotsAfter, timingSchema, warningsAbout } from './calendar.ts';
import { staleInputWarnings, timeText } from './slots.ts';

export type ScheduleApi = Pick<Api, Extract<keyof Api, `${string}Schedule${string}`>>;

const USUAL_PREVIEW = 5;

const nameSchema = z.object({
  name: z.string().regex(/^[a-z\d][\w.-]{0,63}$/i, 'must be a letter or a digit, and up to 63 more of those or of _.-'),
});
const createSchema = nameSchema.extend({
  timing: timingSchema,
  submission: submissionSchema,
  missedSlots: z.string(),
  priority: z.string(),
});
const updateSchema = createSchema.partial({ timing: true, submission: true });
const previewSchema = z.object({
  timing: timingSchema,
  count: z.int().max(100),
  after: z.iso
    .datetime({ offset: true, error: 'must be a time such as 2027-01-01T00:00:00Z' })
    .regex(/^2/, 'must be in the years 2000 to 2999')
    .optional(),
});

const nameOf = (request: { name: string }): string => checked(nameSchema, request).name;

/** Not simply the first after now: a coordinator whose clock is behind would repeat a slot that another has fired. */
function firstSlotOf(timing: Timing, { timing: earlier, nextSlot, firings }: ScheduleState): string {
  const moved = earlier && movedSlot(Date.parse(nextSlot), earlier, timing);
  const lastMs = firings.length > 0 ? Date.parse(firings[0].lastSlot) : 0;
  return timeText(moved ?? slotAfter(timing, Math.max(Date.now(), lastMs)));
}

export function scheduleApi({ member, scheduler, studies, webhooks }: ApiParts): ScheduleApi {
  const { store } = scheduler;

  const scheduleOf = (state: ScheduleState): Schedule => {
    const { timing, nextSlot, webhook } = state;
    const warnings = [...warningsAbout(timing as Timing, [Date.parse(nextSlot)]), ...staleInputWarnings(state)];
    if (webhook && !webhooks.some(({ name }) => name === webhook)) {
      warnings.push(`the webhook ${webhook} is no longer listed, so this coordinator will not tell it`);
    }
    return { ...state, warnings };
  };

  const inputsOf = (submission: Submission, caller: Caller): ScheduleInputs => {
    workOf(submission, studies);
    const { study, hash } = runInputOf(submission);
    return { study, hash, setAt: timeText(Date.now()), setBy: caller.name };
  };

  const changed = (state: ScheduleState, change: UpdateScheduleRequest, caller: Caller): ScheduleState => ({
    ...state,
    ...(change.timing && { timing: change.timing, nextSlot: firstSlotOf(change.timing, state) }),
    ...(change.submission && { inputs: inputsOf(change.submission, caller) }),
    ...(change.missedSlots !== 'MISSED_SLOTS_UNSPECIFIED' && { missedSlots: change.missedSlots }),
    ...(change.webhook !== undefined && { webhook: change.webhook || undefined }),
    priority: priorityOr(state.priority, change.priority),
  });

  const owned = async (name: string, caller: Caller): Promise<ScheduleRecord> => {
    const record = await store.get(name);
    const { owner } = record.state;
    if (caller.role === 'admin' || caller.name === owner) return record;
    throw new CallError(status.PERMISSION_DENIED, `only ${owner} or an admin may change this schedule`);
  };

  const done = (action: string, state: ScheduleState, caller: Caller): { schedule: Schedule } => {
    const facts = { schedule: state.name, caller: caller.name, inputHash: state.inputs?.hash };
    member.log.info(facts, `${action} a schedule`);
    return { schedule: scheduleOf(state) };
  };

  return {
    async CreateSchedule(request, { caller }) {
      checked(createSchema, request);
      assertListed(webhooks, request.webhook || undefined);
      const blank: ScheduleState = {
        name: request.name,
        missedSlots: 'MISSED_SLOTS_CATCH_UP',
        priority: 'RUN_PRIORITY_NORMAL',
        owner: caller.name,
        createdAt: timeText(Date.now()),
        nextSlot: '',
        firings: [],
        slotsWithoutRun: 0,
      };
      const state = changed(blank, request, caller);
      if (!(await store.save(undefined, state, request.submission))) {
        throw new CallError(status.ALREADY_EXISTS, `there is a schedule ${state.name} already`);
      }
      await scheduler.setAlarm(state);
      return done('created', state, caller);
    },

    async UpdateSchedule(request, { caller }) {
      checked(updateSchema, request);
      assertListed(webhooks, request.webhook || undefined);
      for (;;) {
        const record = await owned(request.name, caller);
        const state = changed(record.state, request, caller);
        // A new timing would drop the slots that are due under the old one.
        if (request.timing && Date.parse(record.state.nextSlot) <= Date.now()) await scheduler.settle(state.name);
        else if (await store.save(record.revision, state, request.submission)) {
          if (request.timing) await scheduler.setAlarm(state);
          return done('updated', state, caller);
        }
      }
    },

    async DeleteSchedule(request, { caller }) {
      for (;;) {
        const record = await owned(nameOf(request), caller);
        if (!(await store.remove(record))) continue;
        await scheduler.clearAlarm(request.name);
        return done('deleted', record.state, caller);
      }
    },

    GetSchedule: async (request) => ({ schedule: scheduleOf((await store.get(nameOf(request))).state) }),

    async ListSchedules() {
      const schedules = (await store.list()).map(scheduleOf);
      return { schedules: schedules.map((schedule) => ({ ...schedule, firings: schedule.firings.slice(0, 1) })) };
    },

    async PreviewSchedule(request) {
      const { timing, count, after } = checked(previewSchema, request);
      const slots = slotsAfter(timing, after ? Date.parse(after) : Date.now(), count || USUAL_PREVIEW);
      return { slots: slots.map(timeText), warnings: warningsAbout(timing, slots) };
    },
  };
}
