import type { RunProgress } from '@tailgrid/contracts';

export interface Pace {
  /** In the run's unit of work. */
  readonly perSecond: number;
  readonly secondsLeft: number;
}

interface Look {
  readonly atMs: number;
  readonly workDone: number;
}

const LEAST_MS = 1000;
/** Short enough to follow a cluster as it scales. */
const MEMORY_MS = 60_000;

/** Times runs from one look to the next. A mean since submission would count the time that a run spent waiting. */
export class Stopwatch {
  readonly #looks = new Map<string, Look[]>();

  /** Nothing until the run has been seen to move. */
  paceOf(runId: string, { workDone, workPlanned }: RunProgress, atMs: number): Pace | undefined {
    const looks = (this.#looks.get(runId) ?? []).filter((look) => atMs - look.atMs <= MEMORY_MS);
    if (atMs - (looks.at(-1)?.atMs ?? -Infinity) >= LEAST_MS) looks.push({ atMs, workDone });
    this.#looks.set(runId, looks);
    const [first] = looks;
    if (atMs - first.atMs < LEAST_MS || workDone <= first.workDone) return undefined;
    const perSecond = (1000 * (workDone - first.workDone)) / (atMs - first.atMs);
    return { perSecond, secondsLeft: Math.max(0, workPlanned - workDone) / perSecond };
  }

  keepOnly(runIds: readonly string[]): void {
    for (const runId of this.#looks.keys()) if (!runIds.includes(runId)) this.#looks.delete(runId);
  }
}
