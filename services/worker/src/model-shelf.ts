import { setTimeout as sleep } from 'node:timers/promises';
import type { ModelIdentity } from '@tailgrid/contracts';
import type { InstalledModel, ReadyModel } from '@tailgrid/engine';
import { type Membership, within } from '@tailgrid/queue';

/** The installed models that can be used now. A program is there for as long as it answers, with the hash it gives. */
export class ModelShelf {
  readonly #installed: readonly InstalledModel[];
  /** Null: it was looked for, and is away. */
  readonly #found = new Map<InstalledModel, ReadyModel | null>();
  readonly #stopping = new AbortController();

  constructor(installed: readonly InstalledModel[]) {
    this.#installed = installed;
  }

  get ready(): ReadyModel[] {
    return [...this.#found.values()].filter((model) => model !== null);
  }

  get identities(): ModelIdentity[] {
    return this.ready.map(({ name, hash }) => ({ name, hash }));
  }

  /** Looks at each model once a beat, and calls `onLook` after each look. Resolves after the first, unless one is slow. */
  async watch({ log, beatMs }: Membership, onLook: () => Promise<void>): Promise<void> {
    const { signal } = this.#stopping;
    const look = async (installed: InstalledModel): Promise<void> => {
      const before = this.#found.get(installed);
      const model = await installed.current().catch((error: unknown) => {
        if (before !== null) log.warn({ model: installed.name, error }, 'a model is away');
        return null;
      });
      if (model && model.hash !== before?.hash) log.info({ model: model.name, hash: model.hash }, 'offers a model');
      this.#found.set(installed, model);
      await onLook().catch((error: unknown) => log.debug({ error }, 'could not join the queue of a model'));
    };
    const keepLooking = async (installed: InstalledModel): Promise<void> => {
      while (await sleep(beatMs, true, { signal }).catch(() => false)) await look(installed);
    };
    const firstLooks = this.#installed.map((installed) => look(installed).then(() => void keepLooking(installed)));
    await within(beatMs, Promise.all(firstLooks));
  }

  stop(): void {
    this.#stopping.abort();
  }
}
