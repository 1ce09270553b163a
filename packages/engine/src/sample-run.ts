import type { RoundRecord, Submission } from '@tailgrid/contracts';
import { taskNamed } from './catalogue.ts';
import { type Evaluator, runInputOf } from './evaluator.ts';
import { Fold } from './fold.ts';
import { type RoundOrder, runStudy, workOf } from './run-study.ts';
import type { Study } from './study.ts';

export interface SampleOptions {
  readonly evaluator: Evaluator;
  /** The CPU time to spend. A round that is a small part of the run may take more, to reach the rounds behind it. */
  readonly seconds: number;
  /** The CPU time used so far, the evaluator's included. */
  cpuSeconds(): number;
}

export interface SampledRound {
  readonly label: string;
  readonly batches: number;
  readonly batchesTimed: number;
  readonly work: number;
  /** Of the whole round. */
  readonly cpuSeconds: number;
  /** The part of it that a thread spends once, on its first batch. */
  readonly warmUpSeconds: number;
}

export interface RunSample {
  readonly rounds: SampledRound[];
  /** Whether the study came to its end. If not, nothing is known of its later rounds. */
  readonly complete: boolean;
  readonly workPlanned: number;
}

interface TimedBatch {
  readonly work: number;
  readonly seconds: number;
}

const FEWEST_TIMED = 4;
const SMALL_SHARE = 0.1;
const MOST_OVERRUN = 4;

/**
 * Times the beginning of a run. A round depends on the totals before it, so rounds are evaluated in full while time
 * allows, and the first that is too long is timed on batches spread across it.
 */
export async function sampleRun(study: Study, submission: Submission, options: SampleOptions): Promise<RunSample> {
  const { evaluator, seconds, cpuSeconds } = options;
  const input = runInputOf(submission);
  const workPlanned = study.plannedWork(study.request.decode(submission.request));
  const timeIsUp = new Error('the sample has used its time');
  const rounds: SampledRound[] = [];
  const began = cpuSeconds();
  const spent = (): number => cpuSeconds() - began;

  const timeRound = async (order: RoundOrder): Promise<RoundRecord> => {
    const { task, batches } = order.opening;
    if (spent() >= MOST_OVERRUN * seconds && rounds.some(({ work }) => work > 0)) throw timeIsUp;
    const work = workOf(order);
    const fold = new Fold(taskNamed(study, task), order.opening);
    const timed: TimedBatch[] = [];
    const allowed = work <= SMALL_SHARE * workPlanned ? MOST_OVERRUN * seconds : seconds;
    for (const index of spreadOver(batches)) {
      if (timed.length >= FEWEST_TIMED && spent() >= seconds) {
        const { untimedSeconds } = costOf(timed, batches, work);
        if (spent() + untimedSeconds > allowed) break;
      }
      const before = cpuSeconds();
      fold.add(index, await evaluator.evaluate({ input, task, batch: order.batchAt(index) }));
      timed.push({ work: order.workAt(index), seconds: cpuSeconds() - before });
    }
    const { untimedSeconds, warmUpSeconds } = costOf(timed, batches, work);
    const cost = { cpuSeconds: totalOf(timed, 'seconds') + untimedSeconds, warmUpSeconds };
    rounds.push({ label: order.label, batches, batchesTimed: timed.length, work, ...cost });
    if (!fold.complete) throw timeIsUp;
    return fold.record();
  };

  const outcome = await runStudy(study, submission.request, timeRound).catch((error: unknown) => {
    if (error !== timeIsUp) throw error;
  });
  return { rounds, complete: outcome !== undefined, workPlanned };
}

/** The pace is taken after the first batch, which also starts a thread or compiles a model. */
function costOf(
  timed: readonly TimedBatch[],
  batches: number,
  work: number,
): { untimedSeconds: number; warmUpSeconds: number } {
  const [first, ...steady] = timed;
  if (steady.length === 0) return { untimedSeconds: 0, warmUpSeconds: 0 };
  const secondsFor = (someWork: number, someBatches: number): number =>
    totalOf(steady, 'seconds') *
    (totalOf(steady, 'work') > 0 ? someWork / totalOf(steady, 'work') : someBatches / steady.length);
  return {
    untimedSeconds: secondsFor(work - totalOf(timed, 'work'), batches - timed.length),
    warmUpSeconds: Math.max(0, first.seconds - secondsFor(first.work, 1)),
  };
}

function totalOf(timed: readonly TimedBatch[], measure: keyof TimedBatch): number {
  return timed.reduce((total, batch) => total + batch[measure], 0);
}

/** Every index once, by a stride near the golden section, so that however few are taken they lie evenly apart. */
export function* spreadOver(count: number): Iterable<number> {
  const commonFactor = (a: number, b: number): number => (b === 0 ? a : commonFactor(b, a % b));
  let stride = Math.round((count * (Math.sqrt(5) - 1)) / 2);
  while (commonFactor(stride, count) !== 1) stride++;
  for (let taken = 0, index = 0; taken < count; taken++, index = (index + stride) % count) yield index;
}
