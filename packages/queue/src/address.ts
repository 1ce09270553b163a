import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { InvalidInput } from '@tailgrid/contracts';
import type { RedisOptions } from 'ioredis';

export interface RedisAccess {
  readonly url: string;
  /** Takes the place of the URL's. */
  readonly password?: string;
  readonly tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>;
}

export interface RedisAddress {
  /** Safe to show: hosts and ports alone. */
  readonly name: string;
  readonly options: RedisOptions;
}

const URL_PARTS =
  /^redis(?<secure>s?)(?<sentinel>\+sentinel)?:\/\/(?:(?<user>[^:@/]*):(?<password>.*)@)?(?<hosts>[^/@]+)(?:\/(?<path>[\w./-]*))?$/;
const HOST_AND_PORT = /^(?:\[(?<ipv6>[\da-fA-F:.]+)\]|(?<name>[\w.-]+))(?::(?<port>\d{1,5}))?$/;

/** It never repeats the URL, which may hold a password. */
function malformed(): InvalidInput {
  return new InvalidInput(
    'the Redis URL must be redis[s]://[USER:PASSWORD@]HOST[:PORT][/DB] or ' +
      'redis[s]+sentinel://[USER:PASSWORD@]HOST[:PORT],.../MASTER[/DB], with the password percent-encoded',
  );
}

export function redisAddressOf(access: RedisAccess): RedisAddress {
  const parts = URL_PARTS.exec(access.url)?.groups;
  if (!parts) throw malformed();
  if (access.tls && !parts.secure) throw new InvalidInput('certificates for Redis need a URL that begins with rediss');
  const hosts = parts.hosts.split(',').map((host) => hostOf(host, parts.sentinel ? 26379 : 6379));
  const path = (parts.path ?? '').split('/').filter(Boolean);
  const master = parts.sentinel && path.shift();
  const [db = '0', ...rest] = path;
  if (!/^\d+$/.test(db) || rest.length > 0 || (parts.sentinel ? !master : hosts.length > 1)) throw malformed();

  const username = unescaped(parts.user);
  const password = access.password ?? unescaped(parts.password);
  const tls = parts.secure ? (access.tls ?? {}) : undefined;
  const server = master
    ? {
        name: master,
        sentinels: hosts,
        sentinelUsername: username,
        sentinelPassword: password,
        tls,
        sentinelTLS: tls,
        enableTLSForSentinelMode: Boolean(tls),
      }
    : { ...hosts[0], tls: tls && { ...tls, servername: isIP(hosts[0].host) ? undefined : hosts[0].host } };
  return { name: parts.hosts, options: { ...server, db: Number(db), username, password } };
}

function hostOf(text: string, usualPort: number): { host: string; port: number } {
  const parts = HOST_AND_PORT.exec(text)?.groups;
  const port = Number(parts?.port ?? usualPort);
  if (!parts || port < 1 || port > 65535) throw malformed();
  return { host: parts.ipv6 ?? parts.name, port };
}

function unescaped(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    throw malformed();
  }
}
