import {
  checked,
  type MissedSlots,
  type PreviewScheduleResponse,
  type Schedule,
  type Submission,
  type Timing,
  type UpdateScheduleRequest,
} from '@tailgrid/contracts';
import { z } from 'zod';
import type { Channel } from './channel.ts';
import { capitals, type Priority, wordOf } from './run-status.ts';
import { assertSendable } from './service.ts';

export type MissedSlotsPolicy = 'catch-up' | 'report';

/** The API's `Schedule`, with its enumerations as plain words. */
export interface ScheduleStatus extends Omit<Schedule, 'timing' | 'missedSlots' | 'priority'> {
  readonly timing: Timing;
  readonly missedSlots: MissedSlotsPolicy;
  readonly priority: Priority;
}

export interface ScheduleSettings {
  readonly timing: Timing;
  readonly submission: Submission;
  /** `catch-up` by default. */
  readonly missedSlots?: MissedSlotsPolicy;
  readonly priority?: Priority;
  /** The name of a webhook that the operator has listed, or '' for none. */
  readonly webhook?: string;
}

const POLICIES: Record<MissedSlotsPolicy, MissedSlots> = {
  'catch-up': 'MISSED_SLOTS_CATCH_UP',
  report: 'MISSED_SLOTS_REPORT',
};

const wordsSchema = z.object({
  missedSlots: z.enum(['catch-up', 'report']).optional(),
  priority: z.enum(['low', 'normal', 'high']).optional(),
});

/** A cluster's schedules. */
export class ScheduleClient {
  readonly #channel: Channel;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  async create(name: string, settings: ScheduleSettings): Promise<ScheduleStatus> {
    return scheduleStatusOf(await this.#channel.call('CreateSchedule', requestOf(name, settings)));
  }

  /** Whatever is left out stays as it is. */
  async update(name: string, changes: Partial<ScheduleSettings>): Promise<ScheduleStatus> {
    return scheduleStatusOf(await this.#channel.call('UpdateSchedule', requestOf(name, changes)));
  }

  async get(name: string): Promise<ScheduleStatus> {
    return scheduleStatusOf(await this.#channel.call('GetSchedule', { name }));
  }

  /** By name, each with its last firing alone. */
  async list(): Promise<ScheduleStatus[]> {
    const { schedules } = await this.#channel.call('ListSchedules', {});
    return schedules.map((schedule) => scheduleStatusOf({ schedule }));
  }

  /** Its runs stay. */
  async delete(name: string): Promise<ScheduleStatus> {
    return scheduleStatusOf(await this.#channel.call('DeleteSchedule', { name }));
  }

  /** The slots of a timing, by the coordinator's own calendar. `after` is in RFC 3339. */
  preview(
    timing: Timing,
    { count = 0, after }: { count?: number; after?: string } = {},
  ): Promise<PreviewScheduleResponse> {
    return this.#channel.call('PreviewSchedule', { timing, count, after });
  }
}

function requestOf(name: string, settings: Partial<ScheduleSettings>): UpdateScheduleRequest {
  const { timing, submission, missedSlots, priority, webhook } = settings;
  if (submission) assertSendable(submission);
  // Protobuf would send an unknown word as unspecified.
  checked(wordsSchema, { missedSlots, priority });
  return {
    name,
    timing,
    submission,
    webhook,
    missedSlots: missedSlots ? POLICIES[missedSlots] : 'MISSED_SLOTS_UNSPECIFIED',
    priority: `RUN_PRIORITY_${capitals(priority ?? 'unspecified')}`,
  };
}

function scheduleStatusOf({ schedule }: { schedule?: Schedule }): ScheduleStatus {
  if (!schedule?.timing) throw new Error('the server answered without a schedule');
  const missedSlots = schedule.missedSlots === POLICIES.report ? 'report' : 'catch-up';
  return { ...schedule, timing: schedule.timing, missedSlots, priority: wordOf(schedule.priority) };
}
