import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/product.ts';
import { writeFileAtomically } from './atomic-file.ts';

test('a reader never sees a part of a file, or a mix of two writers', async () => {
  const path = join(scratchFolder(), 'file');
  const [first, ...others] = ['a', 'b', 'c'].map((letter) => letter.repeat(3_000_000));
  await writeFileAtomically(path, first);
  let writing = true;
  const written = Promise.all(others.map((content) => writeFileAtomically(path, content))).finally(() => {
    writing = false;
  });
  while (writing) {
    expect([first, ...others].includes(readFileSync(path, 'utf8'))).toBe(true);
    await new Promise(setImmediate);
  }
  await written;
  expect(others.includes(readFileSync(path, 'utf8'))).toBe(true);
});

test('a write that fails leaves nothing behind', async () => {
  const dir = scratchFolder();
  mkdirSync(join(dir, 'taken'));
  await expect(writeFileAtomically(join(dir, 'taken'), 'text')).rejects.toThrow();
  expect(readdirSync(dir)).toEqual(['taken']);
});
