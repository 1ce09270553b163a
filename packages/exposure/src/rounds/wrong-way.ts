import { codecOf, type ExposureBatch, type ExposureWrongWay, type ExposureWrongWays } from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import { type Credit, survivalTo } from '../book/credit.ts';
import type { CreditSet } from '../book/plan.ts';
import { givenDefault, scoresOf } from '../measures/credit.ts';
import type { ExposureRequest } from '../settings.ts';
import { joining, pathsOf, runAll } from './gather.ts';
import { type Session, type Setup, type Space, setupOf, simulationOf, spansOf } from './workspace.ts';

/** Ranks need all paths in one place, so a batch takes a few times on every path, and there is a cap on the paths. */
export const MOST_WRONG_WAY_PATHS = 50_000;
const VALUES_PER_BATCH = 2_000_000;

function cellsOf({ creditSets }: Setup): { creditSet: CreditSet; point: number }[] {
  return creditSets
    .filter(({ set }) => set.counterparty.wrongWay)
    .flatMap((creditSet) => creditSet.unit.times.slice(1).map((_, i) => ({ creditSet, point: i + 1 })));
}

function evaluate(batch: ExposureBatch, workspace: Space): ExposureWrongWays {
  const { pass, paths, cells } = batch as Required<ExposureBatch>;
  const simulation = simulationOf(workspace, pass, 'credit');
  const row = (): Float64Array => new Float64Array(paths.end);
  const samples = cellsOf(workspace.once(setupOf))
    .slice(cells.first, cells.end)
    .map(({ creditSet, point }) => ({ ...creditSet, point, value: row(), exposure: row(), deflator: row() }));
  simulation.forEachBlock(paths, (first, count) => {
    for (const sample of samples) {
      const { value, exposure } = simulation.exposuresOf([sample.unit], sample.point);
      sample.value.set(value.subarray(0, count), first);
      sample.exposure.set(exposure.subarray(0, count), first);
      sample.deflator.set(simulation.deflatorAt(sample.unit.times[sample.point]).subarray(0, count), first);
    }
  });
  const scores = scoresOf(paths.end);
  const points = samples.map((sample) => {
    const [time, { credit, wrongWay = 0 }] = [sample.unit.times[sample.point], sample.set.counterparty];
    const copula = {
      correlation: wrongWay,
      defaultChance: 1 - survivalTo(credit as Credit, time),
      level: workspace.request.level,
    };
    return { nettingSet: sample.set.id, time, ...givenDefault(sample, scores, copula) };
  });
  return { points };
}

export const wrongWayTask: Task<ExposureRequest, ExposureBatch, ExposureWrongWays, ExposureWrongWays> = {
  name: 'wrongWay',
  batch: codecOf('ExposureBatch'),
  partial: codecOf('ExposureWrongWays'),
  total: codecOf('ExposureWrongWays'),
  evaluate,
  fold: joining('points'),
};

export function wrongWayBatchesOf(setup: Setup): ExposureBatch[] {
  const paths = { first: 0, end: Math.min(setup.request.paths, MOST_WRONG_WAY_PATHS) };
  const spans = spansOf({ first: 0, end: cellsOf(setup).length }, Math.floor(VALUES_PER_BATCH / paths.end));
  return spans.map((cells) => ({ paths, cells, depth: 0 }));
}

/** Exposure given default, for each set whose counterparty has a correlation. The session's pass must be risk-neutral. */
export async function measureWrongWay(session: Session): Promise<ExposureWrongWay[]> {
  const batches = wrongWayBatchesOf(session).map((batch) => ({ ...batch, pass: session.pass }));
  const round = { label: 'simulating wrong-way risk', batches, initial: { points: [] }, workOf: pathsOf };
  return (await runAll(session.executor, wrongWayTask, round)).points;
}
