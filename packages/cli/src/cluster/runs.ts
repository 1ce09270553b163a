import { RunFailed, type State } from '@tailgrid/client';
import { print, runListText, runText, workerListText } from './display.ts';
import type { ClientFlags } from './options.ts';
import { withClient, withProgress } from './session.ts';

export function list(flags: ClientFlags & { state?: State; limit: number }): Promise<void> {
  return withClient(flags, async (client) => print(await client.list(flags), flags, runListText));
}

export function show(runId: string, flags: ClientFlags): Promise<void> {
  return withClient(flags, async (client) => print(await client.get(runId), flags, runText));
}

export function watch(runId: string, flags: ClientFlags): Promise<void> {
  return withClient(flags, async (client) => {
    const run = await withProgress((options) => client.watch(runId, options));
    print(run, flags, runText);
    if (run.state !== 'succeeded') throw new RunFailed(run);
  });
}

export function cancel(runId: string, flags: ClientFlags): Promise<void> {
  return withClient(flags, async (client) => print(await client.cancel(runId), flags, runText));
}

export function resume(runId: string, flags: ClientFlags): Promise<void> {
  return withClient(flags, async (client) => print(await client.resume(runId), flags, runText));
}

export function workers(flags: ClientFlags): Promise<void> {
  return withClient(flags, async (client) => print(await client.workers(), flags, workerListText));
}
