import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { InvalidInput } from '@tailgrid/contracts';
import type { Logger, Service } from '@tailgrid/queue';
import { supervise } from './supervised.ts';

export interface PrivateRedis extends Service {
  /** Holds the password. */
  readonly url: string;
}

const PID_FILE = 'redis.pid';

/** A Redis for one `up`, on loopback. Without a folder of the user's, its data goes when it stops. */
export async function startPrivateRedis(keptFolder: string | undefined, log: Logger): Promise<PrivateRedis> {
  const program = ['redis-server', 'valkey-server'].find((name) => !spawnSync(name, ['--version']).error);
  if (!program) {
    throw new InvalidInput('`up` needs redis-server or valkey-server on the PATH, or --redis URL; `run` needs neither');
  }
  const folder = keptFolder ?? mkdtempSync(join(tmpdir(), 'tailgrid-redis-'));
  const tidy = (): void => (keptFolder ? undefined : rmSync(folder, { recursive: true, force: true }));
  claim(folder);
  const port = await freePort();
  const password = randomBytes(24).toString('hex');
  const settings = [
    'bind 127.0.0.1',
    `port ${port}`,
    `requirepass ${password}`,
    `pidfile ${PID_FILE}`,
    'appendonly yes',
    'save ""',
  ];

  const start = (): ChildProcess => {
    // Its settings come on standard input, which keeps the password out of ps and off the disk.
    // It is detached so that Ctrl-C reaches only `up`, which stops it last.
    const child = spawn(program, ['-'], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'], detached: true });
    child.stdin.on('error', () => {}).end(settings.join('\n'));
    child.stdout.resume();
    return child;
  };
  const first = start();
  await readiness(first).catch((error) => {
    tidy();
    throw error;
  });
  const server = supervise(program, log, start, first);
  return { url: `redis://:${password}@127.0.0.1:${port}`, stop: () => server.stop().then(tidy) };
}

/** Redis does not lock its files, and two servers that append to one would ruin it. */
function claim(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new InvalidInput({
      file: folder,
      message: `cannot be made a folder (${(error as NodeJS.ErrnoException).code})`,
    });
  }
  const file = join(folder, PID_FILE);
  if (namesLiveProcess(file)) {
    throw new InvalidInput({
      file,
      message: 'names a live process: stop that Redis, or if it is none, delete the file',
    });
  }
}

function namesLiveProcess(pidFile: string): boolean {
  try {
    return process.kill(Number.parseInt(readFileSync(pidFile, 'utf8'), 10), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function readiness(server: ChildProcess): Promise<void> {
  let lastLine = '';
  return new Promise((resolve, reject) => {
    createInterface(server.stdout as NodeJS.ReadableStream).on('line', (line) => {
      lastLine = line;
      if (line.includes('Ready to accept connections')) resolve();
    });
    server.on('error', reject).on('close', () => reject(new Error(`the private Redis did not start: ${lastLine}`)));
  });
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
