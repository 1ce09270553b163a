import type { Run, Schedule, WorkerStatus } from '@tailgrid/contracts';
import { backlogs, type Membership } from '@tailgrid/queue';
import type { Api, Call } from '../api.ts';
import { sumOf } from '../readings.ts';
import { type Pace, Stopwatch } from './pace.ts';

/** All that the console's page shows. */
export interface Overview {
  readonly runsRunning: number;
  readonly batchesRemaining: number;
  /** The oldest of them. */
  readonly running: readonly { readonly run: Run; readonly pace?: Pace }[];
  /** A page of runs in any state, the newest first. */
  readonly runs: readonly Run[];
  readonly pageToken: string;
  readonly nextPageToken: string;
  readonly schedules: readonly Schedule[];
  readonly workers: readonly WorkerStatus[];
}

const MOST_RUNNING = 10;
const RUNS_ON_A_PAGE = 20;

export function overviewsOf(api: Api, { redis }: Membership): (pageToken: string, call: Call) => Promise<Overview> {
  const stopwatch = new Stopwatch();
  return async (pageToken, call) => {
    const [left, page, { workers }, { schedules }] = await Promise.all([
      backlogs(redis),
      api.ListRuns({ state: 'RUN_STATE_UNSPECIFIED', pageSize: RUNS_ON_A_PAGE, pageToken }, call),
      api.ListWorkers({}, call),
      api.ListSchedules({}, call),
    ]);
    const runIds = left.slice(0, MOST_RUNNING).map(({ runId }) => runId);
    // One that has just been forgotten, or has a later format, is left out as it is from the list.
    const replies = await Promise.all(runIds.map((runId) => api.GetRun({ runId }, call).catch(() => undefined)));
    const running = replies.flatMap((reply) => {
      const run = reply?.run;
      return run?.progress ? [{ run, pace: stopwatch.paceOf(run.id, run.progress, performance.now()) }] : [];
    });
    stopwatch.keepOnly(runIds);
    const batchesRemaining = sumOf(left, ({ remaining }) => remaining);
    return { runsRunning: left.length, batchesRemaining, running, ...page, pageToken, schedules, workers };
  };
}
