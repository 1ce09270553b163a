import { InvalidArgumentError, Option } from 'commander';
import { wholeNumber } from '../options.ts';

const USUAL_PORT = 7707;
const MS_IN: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

function millisecondsOf(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/.exec(text) ?? [];
  return Math.round(Number(amount) * MS_IN[unit]);
}

/** Its value is in milliseconds. */
function durationOption(flag: string, description: string, [least, usual, most]: [string, string, string]): Option {
  const parse = (text: string): number => {
    const ms = millisecondsOf(text);
    if (ms >= millisecondsOf(least) && ms <= millisecondsOf(most)) return ms;
    throw new InvalidArgumentError(`It must be a time from ${least} to ${most}, in ms, s, m, h or d.`);
  };
  return new Option(`${flag} <time>`, description).argParser(parse).default(parse(usual), usual);
}

export interface ServiceFlags {
  readonly lease: number;
  readonly drain: number;
  readonly logLevel: string;
  readonly healthHost: string;
  readonly healthPort?: number;
  readonly allowAnonymousMonitoring?: boolean;
}

export const serviceOptions = (): Option[] => [
  durationOption('--lease', 'how long a silent service keeps its runs and batches', ['200ms', '5s', '1h']),
  durationOption('--drain', 'how long work may go on after SIGTERM', ['0s', '25s', '1d']),
  new Option('--log-level <level>', 'the least that is logged')
    .choices(['debug', 'info', 'warn', 'error'])
    .env('TAILGRID_LOG_LEVEL')
    .default('info'),
  new Option('--health-port <n>', 'answer /livez and /readyz on this port').argParser(wholeNumber(0, 65535)),
  new Option('--health-host <address>', 'the address of that port').default('127.0.0.1'),
  new Option('--allow-anonymous-monitoring', 'serve probes and metrics beyond this machine, to anyone'),
];

export const batchTimeoutOption = (): Option =>
  durationOption('--batch-timeout', 'how long one batch may take', ['100ms', '1h', '7d']);

export interface RedisFlags {
  readonly redis: string;
  readonly redisPasswordFile?: string;
  readonly redisCa?: string;
  readonly redisCert?: string;
  readonly redisKey?: string;
}

export const redisOptions = ({ required } = { required: true }): Option[] => [
  new Option('--redis <url>', 'redis[s]://HOST:PORT, or redis[s]+sentinel://HOST:PORT,.../MASTER')
    .env('TAILGRID_REDIS')
    .makeOptionMandatory(required),
  new Option('--redis-password-file <file>', 'holds the password of Redis'),
  new Option('--redis-ca <file>', 'the authority that signed the certificate of Redis'),
  new Option('--redis-cert <file>', 'a certificate to show to Redis'),
  new Option('--redis-key <file>', 'the key of that certificate'),
];

export interface CoordinatorFlags {
  readonly host: string;
  readonly port: number;
  readonly consolePort?: number;
  readonly tokens?: string;
  readonly webhooks?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsClientCa?: string;
  readonly allowAnonymous?: boolean;
  readonly keep: number;
  readonly maxRuns: number;
}

export const coordinatorOptions = (): Option[] => [
  new Option('--host <address>', 'the address to listen on').default('127.0.0.1'),
  new Option('--port <n>', 'the port to listen on; 0 for any').argParser(wholeNumber(0, 65535)).default(USUAL_PORT),
  new Option('--console-port <n>', 'serve the web console on this port').argParser(wholeNumber(0, 65535)),
  new Option('--tokens <file>', 'let in only these callers: lines of NAME ROLE TOKEN'),
  new Option('--webhooks <file>', 'the only addresses that runs may notify: lines of NAME URL SECRET'),
  new Option('--tls-cert <file>', 'serve TLS with this certificate'),
  new Option('--tls-key <file>', 'the key of that certificate'),
  new Option('--tls-client-ca <file>', 'let in only clients with a certificate from this authority'),
  new Option('--allow-anonymous', 'listen beyond this machine without tokens or client certificates'),
  durationOption('--keep', 'how long a run is kept after it ends', ['1s', '7d', '3650d']),
  new Option('--max-runs <n>', 'how many runs may be running').argParser(wholeNumber(1, 10_000)).default(1000),
];

export interface ClientFlags {
  readonly server: string;
  readonly tokenFile?: string;
  readonly tls?: boolean;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly json?: boolean;
}

export const clientOptions = (): Option[] => [
  new Option('--server <host:port>', 'the coordinator').env('TAILGRID_SERVER').default(`127.0.0.1:${USUAL_PORT}`),
  new Option('--token-file <file>', 'holds your token, unless TAILGRID_TOKEN does'),
  new Option('--tls', 'connect with TLS'),
  new Option('--tls-ca <file>', "the authority that signed the coordinator's certificate").implies({ tls: true }),
  new Option('--tls-cert <file>', 'a certificate to show to the coordinator').implies({ tls: true }),
  new Option('--tls-key <file>', 'the key of that certificate').implies({ tls: true }),
];
