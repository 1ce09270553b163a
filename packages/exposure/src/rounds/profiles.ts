import {
  codecOf,
  type ExposureBatch,
  type ExposurePartial,
  type ExposurePoint,
  type ExposureQuestion,
  type ExposureSample,
  type ExposureTail,
  type ExposureTails,
  type Span,
} from '@tailgrid/contracts';
import type { Task } from '@tailgrid/engine';
import type { Moments } from '@tailgrid/numerics';
import { CellMeans, MEAN, MEANS } from '../measures/means.ts';
import { effectiveEeOf } from '../measures/profile.ts';
import { tailReaderFor } from '../measures/quantiles.ts';
import { absorb, emptySample, estimateOf, pathsIn } from '../measures/sample.ts';
import { mergeInto, packed, Tail } from '../measures/tail.ts';
import { pathsPerReplicate } from '../models/choices.ts';
import type { ExposureRequest } from '../settings.ts';
import { pathBatchesOf, type Session, type Setup, type Space, setupOf, simulationOf, spansOf } from './workspace.ts';

/** The tails that one round may hold, in values: about 200 MB. A run with more takes its cells in several rounds. */
const MOST_TAIL_VALUES = 12_000_000;

interface Total {
  readonly question: ExposureQuestion;
  sample: ExposureSample;
  tails: Tail[];
  /** By cell: no batch left out anything above this. */
  floors: number[];
  answers: ExposureTail[];
}

const wire = codecOf('ExposureTotal');

export const profilesTask: Task<ExposureRequest, ExposureBatch, ExposurePartial, Total> = {
  name: 'profiles',
  batch: codecOf('ExposureBatch'),
  partial: codecOf('ExposurePartial'),
  total: {
    encode: ({ question, sample, tails, floors, answers }) =>
      wire.encode({ question, sample, tails: packed(tails, floors), answers }),
    decode(bytes) {
      const { question, sample, tails, answers } = wire.decode(bytes) as Required<ReturnType<typeof wire.decode>>;
      const total = { question, sample, tails: [], floors: [], answers };
      addTails(total, tails);
      return total;
    },
  },
  evaluate,
  fold(total, { moments, tails }) {
    total.sample = absorb(total.sample, moments as Moments);
    addTails(total, tails as ExposureTails);
    return pathsIn(total.sample) < total.question.paths ? total : answered(total);
  },
};

function addTails(total: Total, more: ExposureTails): void {
  if (total.tails.length < more.counts.length) {
    const { depth } = tailReaderFor(total.question);
    total.tails = more.counts.map(() => new Tail(depth));
  }
  mergeInto(total.tails, more);
  total.floors = more.floors.map((floor, cell) => Math.max(floor, total.floors[cell] ?? 0));
}

/** The tails are let go, so that a run's record is small. There are no answers if one might lack a value that counts. */
function answered({ question, sample, tails, floors }: Total): Total {
  const reader = tailReaderFor(question);
  const isWhole = tails.every(
    ({ values, count }, cell) =>
      floors[cell] === 0 || values.subarray(0, count).filter((value) => value >= floors[cell]).length >= reader.depth,
  );
  return { question, sample, tails: [], floors: [], answers: isWhole ? tails.map((tail) => reader.read(tail)) : [] };
}

/** The means and the largest exposures of some cells, over some paths. */
export function measureCells(batch: ExposureBatch, workspace: Space): { moments: Moments; tails: Tail[] } {
  const { pass, paths, cells, depth } = batch as Required<ExposureBatch>;
  const { holdings, times } = workspace.once(setupOf).plan;
  const simulation = simulationOf(workspace, pass, 'profiles');
  const means = new CellMeans(cells.end - cells.first);
  const tails = Array.from({ length: cells.end - cells.first }, () => new Tail(depth));
  simulation.forEachBlock(paths, (firstPath, count) => {
    for (let i = 0; i < tails.length; i++) {
      const point = (cells.first + i) % times.length;
      const exposures = simulation.exposuresOf(holdings[(cells.first + i - point) / times.length], point);
      const deflator = simulation.deflatorAt(times[point]);
      if (firstPath === paths.first) means.begin(i, exposures, deflator);
      means.add(i, exposures, deflator, count);
      tails[i].addAll(exposures.exposure, count, firstPath);
    }
  });
  return { moments: means.moments(paths.end - paths.first), tails };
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
  const depth = likelyShare((1 - request.level) * request.paths);
  const rounds = Math.ceil((cells * depth) / MOST_TAIL_VALUES);
  return spansOf({ first: 0, end: cells }, Math.ceil(cells / rounds));
}

/** A batch returns more than its share of the tail, by a margin that fails less than once in 1e10 cells. */
const likelyShare = (expected: number): number => Math.ceil(expected + 7 * Math.sqrt(expected) + 10);

/** The points of each of the plan's holdings. `shareOf` is how deep a batch goes, given its expected part of the tail. */
export async function measureHoldings(
  session: Session,
  label: string,
  shareOf = likelyShare,
): Promise<ExposurePoint[][]> {
  const { times, holdings } = session.plan;
  const points: ExposurePoint[] = [];
  for (const cells of cellRoundsOf(session)) {
    const first = await measureRound(session, label, cells, shareOf);
    const { sample, answers } =
      first.answers.length > 0 ? first : await measureRound(session, label, cells, () => Infinity);
    for (const [i, tail] of answers.entries())
      points.push(pointOf(session.request, times[(cells.first + i) % times.length], tail, sample, i));
  }
  return holdings.map((_, holding) => {
    const own = points.slice(holding * times.length, (holding + 1) * times.length);
    return effectiveEeOf(own).map((effectiveEe, i) => ({ ...own[i], effectiveEe }));
  });
}

function measureRound(session: Session, label: string, cells: Span, shareOf: typeof likelyShare): Promise<Total> {
  const { request, executor, pass } = session;
  const [question, batches] = [questionOf(request), pathBatchesOf(session)];
  const { depth } = tailReaderFor(question);
  const sample = emptySample(MEANS * (cells.end - cells.first), pathsPerReplicate(request));
  const sizeOf = (index: number): number => batches[index].end - batches[index].first;
  return executor.run(profilesTask, {
    label,
    batches: batches.length,
    initial: { question, sample, tails: [], floors: [], answers: [] },
    batchAt: (index) => ({
      pass,
      paths: batches[index],
      cells,
      depth: Math.min(shareOf((depth * sizeOf(index)) / request.paths), depth, sizeOf(index)),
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
