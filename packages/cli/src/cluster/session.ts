import { CallRefused, ClusterClient, RunFailed, type RunStatus, type WaitOptions } from '@tailgrid/client';
import { InvalidInput } from '@tailgrid/contracts';
import { printable } from '@tailgrid/report';
import { ProgressDisplay } from '../progress-display.ts';
import { readSecret, readTls } from './credentials.ts';
import { exposesToken } from './exposure.ts';
import type { ClientFlags } from './options.ts';

/** Refusals that the user can mend by calling differently. */
const BAD_INPUT = ['NOT_FOUND', 'ALREADY_EXISTS', 'UNAUTHENTICATED', 'PERMISSION_DENIED'];

export async function withClient<Value>(
  flags: ClientFlags,
  use: (client: ClusterClient) => Promise<Value>,
): Promise<Value> {
  const options = {
    server: flags.server,
    token: flags.tokenFile === undefined ? process.env.TAILGRID_TOKEN || undefined : readSecret(flags.tokenFile),
    tls: flags.tls ? readTls({ ca: flags.tlsCa, cert: flags.tlsCert, key: flags.tlsKey }) : undefined,
  };
  const client = new ClusterClient(options);
  if (exposesToken(options))
    process.stderr.write(`warning: without --tls, the token goes to ${flags.server} in the clear\n`);
  try {
    return await use(client);
  } catch (error) {
    if (error instanceof CallRefused && BAD_INPUT.includes(error.status)) throw new InvalidInput(error.message);
    throw error instanceof RunFailed ? new Error(printable(error.message)) : error;
  } finally {
    client.close();
  }
}

/** Shows a run's progress on standard error while `wait` waits for it. */
export async function withProgress<Value>(wait: (options: WaitOptions) => Promise<Value>): Promise<Value> {
  const display = new ProgressDisplay();
  let headline: string | undefined;
  // A line of its own, which the display would not hold back as too soon after the last.
  const tell = (news: string): void => {
    if (news === headline) return;
    display.close();
    process.stderr.write(`${printable(news)}\n`);
    headline = news;
  };
  const onStatus = ({ id, waitingFor, progress }: RunStatus): void => {
    tell(`run ${id}${waitingFor.length > 0 ? ` is waiting for ${waitingFor.join(' and ')}` : ''}`);
    display.update({ ...progress, label: printable(progress.label) });
  };
  try {
    return await wait({ onStatus, onOutage: ({ message }) => tell(`${message}; trying again`) });
  } finally {
    display.close();
  }
}
