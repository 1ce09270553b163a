import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect } from 'vitest';
import { bundle, productEntries, root } from '../../scripts/bundle.js';

export { root };

const scratch = mkdtempSync(join(tmpdir(), 'tailgrid-test-'));
// It may hold installed packages, which take long to remove.
afterAll(() => rmSync(scratch, { recursive: true, force: true }), 600_000);

/** A new empty folder, removed when the test file ends. */
export function scratchFolder() {
  return mkdtempSync(join(scratch, 'folder-'));
}

/** Builds entry points into a folder laid out like the installed package, and returns its dist folder. */
export async function built(entries = productEntries, version = undefined) {
  const home = scratchFolder();
  for (const name of ['node_modules', 'package.json', 'examples', 'proto'])
    symlinkSync(join(root, name), join(home, name));
  const dist = join(home, 'dist');
  mkdirSync(dist);
  await bundle(entries, dist, version);
  return dist;
}

let product;

/** The command line's script, built from today's source once for each test file. */
export async function cliScript() {
  product ??= built();
  return join(await product, 'cli.js');
}

/** Starts a script. `stdout` and `stderr` grow as it prints; `ended` gives them with its exit code. */
export function start(script, args, options = {}) {
  const child = spawn(process.execPath, [script, ...args], { cwd: root, ...options });
  const running = { child, stdout: '', stderr: '', ended: undefined };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      running[stream] += text;
    });
  }
  running.ended = once(child, 'close').then(([code]) => ({ code, stdout: running.stdout, stderr: running.stderr }));
  return running;
}

/** Runs the command line to its end. */
export async function tailgrid(args, options = {}) {
  return start(await cliScript(), args, options).ended;
}

/** Runs the command line with `--json`, expects it to succeed, and returns what it printed. */
export async function json(...args) {
  const { code, stdout, stderr } = await tailgrid([...args, '--json']);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** `--set` before each `path=value`. */
export const settings = (...pairs) => pairs.flatMap((pair) => ['--set', pair]);

/** The package's entry, as built. */
export async function library() {
  return import(pathToFileURL(join(await cliScript(), '../index.js')));
}
