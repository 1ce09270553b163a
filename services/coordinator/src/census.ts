import type { Run, WorkerStatus } from '@tailgrid/contracts';
import { ENGINE_VERSION } from '@tailgrid/engine';
import { liveMembers, type Member, type Membership, ROLES, type Window } from '@tailgrid/queue';

const SPARE_BATCHES = 2;
/** So that the others carry on while one batch is slow, or waits for the lease of a dead worker to run out. */
const WINDOWS_AHEAD_OF_FOLD = 16;

/** Who is in the cluster, as of the last beat. */
export class Census {
  readonly #member: Membership;
  readonly #timer: NodeJS.Timeout;
  /** Each live role and engine version. */
  #present = new Set<string>();
  #threads = 0;

  private constructor(member: Membership) {
    this.#member = member;
    // While Redis is away, the last count stands.
    this.#timer = setInterval(() => this.#count().catch(() => {}), member.beatMs);
  }

  static async begin(member: Membership): Promise<Census> {
    const census = new Census(member);
    await census.#count();
    return census;
  }

  /**
   * For each thread, a batch under way and one waiting. Since a run never has more on the queue,
   * a newcomer's first batch waits for at most one turn of each other run.
   */
  get window(): Window {
    const pending = 2 * this.#threads + SPARE_BATCHES;
    return { pending, unfolded: WINDOWS_AHEAD_OF_FOLD * pending };
  }

  async workers(): Promise<WorkerStatus[]> {
    const workers = (await this.#count()).filter(({ role }) => role === 'worker').map(({ status }) => status);
    return workers.sort((a, b) => a.startedAt.localeCompare(b.startedAt));
  }

  /** Adds to a run the services that it needs and the cluster lacks. */
  explain(run: Run): Run {
    if (run.state !== 'RUN_STATE_RUNNING') return run;
    // No service can say that it is there, so they would all seem to be missing.
    const refusal = this.#member.refusal();
    if (refusal) return { ...run, waitingFor: [`Redis, which ${refusal.condition}`] };
    const waitingFor = ROLES.filter((role) => !this.#present.has(`${role} ${run.engineVersion}`)).map(
      (role) => `${role === 'aggregator' ? 'an' : 'a'} ${role} of engine version ${run.engineVersion}`,
    );
    return { ...run, waitingFor };
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #count(): Promise<Member[]> {
    const members = await liveMembers(this.#member.redis);
    this.#present = new Set(members.map(({ role, status }) => `${role} ${status.engineVersion}`));
    this.#threads = members
      .filter(({ status }) => status.engineVersion === ENGINE_VERSION)
      .reduce((threads, { status }) => threads + status.threads, 0);
    return members;
  }
}
