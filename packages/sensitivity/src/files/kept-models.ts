import type { ModelIdentity } from '@tailgrid/contracts';
import type { Evaluator } from '@tailgrid/engine';
import type { ModelLoader } from '@tailgrid/tables';

/** Lends a loader that keeps each model open until `use` ends: a sweep reads its run file many times. */
export async function withKeptModels<Value>(
  withModel: ModelLoader,
  use: (withKept: ModelLoader) => Promise<Value>,
): Promise<Value> {
  const opened = new Map<string, Promise<[ModelIdentity, Evaluator]>>();
  const loans: Promise<unknown>[] = [];
  const releases: (() => void)[] = [];
  try {
    return await use(async (source, inspect) => {
      const key = JSON.stringify(source);
      const open =
        opened.get(key) ??
        new Promise((resolve, reject) => {
          const keep = (...lent: [ModelIdentity, Evaluator]): Promise<void> => {
            resolve(lent);
            return new Promise((release) => releases.push(release));
          };
          loans.push(withModel(source, keep).catch(reject));
        });
      opened.set(key, open);
      return inspect(...(await open));
    });
  } finally {
    for (const release of releases) release();
    await Promise.all(loans);
  }
}
