import { availableParallelism } from 'node:os';
import { InvalidInput } from '@tailgrid/contracts';
import { type Backend, type ReadyModel, ThreadPool } from '@tailgrid/engine';
import { threadScript } from './studies.ts';

export interface ComputeOptions {
  /** One for each core by default. */
  readonly threads?: number;
  /** `auto`, the default, takes the fastest. All give the same figures. */
  readonly backend?: Backend | 'auto';
}

export async function withThreads<Value>(
  options: ComputeOptions,
  work: (pool: ThreadPool) => Promise<Value>,
  models: readonly ReadyModel[] = [],
): Promise<Value> {
  const { threads = availableParallelism(), backend = 'auto' } = options;
  if (!['auto', 'wasm', 'js'].includes(backend)) {
    throw new InvalidInput({ field: 'backend', message: `must be one of auto, wasm, js, got ${backend}` });
  }
  const pool = new ThreadPool({
    script: threadScript,
    models: () => models,
    threads,
    backend: backend === 'auto' ? 'wasm' : backend,
  });
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
