import { createServer } from 'node:http';
import { listenOpenly, type OpenAddress } from './listen.ts';

/** A service that is not live needs a restart. One that is not ready should be sent no calls. */
type Probe = 'live' | 'ready';

const PROBE_AT = new Map<string, Probe>([
  ['/livez', 'live'],
  ['/readyz', 'ready'],
]);

export class Health {
  readonly #checks: { probe: Probe; complaint: string; fails: () => boolean }[] = [];

  failWhile(probe: Probe, complaint: string, fails: () => boolean): void {
    this.#checks.push({ probe, complaint, fails });
  }

  /** What is not live is not ready either. */
  complaints(asked: Probe): string[] {
    const failing = this.#checks.filter(({ probe, fails }) => (asked === 'ready' || probe === 'live') && fails());
    return failing.map(({ complaint }) => complaint);
  }
}

/** Answers until the process ends, so that a service is still live while it drains. Returns its address. */
export function serveProbes(health: Health, address: OpenAddress): Promise<string> {
  const server = createServer(({ url = '' }, response) => {
    const probe = PROBE_AT.get(url.split('?')[0]);
    const complaints = probe ? health.complaints(probe) : ['ask for /livez or /readyz'];
    const status = complaints.length === 0 ? 200 : probe ? 503 : 404;
    response.writeHead(status, { 'content-type': 'text/plain' }).end(`${complaints.join('\n') || 'ok'}\n`);
  });
  return listenOpenly('probes', server, address);
}
