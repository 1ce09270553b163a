import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path in the folder of public data and reference values that may stand beside the repository. */
export function shared(path) {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

/** For `test.skipIf`. */
export const withoutShared = !existsSync(shared('data'));
