import type { SubmitOptions } from '@tailgrid/client';
import { prepareOutputFolder } from '@tailgrid/library/outputs';
import { loadRunFile } from '@tailgrid/library/run-files';
import { deliver } from '../deliver.ts';
import { print, runText } from './display.ts';
import type { ClientFlags } from './options.ts';
import { withClient, withProgress } from './session.ts';

interface FetchFlags extends ClientFlags {
  readonly out?: string;
}

interface SubmitFlags extends FetchFlags, SubmitOptions {
  readonly wait?: boolean;
  readonly set?: string[];
}

export async function submit(file: string, flags: SubmitFlags): Promise<void> {
  const { wait, set, key, priority, webhook, out, json } = flags;
  const submission = await loadRunFile(file, { set });
  if (out !== undefined) await prepareOutputFolder(out);
  await withClient(flags, async (client) => {
    if (!wait) {
      const run = await withProgress((options) => client.submit(submission, { ...options, key, priority, webhook }));
      return print(run, flags, runText);
    }
    const archive = await withProgress((options) => client.run(submission, { ...options, key, priority, webhook }));
    return deliver(archive, { out, json });
  });
}

export async function fetch(runId: string, flags: FetchFlags): Promise<void> {
  const { out, json } = flags;
  if (out !== undefined) await prepareOutputFolder(out);
  await deliver(await withClient(flags, (client) => client.fetch(runId)), { out, json });
}
