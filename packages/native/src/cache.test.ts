import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/support/product.ts';
import { LibraryCache, MOST_LIBRARIES } from './cache.ts';

let home;
let folder;
beforeEach(() => {
  home = scratchFolder();
  folder = join(home, 'tailgrid', 'kernels');
  vi.stubEnv('XDG_CACHE_HOME', home);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const open = (file) => readFileSync(file, 'utf8');
const find = (recipe) => new LibraryCache().find(recipe, open);

function add(recipe, meanwhile = (_workshop) => {}) {
  const build = (workshop) => {
    writeFileSync(join(workshop, 'library'), `made of ${recipe}`);
    meanwhile(workshop);
    return join(workshop, 'library');
  };
  return new LibraryCache().add(recipe, build, open);
}

test('a library is found by its recipe alone, in a folder that only its owner can enter', () => {
  expect(add('a')).toBe('made of a');
  expect([find('a'), find('b')]).toEqual(['made of a', undefined]);
  expect(statSync(folder).mode & 0o777).toBe(0o700);
});

test('a library is not found until it is whole, and two may make it at once', () => {
  add('a', () => {
    expect(find('a')).toBeUndefined();
    expect(add('a')).toBe('made of a');
  });
  expect(find('a')).toBe('made of a');
  expect(readdirSync(folder)).toHaveLength(1);
});

test('a damaged library is not opened, and is made again', () => {
  add('a');
  truncateSync(join(folder, readdirSync(folder)[0]), 3);
  expect(find('a')).toBeUndefined();
  add('a');
  expect(find('a')).toBe('made of a');
});

test.each([
  ['others can read', () => chmodSync(folder, 0o750)],
  ['others can replace', () => chmodSync(dirname(folder), 0o777)],
  ['belongs to another user', () => (process.geteuid() === 0 ? chownSync(folder, 4321, 4321) : asAnotherUser())],
])('nothing is loaded from a folder that %s', (_what, spoil) => {
  add('a');
  spoil();
  expect(find('a')).toBeUndefined();
});

function asAnotherUser() {
  vi.spyOn(process, 'geteuid').mockReturnValue(4321);
}

test('where no cache can be made, a library is built in a private temporary folder, which is then removed', () => {
  writeFileSync(join(home, 'tailgrid'), 'a file is in the way');
  let used;
  const library = add('a', (workshop) => {
    used = { workshop, mode: statSync(workshop).mode & 0o777 };
  });
  expect([library, used.mode, existsSync(used.workshop), find('a')]).toEqual(['made of a', 0o700, false, undefined]);
});

test('the cache keeps the libraries used last, and clears what a killed compiler left', () => {
  add('used');
  add('unused');
  for (let i = 2; i < MOST_LIBRARIES; i++) writeFileSync(join(folder, `${i}.so`), '');
  mkdirSync(join(folder, 'tailgrid-compiling-left'));
  for (const name of readdirSync(folder)) {
    const second = /^\d+\.so$/.test(name) ? 2000 : 1000;
    utimesSync(join(folder, name), second, second);
  }
  find('used');
  add('new');
  expect(['used', 'unused', 'new'].map(find)).toEqual(['made of used', undefined, 'made of new']);
  expect(readdirSync(folder)).toHaveLength(MOST_LIBRARIES);
});
