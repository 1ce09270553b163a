import { once } from 'node:events';
import { type AddressInfo, BlockList, isIP, isIPv6, type Server } from 'node:net';
import { InvalidInput } from '@tailgrid/contracts';

export interface OpenAddress {
  readonly host: string;
  readonly port: number;
  /** Lets it be beyond loopback. */
  readonly allowAnonymous?: boolean;
}

export function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return host === 'localhost' || (isIP(host) !== 0 && loopback.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4'));
}

/** Returns `HOST:PORT`, with the port that was chosen if 0 was asked for. */
export async function listenOn(server: Server, host: string, port: number): Promise<string> {
  const name = isIPv6(host) ? `[${host}]` : host;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new InvalidInput(`cannot listen on ${name}:${port}: ${(error as NodeJS.ErrnoException).code}`);
  }
  return `${name}:${(server.address() as AddressInfo).port}`;
}

/** For a server that asks for no token. `what` names it in the refusal. */
export async function listenOpenly(what: string, server: Server, address: OpenAddress): Promise<string> {
  const { host, port, allowAnonymous } = address;
  if (!(isLoopback(host) || allowAnonymous)) {
    throw new InvalidInput(`serving ${what} on "${host}" shows them to anyone: give --allow-anonymous-monitoring`);
  }
  return listenOn(server.unref(), host, port);
}
