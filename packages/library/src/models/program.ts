import { Client, credentials, type ServiceError, status } from '@grpc/grpc-js';
import { codecOf, InvalidInput } from '@tailgrid/contracts';
import { type InstalledModel, MODEL_HASH, ModelLost, modelFault, type ProgramCall } from '@tailgrid/engine';
import { printable } from '@tailgrid/tables';

const URL_FORM = /^grpc:\/\/((?:[\w.-]+|\[[\da-f:]+\]):(\d{1,5}))$/i;
/** A program whose threads are all busy answers late. */
const IDENTIFY_WITHIN_MS = 30_000;

const CHANNEL_OPTIONS = {
  'grpc.enable_http_proxy': 0,
  'grpc.enable_retries': 0,
  'grpc.use_local_subchannel_pool': 1,
  'grpc.initial_reconnect_backoff_ms': 200,
  'grpc.max_reconnect_backoff_ms': 1000,
  'grpc.client_idle_timeout_ms': 60_000,
};

/** A program that serves proto/tailgrid/v1/evaluator.proto. Its connection closes when idle, and keeps no process alive. */
export function programAt(name: string, url: string): InstalledModel {
  const [, address, port] = URL_FORM.exec(url) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65_535))
    throw new InvalidInput(`the model ${name} must be at grpc://HOST:PORT, got ${printable(url, 200)}`);
  const client = new Client(`dns:${address}`, credentials.createInsecure(), CHANNEL_OPTIONS);

  const call: ProgramCall = (rpc, request, signal) =>
    new Promise((resolve, reject) => {
      const path = `/tailgrid.v1.EvaluatorService/${rpc}`;
      const asIs = (bytes: Buffer): Buffer => bytes;
      const pending = client.makeUnaryRequest(path, asIs, asIs, Buffer.from(request), (error, response) => {
        signal?.removeEventListener('abort', cancel);
        if (error) reject(errorOf(error, rpc));
        else resolve(response as Buffer);
      });
      const cancel = (): void => pending.cancel();
      signal?.addEventListener('abort', cancel);
    });

  const errorOf = ({ code, details }: ServiceError, rpc: string): Error => {
    const gone = code === status.UNAVAILABLE || code === status.CANCELLED || /RST_STREAM/.test(details);
    if (!gone) return modelFault(name, `answered ${rpc} with ${status[code]}: ${details}`);
    return new ModelLost(`the program of the model ${name} does not answer at ${url}: ${printable(details, 300)}`);
  };

  return {
    name,
    async current() {
      const response = await call('IdentifyModel', new Uint8Array(), AbortSignal.timeout(IDENTIFY_WITHIN_MS));
      const { hash } = codecOf('IdentifyModelResponse').decode(response);
      if (MODEL_HASH.test(hash)) return { name, hash, call };
      throw modelFault(name, `must report a hash of 64 lower-case hexadecimal digits, got "${printable(hash, 80)}"`);
    },
  };
}
