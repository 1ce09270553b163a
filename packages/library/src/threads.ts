import { availableParallelism } from 'node:os';
import { InvalidInput } from '@tailgrid/contracts';
import { BACKEND_NAMES, type ReadyModel, ThreadPool, type UsedBackend } from '@tailgrid/engine';
import { threadScript } from './studies.ts';

export interface ComputeOptions {
  /** One for each core by default. */
  readonly threads?: number;
  /** `auto`, the default, takes the fastest. All give the same figures. */
  readonly backend?: UsedBackend | 'auto';
}

export async function withThreads<Value>(
  options: ComputeOptions,
  work: (pool: ThreadPool) => Promise<Value>,
  models: readonly ReadyModel[] = [],
  auto: 'auto' | 'eager' = 'auto',
): Promise<Value> {
  const { threads = availableParallelism(), backend = 'auto' } = options;
  if (!BACKEND_NAMES.includes(backend)) {
    throw new InvalidInput({ field: 'backend', message: `must be one of ${BACKEND_NAMES.join(', ')}, got ${backend}` });
  }
  const pool = new ThreadPool({
    script: threadScript,
    models: () => models,
    threads,
    backend: backend === 'auto' ? auto : backend,
  });
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
