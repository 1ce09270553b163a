import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Submission } from '@tailgrid/contracts';

/** Reading files for a request of this size, or saving it, leaves hundreds of megabytes behind. */
const LARGE_REQUEST_BYTES = 32 << 20;

/** V8 would get to it only later, and the threads' memory or the next copy of the request would come on top. */
export function collectGarbageIfLarge({ request }: Submission): void {
  if (request.length <= LARGE_REQUEST_BYTES) return;
  // A program that was started with the flag keeps it.
  if (globalThis.gc) return void globalThis.gc();
  setFlagsFromString('--expose-gc');
  const collect: () => void = runInNewContext('gc');
  // A context made later, as for a user's model, must not get the function.
  setFlagsFromString('--no-expose-gc');
  collect();
}
