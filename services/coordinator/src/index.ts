import { InvalidInput } from '@tailgrid/contracts';
import type { Study } from '@tailgrid/engine';
import {
  BatchQueue,
  forgetRetiredQueues,
  joinCluster,
  type RunLimits,
  RunStore,
  ScheduleStore,
  type Service,
  type ServiceOptions,
  workOnRuns,
} from '@tailgrid/queue';
import { isLoopback } from '@tailgrid/telemetry';
import { Gatekeeper, type Token } from './access.ts';
import { coordinatorApi } from './api.ts';
import { Census } from './census.ts';
import { serveConsole } from './console/server.ts';
import { driveInLane } from './drive-run.ts';
import { readCluster } from './readings.ts';
import { Scheduler } from './schedules/scheduler.ts';
import { type Listener, serve } from './server.ts';
import { startCourier } from './webhooks/courier.ts';
import type { Webhook } from './webhooks/list.ts';

export { parseTokens } from './access.ts';
export { parseWebhooks } from './webhooks/list.ts';

export interface CoordinatorOptions extends ServiceOptions, RunLimits, Listener {
  readonly studies: readonly Study[];
  /** Without tokens, whoever can connect is an admin. */
  readonly tokens?: readonly Token[];
  /** Lets it listen beyond this machine with neither tokens nor client certificates. */
  readonly allowAnonymous?: boolean;
  /** The only addresses to which it posts. */
  readonly webhooks?: readonly Webhook[];
  /** Serves the console, on `host`. */
  readonly console?: { readonly port: number; readonly reportScript: URL };
}

export interface Coordinator extends Service {
  /** `HOST:PORT`, with the port that was chosen if 0 was asked for. */
  readonly address: string;
}

/** Serves the API, and drives the runs of this engine version. */
export async function startCoordinator(options: CoordinatorOptions): Promise<Coordinator> {
  const { studies, tokens, tls, host, mostRuns, keepMs, webhooks = [] } = options;
  if (!isLoopback(host)) {
    if (!(tokens || tls?.clientCa || options.allowAnonymous)) {
      throw new InvalidInput(
        `listening on ${host} lets anyone in: give --tokens or --tls-client-ca, or --allow-anonymous`,
      );
    }
    if (!tls) options.log.warn('without TLS, tokens and results cross the network in the clear');
  }
  const member = await joinCluster('coordinator', options);
  const queue = await BatchQueue.open(member);
  const census = await Census.begin(member);
  const store = new RunStore(member.redis, { mostRuns, keepMs });
  const scheduler = new Scheduler(member, new ScheduleStore(member.redis, store), studies);
  const api = coordinatorApi({ member, store, census, studies, scheduler, webhooks });
  const gate = new Gatekeeper(tokens);
  const server = await serve(api, gate, member, options);
  const pages = options.console && (await serveConsole({ api, gate, member, store, host, tls, ...options.console }));
  const driving = workOnRuns(member, (run, log, record) =>
    member.telemetry.span('run', record.stored.traceparent, (span) =>
      driveInLane(run, record, { member, queue, census, studies, log, span }),
    ),
  );
  const webhookNames = webhooks.map(({ name }) => name);
  member.telemetry.observe(() => readCluster(member, scheduler.store, webhookNames));
  const couriers = webhooks.map((webhook) => startCourier(member, webhook, options.drainMs));
  const tidying = setInterval(() => forgetRetiredQueues(member.redis, keepMs).catch(() => {}), member.leaseMs);
  member.log.info({ address: server.address }, 'ready');
  return {
    address: server.address,
    async stop() {
      census.stop();
      clearInterval(tidying);
      await Promise.all([
        ...[driving, scheduler, pages, ...couriers].map((part) => part?.stop()),
        server.stop(options.drainMs),
      ]);
      await member.leave();
    },
  };
}
