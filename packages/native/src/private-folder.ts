import { mkdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';

const [OTHERS_ANYTHING, OTHERS_WRITE, STICKY] = [0o077, 0o022, 0o1000];

/**
 * Makes a folder if need be, and returns its real path if code may be loaded from it: it is this user's alone, and no
 * other user can put another folder in its place.
 */
export function privateFolder(path: string): string | undefined {
  const user = process.geteuid?.();
  const holdsSafely = ({ uid, mode }: Stats): boolean =>
    (uid === user || uid === 0) && ((mode & OTHERS_WRITE) === 0 || (mode & STICKY) !== 0);
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    const real = realpathSync(path);
    const { uid, mode } = statSync(real);
    if (uid !== user || (mode & OTHERS_ANYTHING) !== 0) return undefined;
    for (let folder = real; folder !== dirname(folder); folder = dirname(folder)) {
      if (!holdsSafely(statSync(dirname(folder)))) return undefined;
    }
    return real;
  } catch {
    return undefined;
  }
}
