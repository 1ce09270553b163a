import { randomUUID } from 'node:crypto';
import { codecOf, type StoredSchedule, type Submission } from '@tailgrid/contracts';
import type { Redis } from 'ioredis';
import { fromRedis, Refused } from './errors.ts';
import { FORMAT_VERSION, PREFIX, readable } from './layout.ts';
import { submissionCodec } from './run-record.ts';
import { type NewRun, type RunStore, SUBMIT_ARGUMENTS, SUBMIT_RUN } from './run-store.ts';
import { type Argument, runScript, script } from './script.ts';

export type ScheduleState = Omit<StoredSchedule, 'formatVersion'>;

/** A schedule as it was read. A change that is based on it is refused if another has come between. */
export interface ScheduleRecord {
  readonly state: ScheduleState;
  readonly revision: string;
}

const MOST_SCHEDULES = 200;

const codec = codecOf('StoredSchedule');
const keyOf = (name: string): string => `${PREFIX}:schedule:${name}`;

const CHANGE_ARGUMENTS = ['name', 'basis', 'revision', 'state', 'nextSlotMs'] as const;
const UNLESS_CHANGED = `local schedule = prefix .. 'schedule:' .. name
  if (call('HGET', schedule, 'revision') or '') ~= basis then return end`;
const SAVE = `call('HSET', schedule, 'revision', revision, 'state', state)
  call('ZADD', prefix .. 'schedules', nextSlotMs, name)`;

const saveScript = script(
  [...CHANGE_ARGUMENTS, 'inputs'],
  `${UNLESS_CHANGED}
  if basis == '' and call('ZCARD', prefix .. 'schedules') >= ${MOST_SCHEDULES} then return 'full' end
  ${SAVE}
  if inputs ~= '' then call('HSET', schedule, 'submission', inputs) end
  return 'saved'`,
);

const fireScript = runScript(
  [...CHANGE_ARGUMENTS, ...SUBMIT_ARGUMENTS],
  `${UNLESS_CHANGED}
  local function submit() ${SUBMIT_RUN} end
  if submit()[1] == 'full' then return 'full' end
  ${SAVE}
  return 'fired'`,
);

const removeScript = script(
  ['name', 'basis'],
  `${UNLESS_CHANGED}
  call('DEL', schedule)
  return call('ZREM', prefix .. 'schedules', name)`,
);

/** The schedules of a cluster. They belong to no engine version. A method that changes one says whether it has. */
export class ScheduleStore {
  readonly #redis: Redis;
  readonly #runs: RunStore;

  constructor(redis: Redis, runs: RunStore) {
    this.#redis = redis;
    this.#runs = runs;
  }

  async get(name: string): Promise<ScheduleRecord> {
    const [state, revision] = await fromRedis(this.#redis.hmgetBuffer(keyOf(name), 'state', 'revision'));
    if (!state) throw noSuchSchedule(name);
    const { formatVersion: _, ...stored } = readable(codec.decode(state), `the schedule ${name}`);
    return { state: stored, revision: String(revision) };
  }

  async submissionOf(name: string): Promise<Submission> {
    const bytes = await fromRedis(this.#redis.hgetBuffer(keyOf(name), 'submission'));
    if (!bytes) throw noSuchSchedule(name);
    return submissionCodec.decode(bytes);
  }

  /** By name. One in a later format is left out. */
  async list(): Promise<ScheduleState[]> {
    const names = await this.dueBy(Number.MAX_SAFE_INTEGER);
    const find = (name: string): Promise<ScheduleState[]> =>
      this.get(name).then(
        ({ state }) => [state],
        (error: unknown) => (error instanceof Refused ? [] : Promise.reject(error)),
      );
    return (await Promise.all(names.sort().map(find))).flat();
  }

  /** The names of those whose next slot is at this time or before. */
  dueBy(timeMs: number): Promise<string[]> {
    return fromRedis(this.#redis.zrangebyscore(`${PREFIX}:schedules`, 0, timeMs));
  }

  /** `basis` is the revision that was read, or nothing for a new schedule. */
  async save(basis: string | undefined, state: ScheduleState, submission?: Submission): Promise<boolean> {
    const inputs = submission ? submissionCodec.encode(submission) : '';
    const reply = await saveScript(this.#redis, { ...changeOf(basis ?? '', state), inputs });
    if (String(reply) === 'full') {
      throw new Refused('too-many-schedules', `the cluster is at its limit of ${MOST_SCHEDULES} schedules`);
    }
    return reply !== null;
  }

  /** Starts a run and saves the state that records it, in one step: so a slot has one run, whoever dies when. */
  async fire(
    basis: string,
    submission: Submission,
    details: NewRun,
    stateWith: (runId: string) => ScheduleState,
  ): Promise<string | undefined> {
    const run = this.#runs.submitArguments(submission, details);
    const reply = await fireScript(this.#redis, { ...run, ...changeOf(basis, stateWith(run.runId)) });
    if (String(reply) === 'full') throw this.#runs.full();
    return reply === null ? undefined : run.runId;
  }

  async remove({ state, revision }: ScheduleRecord): Promise<boolean> {
    return (await removeScript(this.#redis, { name: state.name, basis: revision })) !== null;
  }
}

function changeOf(basis: string, state: ScheduleState): Record<(typeof CHANGE_ARGUMENTS)[number], Argument> {
  return {
    name: state.name,
    basis,
    revision: randomUUID(),
    state: codec.encode({ ...state, formatVersion: FORMAT_VERSION }),
    nextSlotMs: Date.parse(state.nextSlot),
  };
}

function noSuchSchedule(name: string): Refused {
  return new Refused('no-such-schedule', `there is no schedule ${name}`);
}
