import type { ClientOptions } from '@tailgrid/client';
import { isLoopback } from '@tailgrid/telemetry';

/** Whether a token would leave this machine unencrypted. */
export function exposesToken({ server, token, tls }: ClientOptions): boolean {
  const host = server.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
  return token !== undefined && !tls && !isLoopback(host.toLowerCase());
}
