import { runThen } from '@tailgrid/library/run';
import { loadRunFile } from '@tailgrid/library/run-files';
import type { ComputeOptions } from '@tailgrid/library/threads';
import { type DeliveryOptions, deliver } from '../deliver.ts';
import { ProgressDisplay } from '../progress-display.ts';

export async function runCommand(
  file: string,
  options: ComputeOptions & DeliveryOptions & { set?: string[] },
): Promise<void> {
  const submission = await loadRunFile(file, options);
  const advice = options.out === undefined ? 'with --out, a run can be resumed' : 'run the same command to go on';
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => interruption.abort(new Error(`interrupted: ${advice}`)));

  const display = new ProgressDisplay();
  const hooks = {
    signal: interruption.signal,
    onProgress: display.update.bind(display),
    onResume: () => process.stderr.write('resuming the run that was interrupted in this folder\n'),
  };
  await runThen(submission, { ...options, ...hooks }, (archive) => {
    display.close();
    return deliver(archive, options);
  }).finally(() => display.close());
}
