import { Client, connectivityState, credentials, Metadata, type ServiceError } from '@grpc/grpc-js';
import { InvalidInput } from '@tailgrid/contracts';
import { errorOf } from './errors.ts';
import { type RequestOf, type ResponseOf, type StreamingRpc, service, type UnaryRpc } from './service.ts';

export interface ClientOptions {
  /** `HOST:PORT`. */
  readonly server: string;
  readonly token?: string;
  /** Turns TLS on. Each part is PEM: the authority to trust (by default the system's), and this client's own pair. */
  readonly tls?: { readonly ca?: Buffer; readonly cert?: Buffer; readonly key?: Buffer };
}

const CALL_TIMEOUT_MS = 60_000;

/** Typed calls on one connection, with errors in Tailgrid's terms. */
export class Channel {
  readonly #client: Client;
  readonly #server: string;
  readonly #metadata = new Metadata();
  #hasConnected = false;

  constructor({ server, token, tls }: ClientOptions) {
    const port = Number(/^(?:[\w.-]+|\[[\da-fA-F:.]+\]):(\d+)$/.exec(server)?.[1]);
    if (!(port >= 1 && port <= 65535)) throw new InvalidInput('the server must be HOST:PORT, such as 127.0.0.1:7707');
    if (token !== undefined) {
      // gRPC's own complaint would quote the token.
      if (!/^[!-~]+$/.test(token)) throw new InvalidInput('a token must be printable ASCII, without spaces');
      this.#metadata.set('authorization', `Bearer ${token}`);
    }
    this.#server = server;
    const security = tls ? credentials.createSsl(tls.ca, tls.key, tls.cert) : credentials.createInsecure();
    this.#client = new Client(`dns:${server}`, security, {
      'grpc.keepalive_time_ms': 10_000,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 1000,
      'grpc.use_local_subchannel_pool': 1,
    });
    this.#watchForConnection();
  }

  /** Whether a coordinator has ever taken the connection. Until then, no call can have had an effect. */
  get hasConnected(): boolean {
    return this.#hasConnected;
  }

  call<Name extends UnaryRpc>(rpc: Name, request: RequestOf<Name>): Promise<ResponseOf<Name>> {
    const { path, requestSerialize, responseDeserialize } = service[rpc];
    const options = { deadline: Date.now() + CALL_TIMEOUT_MS };
    return new Promise((resolve, reject) => {
      const settle = (error: ServiceError | null, response?: ResponseOf<Name>): void =>
        error ? reject(errorOf(error, this.#server)) : resolve(response as ResponseOf<Name>);
      this.#client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        this.#metadata,
        options,
        settle,
      );
    });
  }

  async *stream<Name extends StreamingRpc>(rpc: Name, request: RequestOf<Name>): AsyncGenerator<ResponseOf<Name>> {
    const { path, requestSerialize, responseDeserialize } = service[rpc];
    const call = this.#client.makeServerStreamRequest(
      path,
      requestSerialize,
      responseDeserialize,
      request,
      this.#metadata,
    );
    try {
      yield* call;
    } catch (error) {
      throw errorOf(error as ServiceError, this.#server);
    } finally {
      call.on('error', () => {}).cancel();
    }
  }

  close(): void {
    this.#client.close();
  }

  #watchForConnection(): void {
    const channel = this.#client.getChannel();
    const state = channel.getConnectivityState(false);
    this.#hasConnected = state === connectivityState.READY;
    if (this.#hasConnected || state === connectivityState.SHUTDOWN) return;
    channel.watchConnectivityState(state, Infinity, () => this.#watchForConnection());
  }
}
