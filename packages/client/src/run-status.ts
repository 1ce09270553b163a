import type { Run, RunProgress } from '@tailgrid/contracts';

export type State = 'running' | 'succeeded' | 'failed' | 'cancelled';
export type Priority = 'low' | 'normal' | 'high';

/** The API's `Run`, with its enumerations as plain words. */
export interface RunStatus extends Omit<Run, 'state' | 'priority' | 'progress'> {
  readonly state: State;
  readonly priority: Priority;
  readonly progress: RunProgress;
}

export function statusOf({ run }: { run?: Run }): RunStatus {
  if (!run?.progress) throw new Error('the server answered without a run');
  return { ...run, state: wordOf(run.state), priority: wordOf(run.priority), progress: run.progress };
}

export function wordOf<Word extends string>(constant: string): Word {
  return constant.slice(constant.lastIndexOf('_') + 1).toLowerCase() as Word;
}

export function capitals<Word extends string>(word: Word): Uppercase<Word> {
  return word.toUpperCase() as Uppercase<Word>;
}
