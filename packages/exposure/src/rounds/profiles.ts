import {
  codecOf,
  type ExposureBatch,
  type ExposurePartial,
  type ExposurePoint,
  type ExposureQuestion,
  type ExposureSample,
  type ExposureTail,
  type Span,
} from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import type { Moments } from '@tailgrid/numerics';
import { CellMeans, MEAN, MEANS } from '../measures/means.ts';
import { effectiveEeOf } from '../measures/profile.ts';
import { tailReaderFor } from '../measures/quantiles.ts';
import { absorb, emptySample, estimateOf, pathsIn } from '../measures/sample.ts';
import { Tail } from '../measures/tail.ts';
import {
  covers,
  emptyWindow,
  type Kept,
  likelyMost,
  mergeInto,
  packed,
  reachWithin,
  unpacked,
  type Window,
} from '../measures/window.ts';
import { pathsPerReplicate } from '../models/choices.ts';
import type { ExposureRequest } from '../settings.ts';
import { pathBatchesOf, type Session, type Setup, type Space, setupOf, simulationOf, spansOf } from './workspace.ts';

/** What the windows of one round may hold, in values. A run with more takes its cells in several rounds. */
const MOST_WINDOW_VALUES = 5_000_000;

interface Total {
  readonly question: ExposureQuestion;
  readonly cautious: boolean;
  sample: ExposureSample;
  readonly windows: Window[];
  readonly answers: ExposureTail[];
}

const wire = codecOf('ExposureTotal');

export const profilesTask: Task<ExposureRequest, ExposureBatch, ExposurePartial, Total> = {
  name: 'profiles',
  batch: codecOf('ExposureBatch'),
  partial: codecOf('ExposurePartial'),
  total: {
    encode({ windows, ...rest }) {
      const [ceilings, above] = [windows.map(({ ceiling }) => ceiling), windows.map((window) => window.above)];
      return wire.encode({ ...rest, tails: packed(windows), ceilings, above });
    },
    decode(bytes) {
      const { tails, ceilings, above, ...rest } = wire.decode(bytes) as Required<ReturnType<typeof wire.decode>>;
      const windows = unpacked(tails).map(({ values, paths }, cell) => ({
        above: above[cell],
        ceiling: ceilings[cell],
        floor: tails.floors[cell],
        values: Array.from(values),
        paths: Array.from(paths),
      }));
      return { ...rest, windows };
    },
  },
  evaluate,
  fold(total, partial) {
    const { moments, tails } = partial as Required<ExposurePartial>;
    const reader = tailReaderFor(total.question);
    total.sample = absorb(total.sample, moments);
    const share = pathsIn(total.sample) / total.question.paths;
    while (total.windows.length < tails.counts.length) total.windows.push(emptyWindow());
    mergeInto(total.windows, tails, total.cautious ? { head: 0, depth: reader.depth } : reachWithin(reader, share));
    return share < 1 ? total : answered(total);
  },
};

/** The windows are let go, so that a run's record is small. There are no answers if one might lack a value that counts. */
function answered({ windows, ...total }: Total): Total {
  const reader = tailReaderFor(total.question);
  const isExact = windows.every((window) => covers(window, reader));
  return { ...total, windows: [], answers: isExact ? windows.map((window) => reader.read(window, window.above)) : [] };
}

/** The means and the largest exposures of some cells, over some paths. */
export function measureCells(
  batch: ExposureBatch,
  workspace: Space,
): { moments: Moments; tails: (Kept & { floor: number })[] } {
  const { pass, paths, cells, depth } = batch as Required<ExposureBatch>;
  const { holdings, times } = workspace.once(setupOf).plan;
  const simulation = simulationOf(workspace, pass, 'profiles');
  const means = new CellMeans(cells.end - cells.first);
  const measured = Array.from({ length: cells.end - cells.first }, (_, i) => {
    const [holding, point] = [holdings[Math.floor((cells.first + i) / times.length)], (cells.first + i) % times.length];
    const [read, deflator] = [simulation.readerOf(holding, point), simulation.deflatorAt(times[point])];
    return { holding, point, read, deflator, tail: new Tail(depth) };
  });
  simulation.forEachBlock(paths, (firstPath, count) => {
    for (let i = 0; i < measured.length; i++) {
      const { holding, point, read, deflator, tail } = measured[i];
      if (firstPath === paths.first) means.begin(i, simulation.exposuresOf(holding, point), deflator);
      const rows = read();
      means.add(i, rows, deflator, count);
      // A tail takes nothing at or below 0, so a value serves for its positive part.
      tail.add(rows.exposure ?? rows.value, count, firstPath);
    }
  });
  return { moments: means.moments(paths.end - paths.first), tails: measured.map(({ tail }) => tail.kept()) };
}

