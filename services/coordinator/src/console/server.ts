import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { status } from '@grpc/grpc-js';
import type { Membership, RunStore, Service } from '@tailgrid/queue';
import { isLoopback, listenOn } from '@tailgrid/telemetry';
import type { Gatekeeper } from '../access.ts';
import type { Api } from '../api.ts';
import { CallError, callErrorOf } from '../call-error.ts';
import type { Listener } from '../server.ts';
import { ASSETS } from './assets.ts';
import { overviewsOf } from './overview.ts';
import { consolePage } from './page.ts';
import { Reports } from './reports.ts';

export interface ConsoleParts extends Listener {
  readonly api: Api;
  readonly gate: Gatekeeper;
  readonly member: Membership;
  readonly store: RunStore;
  readonly reportScript: URL;
}

interface Reply {
  readonly code?: number;
  readonly type: string;
  readonly body: string;
  readonly headers?: Record<string, string>;
}

const HTTP_STATUS: Partial<Record<status, number>> = {
  [status.INVALID_ARGUMENT]: 400,
  [status.UNAUTHENTICATED]: 401,
  [status.PERMISSION_DENIED]: 403,
  [status.NOT_FOUND]: 404,
  [status.FAILED_PRECONDITION]: 409,
  [status.UNAVAILABLE]: 503,
};

const policy = (allowed: string): Record<string, string> => ({
  'content-security-policy': `default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; ${allowed}`,
});
const HEADERS = {
  ...policy("script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:"),
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
};
const CHALLENGE = { 'www-authenticate': 'Basic realm="Tailgrid: any name, and your token as the password"' };

/** The console, with the API's address, TLS and tokens, on a port of its own. */
export async function serveConsole(parts: ConsoleParts): Promise<Service> {
  const { api, gate, member, host, port, tls } = parts;
  const overviewOf = overviewsOf(api, member);
  const reports = new Reports(parts.store, parts.reportScript);
  const stopping = new AbortController();
  const localOnly = isLoopback(host) && !tls && !gate.asksForTokens;

  const replyTo = async (request: IncomingMessage): Promise<Reply> => {
    if (localOnly) refuseOtherNames(request);
    const caller = gate.admit({ authorization: asBearer(request.headers.authorization) }, 'read');
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return { code: 405, type: 'text/plain', body: 'the console only reads', headers: { allow: 'GET, HEAD' } };
    }
    const [path, query] = (request.url ?? '').split('?');
    if (path === '/') {
      const pageToken = new URLSearchParams(query).get('before') ?? '';
      return { type: 'text/html', body: consolePage(await overviewOf(pageToken, { caller, signal: stopping.signal })) };
    }
    const runId = /^\/runs\/([\da-f]{16})\/report$/.exec(path)?.[1];
    if (runId)
      return { type: 'text/html', body: await reports.of(runId), headers: policy("style-src 'unsafe-inline'") };
    return ASSETS.get(path) ?? { code: 404, type: 'text/plain', body: 'there is no such page' };
  };

  const refusalOf = (error: unknown, { headers, socket }: IncomingMessage): Reply => {
    const { code, message } = callErrorOf(error, member.log);
    const unknown = code === status.UNAUTHENTICATED;
    // A browser always asks without a token first.
    if (unknown && headers.authorization)
      member.log.warn({ peer: socket.remoteAddress, error }, 'turned a caller away');
    return { code: HTTP_STATUS[code] ?? 500, type: 'text/plain', body: message, headers: unknown ? CHALLENGE : {} };
  };

  const answer: RequestListener = async (request, response) => {
    const { code = 200, type, body, headers } = await replyTo(request).catch((error) => refusalOf(error, request));
    response.writeHead(code, { ...HEADERS, ...headers, 'content-type': `${type}; charset=utf-8` }).end(body);
  };

  const server = tls
    ? createTlsServer({ cert: tls.cert, key: tls.key, ca: tls.clientCa, requestCert: Boolean(tls.clientCa) }, answer)
    : createServer(answer);
  member.log.info({ url: `${tls ? 'https' : 'http'}://${await listenOn(server, host, port)}/` }, 'serving the console');
  return {
    async stop() {
      stopping.abort();
      server.close().closeAllConnections();
    },
  };
}

/** A browser sends the token as the password of Basic authentication. */
function asBearer(authorization = ''): string {
  const pair = /^basic (.+)$/i.exec(authorization)?.[1];
  return pair ? `Bearer ${Buffer.from(pair, 'base64').toString().replace(/^.*?:/s, '')}` : authorization;
}

/** Otherwise any web site could point a name of its own at loopback, and read the console through its visitor. */
function refuseOtherNames({ headers: { host = '' } }: IncomingMessage): void {
  if (isLoopback(host.replace(/:\d+$/, '').replace(/^\[|\]$/g, ''))) return;
  throw new CallError(status.PERMISSION_DENIED, 'without tokens, the console answers only to localhost');
}
