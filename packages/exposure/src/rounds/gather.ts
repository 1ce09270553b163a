import type { Executor, Task } from '@tailgrid/engine';
import type { ExposureRequest } from '../settings.ts';

/** Runs a round whose batches are few enough to list. */
export function runAll<Batch, Partial, Total>(
  executor: Executor<ExposureRequest>,
  task: Task<ExposureRequest, Batch, Partial, Total>,
  round: { label: string; batches: readonly Batch[]; initial: Total; workOf?: (batch: Batch) => number },
): Promise<Total> {
  const { label, batches, initial, workOf = () => 0 } = round;
  if (batches.length === 0) return Promise.resolve(initial);
  return executor.run(task, {
    label,
    batches: batches.length,
    initial,
    batchAt: (index) => batches[index],
    workAt: (index) => workOf(batches[index]),
  });
}

/** A fold that joins the batches' lists, end to end. */
export function joining<Key extends string>(key: Key) {
  return <Total extends Record<Key, unknown[]>>(total: Total, partial: Total): Total => {
    for (const item of partial[key]) total[key].push(item);
    return total;
  };
}

export const pathsOf = ({ paths }: { paths?: { first: number; end: number } }): number =>
  paths ? paths.end - paths.first : 0;
