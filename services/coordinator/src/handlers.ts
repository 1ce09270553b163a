import { once } from 'node:events';
import * as grpc from '@grpc/grpc-js';
import { type Rpc, service } from '@tailgrid/client/service';
import type { Logger } from '@tailgrid/queue';
import { service as healthService } from 'grpc-health-check';
import type { Credentials, Gatekeeper } from './access.ts';
import { type Api, type Call, ROLE_NEEDED } from './api.ts';
import { CallError, callErrorOf } from './call-error.ts';

type Incoming = Pick<grpc.ServerUnaryCall<unknown, unknown>, 'metadata' | 'getAuthContext'>;

const RPCS = Object.keys(service) as Rpc[];

export function handlersOf(
  api: Api,
  gate: Gatekeeper,
  stopping: AbortSignal,
  log: Logger,
): grpc.UntypedServiceImplementation {
  const handlers = RPCS.map((rpc) => {
    const callOf = (incoming: Incoming, signal: AbortSignal): Call => ({
      caller: gate.admit(credentialsOf(incoming), ROLE_NEEDED[rpc]),
      signal,
      traceparent: incoming.metadata.get('traceparent')[0]?.toString(),
    });
    const handlerOf = service[rpc].responseStream ? streamHandler : unaryHandler;
    return [rpc, handlerOf(api[rpc] as never, { callOf, stopping, log })];
  });
  return Object.fromEntries(handlers);
}

/** Turns a caller away on its headers, before its message is read. Only health is open to all. */
export function doorkeeper(gate: Gatekeeper, log: Logger): grpc.ServerInterceptor {
  const open = Object.values(healthService).map(({ path }) => path);
  return ({ path }, call) => {
    const rpc = RPCS.find((name) => service[name].path === path);
    const onReceiveMetadata = (metadata: grpc.Metadata, next: (metadata: grpc.Metadata) => void): void => {
      try {
        const credentials = credentialsOf({ metadata, getAuthContext: () => call.getAuthContext() });
        if (!open.includes(path)) gate.admit(credentials, rpc ? ROLE_NEEDED[rpc] : 'read');
      } catch (error) {
        log.warn({ path, peer: call.getPeer(), error }, 'turned a caller away');
        call.sendStatus(callErrorOf(error, log));
        return;
      }
      next(metadata);
    };
    return new grpc.ServerInterceptingCall(call, { start: (next) => next({ onReceiveMetadata }) });
  };
}

function credentialsOf(incoming: Incoming): Credentials {
  return {
    authorization: incoming.metadata.get('authorization')[0]?.toString(),
    certifiedName: incoming.getAuthContext().sslPeerCertificate?.subject?.CN?.toString(),
  };
}

interface Handling {
  callOf(incoming: Incoming, signal: AbortSignal): Call;
  readonly stopping: AbortSignal;
  readonly log: Logger;
}

function unaryHandler(
  answer: (request: unknown, call: Call) => Promise<unknown>,
  { callOf, stopping, log }: Handling,
): grpc.handleUnaryCall<unknown, unknown> {
  return async (incoming, reply) => {
    try {
      reply(null, await answer(incoming.request, callOf(incoming, stopping)));
    } catch (error) {
      reply(callErrorOf(error, log));
    }
  };
}

function streamHandler(
  answer: (request: unknown, call: Call) => AsyncIterable<unknown>,
  { callOf, stopping, log }: Handling,
): grpc.handleServerStreamingCall<unknown, unknown> {
  return async (stream) => {
    const ended = new AbortController();
    const end = (): void => ended.abort();
    stream.on('cancelled', end);
    stopping.addEventListener('abort', end);
    try {
      for await (const response of answer(stream.request, callOf(stream, ended.signal))) {
        if (!stream.write(response)) await once(stream, 'drain', { signal: ended.signal });
      }
      stream.end();
    } catch (error) {
      const cause = ended.signal.aborted
        ? new CallError(grpc.status.UNAVAILABLE, 'the coordinator is stopping')
        : error;
      if (!stream.cancelled) stream.emit('error', callErrorOf(cause, log));
    } finally {
      stopping.removeEventListener('abort', end);
    }
  };
}
