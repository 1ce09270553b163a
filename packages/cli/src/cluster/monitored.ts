import { ENGINE_VERSION } from '@tailgrid/engine';
import { type Logger, type Monitor, type Service, within } from '@tailgrid/queue';
import { Health, serveProbes, startTelemetry } from '@tailgrid/telemetry';
import { runUntilStopped } from './lifetime.ts';
import type { ServiceFlags } from './options.ts';

/** A collector that is away must not keep a service from ending. */
const FLUSH_MS = 3000;

/** Runs a service to its end, with probes and telemetry around it if they are asked for. */
export function runMonitored(
  role: string,
  flags: ServiceFlags,
  log: Logger,
  start: (monitor: Monitor) => Promise<Service>,
): Promise<never> {
  const { healthHost: host, healthPort: port, allowAnonymousMonitoring: allowAnonymous } = flags;
  const health = new Health();
  let phase: 'starting' | 'serving' | 'stopping' = 'starting';
  health.failWhile('ready', 'it is starting', () => phase === 'starting');
  health.failWhile('ready', 'it is stopping', () => phase === 'stopping');

  return runUntilStopped(log, async () => {
    if (port !== undefined) {
      log.info({ address: await serveProbes(health, { host, port, allowAnonymous }) }, 'serving probes');
    }
    const telemetry = await startTelemetry({ role, version: ENGINE_VERSION, log }, allowAnonymous);
    const service = await start({ telemetry, health });
    phase = 'serving';
    return {
      broken: service.broken,
      async stop() {
        phase = 'stopping';
        await service.stop();
        await within(FLUSH_MS, telemetry.stop());
      },
    };
  });
}
