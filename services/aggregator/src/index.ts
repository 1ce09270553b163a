import { type Study, studyNamed } from '@tailgrid/engine';
import {
  Interrupted,
  joinCluster,
  RedisUnreachable,
  type Service,
  type ServiceOptions,
  workOnRuns,
} from '@tailgrid/queue';
import { foldRun } from './fold-run.ts';

export interface AggregatorOptions extends ServiceOptions {
  readonly studies: readonly Study[];
}

/** Folds the partial results of runs. It has nothing to drain: what it has not checkpointed is still in Redis. */
export async function startAggregator(options: AggregatorOptions): Promise<Service> {
  const member = await joinCluster('aggregator', options);
  const folding = workOnRuns(member, (run, _log, { stored }) =>
    member.telemetry.span('fold', stored.traceparent, () =>
      foldRun(run, studyNamed(options.studies, stored.study), member).catch((error: unknown) => {
        // That is how a fold usually learns that its run has ended.
        if (!(error instanceof Interrupted) || error instanceof RedisUnreachable) throw error;
      }),
    ),
  );
  member.log.info('ready');
  return {
    async stop() {
      await folding.stop();
      await member.leave();
    },
  };
}
