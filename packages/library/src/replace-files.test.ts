import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/support/product.ts';
import { replaceFiles } from './replace-files.ts';

/** How many more files may be renamed or removed before the disk fails for good. */
const disk = vi.hoisted(() => ({ stepsLeft: Infinity }));

vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const failing =
    (step) =>
    (...args) =>
      disk.stepsLeft-- > 0 ? step(...args) : Promise.reject(new Error('the disk failed'));
  return { ...fs, rename: failing(fs.rename), rm: failing(fs.rm) };
});

const filesOf = (content, ...names) => [...names, 'result.json'].map((name) => ({ name, content }));
const OLD = filesOf('old', 'a.csv', 'only-old.csv');
const NEW = filesOf('new', 'a.csv', 'only-new.csv');

const asObject = (files) => Object.fromEntries(files.map(({ name, content }) => [name, content]));

function contentsOf(dir) {
  const names = readdirSync(dir).filter((name) => !name.startsWith('.'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(dir, name), 'utf8')]));
}

test('the earlier files go, and every other file stays', async () => {
  const dir = scratchFolder();
  await replaceFiles(dir, OLD);
  for (const name of ['notes.csv', 'checkpoint.pb']) writeFileSync(join(dir, name), 'mine');
  expect(await replaceFiles(dir, NEW)).toEqual([]);
  expect(contentsOf(dir)).toEqual({ ...asObject(NEW), 'notes.csv': 'mine', 'checkpoint.pb': 'mine' });
});

test("a user's file under an output's name, or an output that a user changed, is kept under another name", async () => {
  const dir = scratchFolder();
  await replaceFiles(dir, OLD);
  writeFileSync(join(dir, 'only-old.csv'), 'edited');
  writeFileSync(join(dir, 'only-new.csv'), 'mine');
  writeFileSync(join(dir, 'only-new.kept-1.csv'), 'mine too');
  expect(await replaceFiles(dir, NEW)).toEqual([
    { name: 'only-new.csv', keptAs: 'only-new.kept-2.csv' },
    { name: 'only-old.csv', keptAs: 'only-old.kept-1.csv' },
  ]);
  const kept = { 'only-old.kept-1.csv': 'edited', 'only-new.kept-1.csv': 'mine too', 'only-new.kept-2.csv': 'mine' };
  expect(contentsOf(dir)).toEqual({ ...asObject(NEW), ...kept });
});

test('a file given in pieces is written whole, and known as ours afterwards', async () => {
  const dir = scratchFolder();
  await replaceFiles(dir, [{ name: 'long.csv', content: () => ['é,', Buffer.from('b')] }]);
  expect(contentsOf(dir)).toEqual({ 'long.csv': 'é,b' });
  expect(await replaceFiles(dir, NEW)).toEqual([]);
  expect(contentsOf(dir)).toEqual(asObject(NEW));
});

test('wherever writing stops, the folder holds one set, whole if result.json is there, and the next write mends it', async () => {
  let steps = 0;
  for (let stopped = true; stopped; steps++) {
    const dir = scratchFolder();
    await replaceFiles(dir, OLD);
    disk.stepsLeft = steps;
    stopped = await replaceFiles(dir, NEW).then(
      () => false,
      () => true,
    );
    disk.stepsLeft = Infinity;
    const left = contentsOf(dir);
    expect(new Set(Object.values(left)).size).toBeLessThanOrEqual(1);
    if (left['result.json']) expect([asObject(OLD), asObject(NEW)]).toContainEqual(left);

    if (stopped) utimesSync(join(dir, '.tailgrid-writing'), 0, 0);
    await replaceFiles(dir, filesOf('next'));
    expect(readdirSync(dir).sort()).toEqual(['.tailgrid.sha256', 'result.json']);
  }
  expect(steps).toBeGreaterThan(OLD.length + NEW.length);
});

test('of two writers at once, one has the last word on every file', async () => {
  const dir = scratchFolder();
  await Promise.all([replaceFiles(dir, OLD), replaceFiles(dir, NEW)]);
  expect([asObject(OLD), asObject(NEW)]).toContainEqual(contentsOf(dir));
});

test('a ledger cannot name a file outside its folder', async () => {
  const home = scratchFolder();
  const dir = join(home, 'out');
  mkdirSync(dir);
  await replaceFiles(dir, OLD);
  const ledger = join(dir, '.tailgrid.sha256');
  writeFileSync(ledger, readFileSync(ledger, 'utf8').replace('a.csv', '../a.csv'));
  writeFileSync(join(home, 'a.csv'), 'old');
  await replaceFiles(dir, NEW);
  expect(readdirSync(home).sort()).toEqual(['a.csv', 'out']);
});