function evaluate(batch: ExposureBatch, workspace: Space): ExposurePartial {
  const { moments, tails } = measureCells(batch, workspace);
  return { moments, tails: packed(tails) };
}

export const questionOf = ({ paths, level, confidence, interval }: ExposureRequest): ExposureQuestion => ({
  paths,
  level,
  confidence,
  interval,
});

/** The cells of each round. */
export function cellRoundsOf({ request, plan }: Setup): Span[] {
  const cells = plan.holdings.length * plan.times.length;
  const tailPaths = (1 - request.level) * request.paths;
  const width = Math.min(likelyMost(tailPaths), 30 * Math.sqrt(tailPaths) + 30);
  const rounds = Math.ceil((cells * width) / MOST_WINDOW_VALUES);
  return spansOf({ first: 0, end: cells }, Math.ceil(cells / rounds));
}

/** The points of each of the plan's holdings. `shareOf` is how deep a batch goes, given its expected part of the tail. */
export async function measureHoldings(
  session: Session,
  label: string,
  shareOf = likelyMost,
): Promise<ExposurePoint[][]> {
  const { times, holdings } = session.plan;
  const points: ExposurePoint[] = [];
  for (const cells of cellRoundsOf(session)) {
    const first = await measureRound(session, label, cells, shareOf);
    const { sample, answers } = first.answers.length > 0 ? first : await measureRound(session, label, cells);
    for (const [i, tail] of answers.entries())
      points.push(pointOf(session.request, times[(cells.first + i) % times.length], tail, sample, i));
  }
  return holdings.map((_, holding) => {
    const own = points.slice(holding * times.length, (holding + 1) * times.length);
    return effectiveEeOf(own).map((effectiveEe, i) => ({ ...own[i], effectiveEe }));
  });
}

/** Without `shareOf` it is cautious: it keeps whole tails, and cannot fail. */
function measureRound(session: Session, label: string, cells: Span, shareOf?: typeof likelyMost): Promise<Total> {
  const { request, executor, pass } = session;
  const [question, batches] = [questionOf(request), pathBatchesOf(session)];
  const { depth } = tailReaderFor(question);
  const sample = emptySample(MEANS * (cells.end - cells.first), pathsPerReplicate(request));
  const sizeOf = (index: number): number => batches[index].end - batches[index].first;
  return executor.run(profilesTask, {
    label,
    batches: batches.length,
    initial: { question, cautious: !shareOf, sample, windows: [], answers: [] },
    batchAt: (index) => ({
      pass,
      paths: batches[index],
      cells,
      depth: Math.min(shareOf?.((depth * sizeOf(index)) / request.paths) ?? depth, depth, sizeOf(index)),
    }),
    workAt: sizeOf,
  });
}

function pointOf(
  request: ExposureRequest,
  time: number,
  tail: ExposureTail,
  sample: ExposureSample,
  cell: number,
): ExposurePoint {
  const [ee, ene, discountedEe, discountedEne, value, sharePositive] = Object.values(MEAN).map((measure) =>
    estimateOf(sample, cell * MEANS + measure),
  );
  const { low, high, bound, esError, ...estimates } = tail;
  // A mean of exposures that is taken from one of them can round to a hair below 0.
  const atLeastZero = ({ mean }: { mean: number }): number => Math.max(mean, 0);
  return {
    time,
    meanValue: value.mean,
    ee: atLeastZero(ee),
    eeError: ee.error,
    ene: atLeastZero(ene),
    eneError: ene.error,
    discountedEe: atLeastZero(discountedEe),
    discountedEeError: discountedEe.error,
    discountedEne: atLeastZero(discountedEne),
    discountedEneError: discountedEne.error,
    effectiveEe: 0,
    meanOfPositives: sharePositive.mean > 0 ? atLeastZero(ee) / sharePositive.mean : 0,
    pfe: tail[request.estimator],
    tail: sample.pathsPerReplicate > 0 ? estimates : tail,
    factorValues: [],
  };
}
