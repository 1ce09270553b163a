import { setMaxListeners } from 'node:events';

export interface Concurrency {
  readonly width: number;
  readonly signal?: AbortSignal;
}

/** Calls `work` for each item in order, `width` at a time. The first failure stops the others. */
export async function forEachAtOnce<Item>(
  items: Iterable<Item>,
  { width, signal }: Concurrency,
  work: (item: Item, stopped: AbortSignal) => Promise<void>,
): Promise<void> {
  const failure = new AbortController();
  const stopped = signal ? AbortSignal.any([signal, failure.signal]) : failure.signal;
  setMaxListeners(0, stopped);
  const remaining = items[Symbol.iterator]();
  const lane = async (): Promise<void> => {
    for (let next = remaining.next(); !next.done && !stopped.aborted; next = remaining.next()) {
      await work(next.value, stopped).catch((error) => failure.abort(error));
    }
  };
  await Promise.all(Array.from({ length: width }, lane));
  stopped.throwIfAborted();
}

export function* indices(first: number, end: number): Iterable<number> {
  for (let index = first; index < end; index++) yield index;
}
