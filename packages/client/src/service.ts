import type { MethodDefinition } from '@grpc/grpc-js';
import { codecOf, descriptor, InvalidInput, type Messages, type Submission } from '@tailgrid/contracts';

export const SERVICE_NAME = 'tailgrid.v1.CoordinatorService';

export const MOST_REQUEST_BYTES = 64 << 20;

export function assertSendable({ request: { length } }: Submission): void {
  if (length <= MOST_REQUEST_BYTES) return;
  throw new InvalidInput(`the request has ${length} bytes, and a cluster takes at most ${MOST_REQUEST_BYTES}`);
}

const { methods } = descriptor.nested.tailgrid.nested.v1.nested.CoordinatorService;

export type Rpc = keyof typeof methods;
export type StreamingRpc = {
  [Name in Rpc]: (typeof methods)[Name] extends { responseStream: boolean } ? Name : never;
}[Rpc];
export type UnaryRpc = Exclude<Rpc, StreamingRpc>;
export type RequestOf<Name extends Rpc> = Messages[`${Name}Request`];
export type ResponseOf<Name extends Rpc> = Messages[`${Name}Response`];

/** The coordinator's service as gRPC wants it, for both ends, with the codecs that everything else uses. */
export const service = Object.fromEntries((Object.keys(methods) as Rpc[]).map((rpc) => [rpc, definitionOf(rpc)])) as {
  readonly [Name in Rpc]: MethodDefinition<RequestOf<Name>, ResponseOf<Name>>;
};

function definitionOf<Name extends Rpc>(rpc: Name): MethodDefinition<RequestOf<Name>, ResponseOf<Name>> {
  const request = codecOf(`${rpc}Request`);
  const response = codecOf(`${rpc}Response`);
  return {
    path: `/${SERVICE_NAME}/${rpc}`,
    requestStream: false,
    responseStream: 'responseStream' in methods[rpc],
    requestSerialize: (value) => Buffer.from(request.encode(value)),
    requestDeserialize: request.decode,
    responseSerialize: (value) => Buffer.from(response.encode(value)),
    responseDeserialize: response.decode,
  };
}
