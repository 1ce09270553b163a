import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeBackend } from '@tailgrid/native';
import { scratchFolder } from './product.ts';

/** For `test.skipIf`. */
export const withoutCompiler = !describeBackend('auto').startsWith('native');

export const without = (program) => spawnSync(program, ['--version']).error !== undefined;

/**
 * A stand-in for `CC` that records what it is asked to compile, and hands it on to `cc`.
 * `filter` is a shell command that may alter the source on the way, and `flags` are added last.
 */
export function spyCompiler({ filter = 'cat', flags = '' } = {}) {
  const command = join(scratchFolder(), 'cc');
  const calls = mkdtempSync(`${command}-calls-`);
  const script = `#!/bin/sh
case "$*" in *-dM*) exec cc "$@";; esac
call=$(mktemp ${calls}/XXXXXX)
echo "$*" > "$call"
tee -a "$call" | ${filter} | cc "$@" ${flags}
`;
  writeFileSync(command, script, { mode: 0o755 });
  return { command, calls: () => readdirSync(calls).map((name) => readFileSync(join(calls, name), 'utf8')) };
}
