import { InvalidInput } from '@tailgrid/contracts';
import type { CoordinatorOptions } from '@tailgrid/coordinator';
import type { BackendName, Study } from '@tailgrid/engine';
import { installModels } from '@tailgrid/library/models/install';
import { createLogger, type RedisAccess, type ServiceOptions } from '@tailgrid/queue';
import { readSecret, readText, readTls } from './credentials.ts';
import { runMonitored } from './monitored.ts';
import type { CoordinatorFlags, RedisFlags, ServiceFlags } from './options.ts';

/** The mathematics that the services are handed. */
export interface Catalogue {
  readonly studies: readonly Study[];
  readonly threadScript: URL;
  readonly reportScript: URL;
}

interface WorkerFlags {
  readonly threads: number;
  readonly backend: BackendName;
  readonly batchTimeout: number;
  readonly model?: string[];
}

export async function coordinator(
  flags: ServiceFlags & RedisFlags & CoordinatorFlags,
  catalogue: Catalogue,
): Promise<void> {
  const { startCoordinator } = await import('@tailgrid/coordinator');
  const options = { ...serviceOptionsOf(flags), ...(await coordinatorOptionsOf(flags, catalogue)) };
  await runMonitored('coordinator', flags, options.log, (monitor) => startCoordinator({ ...options, ...monitor }));
}

export async function worker(
  flags: ServiceFlags & RedisFlags & WorkerFlags,
  { threadScript }: Catalogue,
): Promise<void> {
  const { startWorker } = await import('@tailgrid/worker');
  const { threads, backend, batchTimeout: batchTimeoutMs } = flags;
  const options = { ...serviceOptionsOf(flags), threadScript, threads, backend, batchTimeoutMs };
  const models = await installModels(flags.model);
  await runMonitored('worker', flags, options.log, (monitor) => startWorker({ ...options, ...monitor, models }));
}

export async function aggregator(flags: ServiceFlags & RedisFlags, { studies }: Catalogue): Promise<void> {
  const { startAggregator } = await import('@tailgrid/aggregator');
  const options = { ...serviceOptionsOf(flags), studies };
  await runMonitored('aggregator', flags, options.log, (monitor) => startAggregator({ ...options, ...monitor }));
}

export function serviceOptionsOf(flags: ServiceFlags & RedisFlags): ServiceOptions {
  const log = createLogger(flags.logLevel);
  if (process.argv.some((argument) => /:\/\/.*@/.test(argument))) {
    // The title overwrites the arguments that ps shows.
    process.title = `tailgrid ${process.argv[2]}`;
    log.warn('others can see a password in --redis while this starts: use TAILGRID_REDIS or --redis-password-file');
  }
  return { redis: redisAccessOf(flags), log, leaseMs: flags.lease, drainMs: flags.drain };
}

export function redisAccessOf(flags: RedisFlags): RedisAccess {
  const files = { ca: flags.redisCa, cert: flags.redisCert, key: flags.redisKey };
  return {
    url: flags.redis,
    password: flags.redisPasswordFile === undefined ? undefined : readSecret(flags.redisPasswordFile),
    tls: Object.values(files).some((file) => file !== undefined) ? readTls(files) : undefined,
  };
}

export async function coordinatorOptionsOf(
  flags: CoordinatorFlags,
  { studies, reportScript }: Catalogue,
): Promise<Omit<CoordinatorOptions, keyof ServiceOptions>> {
  const { parseTokens, parseWebhooks } = await import('@tailgrid/coordinator');
  const { host, port, allowAnonymous } = flags;
  const { ca, cert, key } = readTls({ ca: flags.tlsClientCa, cert: flags.tlsCert, key: flags.tlsKey });
  if (ca && !cert) throw new InvalidInput('--tls-client-ca needs --tls-cert and --tls-key');
  return {
    studies,
    host,
    port,
    console: flags.consolePort === undefined ? undefined : { port: flags.consolePort, reportScript },
    allowAnonymous,
    tls: cert && key && { cert, key, clientCa: ca },
    tokens: flags.tokens === undefined ? undefined : parseTokens(readText(flags.tokens), flags.tokens),
    webhooks: flags.webhooks === undefined ? undefined : parseWebhooks(readText(flags.webhooks), flags.webhooks),
    keepMs: flags.keep,
    mostRuns: flags.maxRuns,
  };
}
