import { InvalidInput, type Timing } from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import {
  type Membership,
  Refused,
  runLog,
  ScheduleAlarms,
  type ScheduleRecord,
  type ScheduleState,
  type ScheduleStore,
} from '@tailgrid/queue';
import { workOf } from '../admission.ts';
import { alarmOf } from './calendar.ts';
import { type Move, nextMove, settled, staleInputWarnings } from './slots.ts';

/** Starts the runs of schedules. Every coordinator has one, and any number may look at a schedule at once. */
export class Scheduler {
  readonly store: ScheduleStore;
  readonly #member: Membership;
  readonly #studies: readonly Study[];
  readonly #alarms: ScheduleAlarms;
  #sweeping?: NodeJS.Timeout;

  constructor(member: Membership, store: ScheduleStore, studies: readonly Study[]) {
    this.store = store;
    this.#member = member;
    this.#studies = studies;
    this.#alarms = new ScheduleAlarms(member, (name) => this.#attempt(name, () => this.settle(name)));
    this.#sweepIn(0);
  }

  /** Deals with every slot that is due. Throws if the cluster is full, and leaves the slot due. */
  async settle(name: string): Promise<void> {
    for (;;) {
      const record = await this.store.get(name);
      const move = nextMove(record.state, Date.now());
      if (!move) return;
      await (move.failure === undefined ? this.#fire(record, move) : this.#skip(record, move));
    }
  }

  /** A failure is only logged: the sweep finds a schedule whose alarm is wrong, and sets it again. */
  setAlarm({ name, timing }: ScheduleState): Promise<void> {
    return this.#attempt(name, () => this.#alarms.set(name, alarmOf(timing as Timing)));
  }

  clearAlarm(name: string): Promise<void> {
    return this.#alarms.clear(name).catch((error) => this.#member.log.debug({ error }, 'left an alarm behind'));
  }

  stop(): Promise<void> {
    clearTimeout(this.#sweeping);
    this.#sweeping = undefined;
    return this.#alarms.stop();
  }

  async #fire(record: ScheduleRecord, { slots }: Move): Promise<void> {
    const { state, revision } = record;
    const { name: schedule, nextSlot: slot, owner: submitter, priority, webhook } = state;
    const submission = await this.store.submissionOf(schedule);
    let work: ReturnType<typeof workOf>;
    try {
      work = workOf(submission, this.#studies);
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      return this.#skip(record, { slots, failure: `the inputs were refused: ${error.message.slice(0, 500)}` });
    }
    await this.#member.telemetry.span('submit', undefined, async ({ traceparent, describe }) => {
      const runId = await this.store.fire(
        revision,
        { ...submission, warnings: [...submission.warnings, ...staleInputWarnings(state)] },
        { ...work, submitter, priority, webhook, schedule, slot, traceparent },
        (runId) => settled(state, slots, { runId }, Date.now()),
      );
      describe({ schedule, slot, run_id: runId, created: runId !== undefined });
      if (runId) runLog(this.#member.log, runId, traceparent).info({ schedule, slot }, 'started a scheduled run');
    });
  }

  async #skip({ state, revision }: ScheduleRecord, { slots, failure }: Move): Promise<void> {
    if (!(await this.store.save(revision, settled(state, slots, { failure }, Date.now())))) return;
    const facts = { schedule: state.name, firstSlot: state.nextSlot, slots: slots.length, failure };
    this.#member.log.error(facts, 'slots of a schedule have no run');
  }

  /** Once a lease, looks for slots that no alarm has dealt with. */
  #sweepIn(ms: number): void {
    const { redis, log, leaseMs, beatMs } = this.#member;
    const sweep = async (): Promise<void> => {
      for (const name of await this.store.dueBy(Date.now() - beatMs)) {
        await this.#attempt(name, async () => {
          await this.setAlarm((await this.store.get(name)).state);
          await this.settle(name);
        });
      }
    };
    this.#sweeping = setTimeout(async () => {
      if (redis.status === 'ready') await sweep().catch((error) => log.warn({ error }, 'could not look at schedules'));
      if (this.#sweeping) this.#sweepIn(leaseMs);
    }, ms);
  }

  async #attempt(schedule: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof Refused && error.reason === 'no-such-schedule') await this.clearAlarm(schedule);
      else this.#member.log.warn({ schedule, error }, 'a schedule is held up');
    }
  }
}
