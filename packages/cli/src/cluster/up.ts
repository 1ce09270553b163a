import { fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { startCoordinator } from '@tailgrid/coordinator';
import { type BackendName, checkBackend } from '@tailgrid/engine';
import { installModels } from '@tailgrid/library/models/install';
import { createLogger, type Service } from '@tailgrid/queue';
import { metricsPortOf } from '@tailgrid/telemetry';
import { runMonitored } from './monitored.ts';
import type { CoordinatorFlags, RedisFlags, ServiceFlags } from './options.ts';
import { startPrivateRedis } from './private-redis.ts';
import { type Catalogue, coordinatorOptionsOf, serviceOptionsOf } from './services.ts';
import { supervise } from './supervised.ts';

interface UpFlags extends ServiceFlags, Partial<RedisFlags>, CoordinatorFlags {
  readonly workers: number;
  readonly data?: string;
  readonly backend: BackendName;
  readonly batchTimeout: number;
  readonly model?: string[];
}

/** The coordinator runs in this process. The aggregator, the workers and a private Redis are its children. */
export async function up(flags: UpFlags, catalogue: Catalogue): Promise<void> {
  const log = createLogger(flags.logLevel);
  const listening = await coordinatorOptionsOf(flags, catalogue);
  // A worker that could not read a model would only be started again, for ever.
  await installModels(flags.model);
  const models = (flags.model ?? []).map((model) => `--model=${model}`);
  checkBackend(flags.backend);
  process.setMaxListeners(0);

  await runMonitored('coordinator', flags, log, async (monitor) => {
    const privateRedis = flags.redis === undefined ? await startPrivateRedis(flags.data, log) : undefined;
    const redis = flags.redis ?? privateRedis?.url ?? '';
    let metricsPort = metricsPortOf(process.env);
    const child = (role: string, ...own: string[]): Service => {
      // Each process is scraped on a port of its own: the next one up.
      if (metricsPort) metricsPort++;
      const env = { ...process.env, TAILGRID_REDIS: redis, OTEL_EXPORTER_PROMETHEUS_PORT: metricsPort?.toString() };
      return supervise(role, log, () =>
        fork(process.argv[1], [role, ...own, ...sharedArguments(flags)], { env, detached: true }),
      );
    };
    try {
      const coordinator = await startCoordinator({
        ...serviceOptionsOf({ ...flags, redis }),
        ...listening,
        ...monitor,
      });
      const workers = shareCores(flags.workers).map((threads) =>
        child(
          'worker',
          `--threads=${threads}`,
          `--backend=${flags.backend}`,
          `--batch-timeout=${flags.batchTimeout}ms`,
          ...models,
        ),
      );
      const services = [coordinator, child('aggregator'), ...workers];
      process.stdout.write(
        `Tailgrid is up. Send it a run with: tailgrid submit FILE --wait --server ${coordinator.address}\n`,
      );
      return {
        async stop() {
          await Promise.all(services.map((service) => service.stop()));
          await privateRedis?.stop();
        },
      };
    } catch (error) {
      await privateRedis?.stop();
      throw error;
    }
  });
}

function shareCores(workers: number): number[] {
  return Array.from({ length: workers }, (_, i) => Math.max(1, Math.floor((availableParallelism() + i) / workers)));
}

function sharedArguments(flags: UpFlags): string[] {
  const values = {
    lease: `${flags.lease}ms`,
    drain: `${flags.drain}ms`,
    'log-level': flags.logLevel,
    'redis-password-file': flags.redisPasswordFile,
    'redis-ca': flags.redisCa,
    'redis-cert': flags.redisCert,
    'redis-key': flags.redisKey,
  };
  const given = Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}=${value}`]));
  return flags.allowAnonymousMonitoring ? [...given, '--allow-anonymous-monitoring'] : given;
}
