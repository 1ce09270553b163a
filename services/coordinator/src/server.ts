import { setMaxListeners } from 'node:events';
import { isIPv6 } from 'node:net';
import { promisify } from 'node:util';
import * as grpc from '@grpc/grpc-js';
import { fromJSON } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { MOST_REQUEST_BYTES, SERVICE_NAME, service } from '@tailgrid/client/service';
import { descriptor, InvalidInput } from '@tailgrid/contracts';
import { type Membership, messageOf, within } from '@tailgrid/queue';
import { HealthImplementation } from 'grpc-health-check';
import type { Gatekeeper } from './access.ts';
import type { Api } from './api.ts';
import { doorkeeper, handlersOf } from './handlers.ts';

export interface Listener {
  readonly host: string;
  /** 0 for any free one. */
  readonly port: number;
  /** In PEM. With `clientCa`, a client must show a certificate that this authority has signed. */
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer; readonly clientCa?: Buffer };
}

export interface ApiServer {
  readonly address: string;
  stop(drainMs: number): Promise<void>;
}

/** Puts the API on gRPC, with health and reflection beside it. */
export async function serve(api: Api, gate: Gatekeeper, member: Membership, listener: Listener): Promise<ApiServer> {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const server = new grpc.Server({
    'grpc.max_receive_message_length': MOST_REQUEST_BYTES,
    'grpc.keepalive_time_ms': 60_000,
    interceptors: [doorkeeper(gate, member.log)],
  });
  server.addService(service, handlersOf(api, gate, stopping.signal, member.log));
  new ReflectionService(fromJSON(descriptor as Parameters<typeof fromJSON>[0])).addToServer(server);

  const health = new HealthImplementation();
  let reported: boolean | undefined;
  const reportHealth = (): void => {
    const serving = member.isHealthy() && !stopping.signal.aborted;
    if (serving === reported) return;
    reported = serving;
    for (const name of ['', SERVICE_NAME]) health.setStatus(name, serving ? 'SERVING' : 'NOT_SERVING');
  };
  health.addToServer(server);
  member.redis.on('ready', reportHealth).on('close', reportHealth);
  const lookout = setInterval(reportHealth, member.beatMs).unref();
  reportHealth();

  return {
    address: await listen(server, listener),
    async stop(drainMs) {
      stopping.abort();
      clearInterval(lookout);
      reportHealth();
      await within(drainMs, promisify(server.tryShutdown).call(server));
      server.forceShutdown();
    },
  };
}

async function listen(server: grpc.Server, { host, port, tls }: Listener): Promise<string> {
  const name = isIPv6(host) ? `[${host}]` : host;
  const pair = tls && { cert_chain: tls.cert, private_key: tls.key };
  const security = pair
    ? grpc.ServerCredentials.createSsl(tls.clientCa ?? null, [pair], tls.clientCa !== undefined)
    : grpc.ServerCredentials.createInsecure();
  try {
    return `${name}:${await promisify(server.bindAsync).call(server, `dns:${name}:${port}`, security)}`;
  } catch (error) {
    throw new InvalidInput(`cannot listen on ${name}:${port}: ${messageOf(error)}`);
  }
}
