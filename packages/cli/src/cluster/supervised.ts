import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger, Service } from '@tailgrid/queue';

const RESTART_DELAY_MS = 1000;

/** Keeps a child process going: it is started again whenever it ends, until `stop`. */
export function supervise(name: string, log: Logger, start: () => ChildProcess, first = start()): Service {
  const stopping = new AbortController();
  let child = first;
  const terminate = (): boolean => child.kill('SIGTERM');
  process.on('exit', terminate);

  const supervising = (async (): Promise<void> => {
    for (;;) {
      const how = await new Promise((resolve) => {
        child.on('error', ({ message }) => resolve(message)).on('exit', (code, signal) => resolve(signal ?? code));
      });
      if (stopping.signal.aborted) return;
      log.warn({ name, how }, 'a process has ended; starting it again');
      await sleep(RESTART_DELAY_MS);
      if (stopping.signal.aborted) return;
      child = start();
    }
  })();

  return {
    async stop() {
      stopping.abort();
      terminate();
      await supervising;
    },
  };
}
