import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger, Service } from '@tailgrid/queue';
import { EXIT, reportFailure } from '../exit-codes.ts';

/** How long a signal waits for a service that is still starting. */
const START_GRACE_MS = 5000;

/**
 * Keeps a service going until a signal, its own breakdown or the end of the `up` that started it, and then drains it.
 * It ends the process itself, since a connection that is waiting for Redis would keep it alive.
 */
export async function runUntilStopped(log: Logger, start: () => Promise<Service>): Promise<never> {
  const asked = new Promise<void>((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => resolve());
    if (process.send && !process.connected) resolve();
    process.on('disconnect', resolve);
  });
  try {
    const service = await Promise.race([start(), asked.then(() => sleep(START_GRACE_MS, undefined))]);
    const fault = await Promise.race([asked, service?.broken ?? asked]);
    log.info('stopping');
    process.on('SIGINT', () => process.exit(EXIT.failed));
    await service?.stop();
    if (fault) throw fault;
  } catch (error) {
    reportFailure(error);
  }
  process.exit();
}
