import type { Run, WorkerStatus } from '@tailgrid/contracts';
import { liveMembers, type Member, type Membership, type Needs, type Window, workersFor } from '@tailgrid/queue';
import { lackingFor } from './lacking.ts';

const SPARE_BATCHES = 2;
/** So that the others carry on while one batch is slow, or waits for the lease of a dead worker to run out. */
const WINDOWS_AHEAD_OF_FOLD = 16;

/** Who is in the cluster, as of the last beat. */
export class Census {
  readonly #member: Membership;
  readonly #timer: NodeJS.Timeout;
  #members: readonly Member[] = [];
  /** By engine version and model, counted when first asked for. */
  readonly #threads = new Map<string, number>();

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
  windowFor(run: Needs): Window {
    const key = JSON.stringify([run.engineVersion, run.model]);
    const threads = this.#threads.get(key) ?? workersFor(run, this.#members).reduce((sum, one) => sum + one.threads, 0);
    this.#threads.set(key, threads);
    const pending = 2 * threads + SPARE_BATCHES;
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
    return { ...run, waitingFor: lackingFor(run, this.#members) };
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #count(): Promise<Member[]> {
    const members = await liveMembers(this.#member.redis);
    this.#members = members;
    this.#threads.clear();
    return members;
  }
}
