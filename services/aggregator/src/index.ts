import { type Study, studyNamed } from '@tailgrid/engine';
import { joinCluster, readRun, type Service, type ServiceOptions, workOnRuns } from '@tailgrid/queue';
import { foldRun } from './fold-run.ts';

export interface AggregatorOptions extends ServiceOptions {
  readonly studies: readonly Study[];
}

/** Folds the partial results of runs. It has nothing to drain: what it has not checkpointed is still in Redis. */
export async function startAggregator(options: AggregatorOptions): Promise<Service> {
  const member = await joinCluster('aggregator', options);
  const folding = workOnRuns(member, async (run) => {
    const { stored } = await readRun(member.redis, run.id);
    await foldRun(run, studyNamed(options.studies, stored.study), member);
  });
  member.log.info('ready');
  return {
    async stop() {
      await folding.stop();
      await member.leave();
    },
  };
}
