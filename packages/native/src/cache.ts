import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { privateFolder } from './private-folder.ts';
import { NativeUnavailable } from './unavailable.ts';

export const MOST_LIBRARIES = 200;
const WORKSHOP = 'tailgrid-compiling-';
/** A workshop this old was left by a process that was killed. */
const ABANDONED_MS = 3_600_000;

const hashOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/**
 * Compiled libraries, each named by the hash of what it was made from and the hash of its bytes. One appears by a
 * rename, so any number of threads and processes may share the folder. Where there is no folder to trust or to write
 * in, nothing is kept, and that is no error.
 */
export class LibraryCache {
  readonly #folder = unlessFailing(() => privateFolder(join(cacheHome(), 'tailgrid', 'kernels')));

  /** Opens the library made from `recipe`, if it is there and whole. */
  find<Library>(recipe: string, open: (file: string) => Library): Library | undefined {
    const key = hashOf(recipe);
    for (const name of this.#names().filter((candidate) => candidate.startsWith(key))) {
      const file = join(this.#folder as string, name);
      const library = unlessFailing(() => (name === nameOf(key, file) ? open(file) : undefined));
      if (library === undefined) continue;
      unlessFailing(() => utimesSync(file, new Date(), new Date()));
      return library;
    }
    return undefined;
  }

  /** `build` writes a library into the folder that it is given, and returns its path. */
  add<Library>(recipe: string, build: (folder: string) => string, open: (file: string) => Library): Library {
    const folder = this.#folder;
    const inCache = folder && unlessFailing(() => mkdtempSync(join(folder, WORKSHOP)));
    const workshop = inCache ?? unlessFailing(() => mkdtempSync(join(tmpdir(), WORKSHOP)));
    try {
      if (!workshop || !privateFolder(workshop))
        throw new NativeUnavailable('there is no private folder to compile in');
      const file = build(workshop);
      const library = open(file);
      if (inCache) unlessFailing(() => renameSync(file, join(folder, nameOf(hashOf(recipe), file))));
      return library;
    } finally {
      if (workshop) rmSync(workshop, { recursive: true, force: true });
      this.#trim();
    }
  }

  #names(): string[] {
    const folder = this.#folder;
    return folder === undefined ? [] : (unlessFailing(() => readdirSync(folder)) ?? []);
  }

  /** Keeps the libraries that were used last. */
  #trim(): void {
    const entries = this.#names().map((name) => {
      const path = join(this.#folder as string, name);
      return { name, path, usedAt: unlessFailing(() => statSync(path).mtimeMs) ?? 0 };
    });
    const libraries = entries.filter(({ name }) => name.endsWith('.so')).sort((a, b) => b.usedAt - a.usedAt);
    const abandoned = entries.filter(
      ({ name, usedAt }) => name.startsWith(WORKSHOP) && usedAt < Date.now() - ABANDONED_MS,
    );
    for (const { path } of [...libraries.slice(MOST_LIBRARIES), ...abandoned]) {
      unlessFailing(() => rmSync(path, { recursive: true }));
    }
  }
}

function cacheHome(): string {
  const { XDG_CACHE_HOME = '' } = process.env;
  const home = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), '.cache');
  if (!isAbsolute(home)) throw new Error('this user has no home folder');
  return home;
}

function nameOf(key: string, file: string): string {
  return `${key}-${hashOf(readFileSync(file))}.so`;
}

/** The folder may be read-only or full, and another process may remove a file at any time. */
function unlessFailing<Value>(act: () => Value): Value | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
