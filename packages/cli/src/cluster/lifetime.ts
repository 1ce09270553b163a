import type { Logger, Service } from '@tailgrid/queue';
import { EXIT, reportFailure } from '../exit-codes.ts';

/**
 * Keeps a service going until a signal, or the end of the `up` that started it, and then drains it. It ends the process
 * itself, since a connection that is waiting for Redis would keep it alive.
 */
export async function runUntilStopped(log: Logger, start: () => Promise<Service>): Promise<never> {
  const asked = new Promise<void>((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => resolve());
    if (process.send && !process.connected) resolve();
    process.on('disconnect', resolve);
  });
  try {
    const service = await start();
    await asked;
    log.info('stopping');
    process.on('SIGINT', () => process.exit(EXIT.failed));
    await service.stop();
  } catch (error) {
    reportFailure(error);
  }
  process.exit();
}
