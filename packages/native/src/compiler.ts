import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { VECTOR_UNITS, type VectorUnit } from '@tailgrid/kernel/machines';
import { NativeUnavailable } from './unavailable.ts';

export interface Compiler {
  readonly command: string;
  readonly unit: VectorUnit;
  /** Its flags and predefined macros, which give its version and the processor's features. */
  readonly identity: string;
}

/** Contraction would fuse a multiplication and an addition, and so round once where WebAssembly rounds twice. */
export const EXACT_ARITHMETIC = ['-O2', '-ffp-contract=off', '-fno-fast-math'];

const FLAGS = [...EXACT_ARITHMETIC, ...(process.arch === 'x64' ? ['-march=native'] : []), '-fPIC'];
const LIBRARY = 'kernel.so';
const TIMEOUT_MS = 60_000;

/** The program that `CC` names, or else the first of the usual ones. */
export function findCompiler(): Compiler {
  if (process.platform === 'win32') throw new NativeUnavailable('it does not run on Windows', { ordinary: true });
  const { CC } = process.env;
  const candidates = CC ? [CC.includes('/') ? resolve(CC) : CC] : ['cc', 'gcc', 'clang'];
  for (const command of candidates) {
    const outcome = runCompiler(command, ['-dM', '-E'], '');
    if (outcome.status !== 0) continue;
    const unit = VECTOR_UNITS.find(({ macro }) => outcome.stdout.includes(`#define ${macro} `));
    if (unit) return { command, unit, identity: `${FLAGS}\n${outcome.stdout}` };
    const names = VECTOR_UNITS.map(({ name }) => name).join(', ');
    throw new NativeUnavailable(`${command} finds none of ${names} on this processor`, { ordinary: true });
  }
  const tried = CC ? `CC is "${CC}"` : `tried ${candidates.join(', ')}`;
  throw new NativeUnavailable(`there is no working C compiler (${tried})`, { ordinary: true });
}

/** Writes a shared library into `folder`, and returns its path. */
export function compileLibrary({ command }: Compiler, source: string, folder: string): string {
  const { status, signal, error, stderr } = runCompiler(command, ['-shared', '-o', LIBRARY], source, folder);
  if (status === 0) return join(folder, LIBRARY);
  const complaint =
    stderr?.trim().split('\n').slice(0, 3).join(' ') || error?.message || `it ended with ${signal ?? status}`;
  throw new NativeUnavailable(`${command} failed: ${complaint}`);
}

/** No shell is involved, the source goes through standard input, and every argument is a literal of this file. */
function runCompiler(command: string, flags: string[], source: string, folder?: string): SpawnSyncReturns<string> {
  return spawnSync(command, [...FLAGS, ...flags, '-x', 'c', '-'], {
    input: source,
    encoding: 'utf8',
    cwd: folder,
    env: folder === undefined ? process.env : { ...process.env, TMPDIR: folder },
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
}
