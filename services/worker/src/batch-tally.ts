import type { BatchJob } from '@tailgrid/contracts';
import type { Telemetry } from '@tailgrid/telemetry';

const OUTCOMES = ['stored', 'dropped', 'threw'] as const;
const CAUSES = ['threw', 'stalled'] as const;

/** A worker's spans and metrics. */
export class BatchTally {
  readonly #telemetry: Telemetry;

  constructor(telemetry: Telemetry) {
    this.#telemetry = telemetry;
    // Prometheus sees no increase in a counter that first appears at 1.
    for (const outcome of OUTCOMES) telemetry.count('tailgrid_batches_total', 0, { outcome });
    for (const cause of CAUSES) telemetry.count('tailgrid_batch_retries_total', 0, { cause });
  }

  /** `attempt` returns whether it stored the result. If it throws, the caller says how the batch has `ended`. */
  watch(job: BatchJob, attempt: () => Promise<boolean>): Promise<boolean> {
    const { task, work, workUnit: unit } = job;
    return this.#telemetry.span('batch', job.traceparent, async ({ describe }) => {
      describe({ run_id: job.runId, round: job.round, batch: job.index, task, work });
      const began = performance.now();
      const stored = await attempt();
      this.ended(stored ? 'stored' : 'dropped');
      if (stored) {
        this.#telemetry.count('tailgrid_work_total', work, { unit });
        this.#telemetry.timeBatch((performance.now() - began) / 1000, { task });
      }
      return stored;
    });
  }

  ended(outcome: (typeof OUTCOMES)[number]): void {
    this.#telemetry.count('tailgrid_batches_total', 1, { outcome });
  }

  retried(cause: (typeof CAUSES)[number]): void {
    this.#telemetry.count('tailgrid_batch_retries_total', 1, { cause });
  }
}
