import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Reading files for a request of this size leaves hundreds of megabytes behind. */
export const LARGE_REQUEST_BYTES: number = 32 << 20;

/** V8 would get to it only after the threads have started, and their memory would come on top. */
export function collectGarbage(): void {
  // A program that was started with the flag keeps it.
  if (globalThis.gc) return void globalThis.gc();
  setFlagsFromString('--expose-gc');
  const collect: () => void = runInNewContext('gc');
  // A context made later, as for a user's model, must not get the function.
  setFlagsFromString('--no-expose-gc');
  collect();
}
