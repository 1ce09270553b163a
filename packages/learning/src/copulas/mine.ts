import { exp, indexDraws, log, mean } from '@tailgrid/numerics';
import { scaleOf } from '../networks/scaling.ts';
import { type ScoreFunction, trainCritic } from './critic.ts';
import { donskerVaradhan } from './objectives.ts';
import { normalScores, type Pairs, pairsAt, pseudoObservations, shuffledRows } from './scores.ts';
import { streamFor } from './streams.ts';
import { type CriticOptions, MINE_CRITIC } from './training.ts';

export interface MineEstimate {
  /** In nats. It estimates a lower bound. */
  readonly information: number;
  /** From the noise of the sample alone, not the gap to the true value. */
  readonly standardError: number;
}

const FOLDS = 4;
/** The shares of the training after which a critic is scored, besides at its end. */
const CHECKPOINTS = [1 / 64, 1 / 16, 1 / 8, 1 / 4, 1 / 2];
/** About how many mismatched pairs stand for independence in a score. */
const MISMATCHES = 10_000;

/**
 * Mutual information by neural estimation (Belghazi and others 2018). Scored on its own sample, a critic finds
 * information even between independent variables. So each fold is scored by a critic trained on the others, at the
 * length of training where they do best together.
 */
export function mine(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  { stream, critic = MINE_CRITIC }: CriticOptions,
): MineEstimate {
  const scores = normalScores(pseudoObservations(x, y, stream));
  const rows = shuffledRows(x.length, indexDraws(streamFor('order', stream), 0));
  const checkpoints = CHECKPOINTS.map((share) => Math.floor(share * critic.steps));

  const folds = Array.from({ length: FOLDS }, (_, fold) => {
    const [held, kept] = [true, false].map((inside) =>
      pairsAt(
        scores,
        rows.filter((_, place) => (place % FOLDS === fold) === inside),
      ),
    );
    const score = scorer(held);
    const terms: Float64Array[] = [];
    const trained = trainCritic({
      joint: kept,
      margins: kept,
      objective: donskerVaradhan(),
      training: critic,
      stream,
      watch: (step, current) => checkpoints.includes(step) && terms.push(score(current())),
    });
    return [...terms, score(trained)];
  });
  const candidates = folds[0].map((_, checkpoint) => scaleOf(folds.flatMap((terms) => [...terms[checkpoint]])));
  const { centre, spread } = candidates.reduce((best, candidate) =>
    candidate.centre > best.centre ? candidate : best,
  );
  return { information: Math.max(centre, 0), standardError: spread / Math.sqrt(x.length - 1) };
}

/** Gives a term for each pair, whose mean is the bound of Donsker and Varadhan. */
function scorer([x, y]: Pairs): (critic: ScoreFunction) => Float64Array {
  const { length } = x;
  const shifted = (shift: number): number[][] => Array.from(x, (score, row) => [score, y[(row + shift) % length]]);
  const shifts = Math.min(length - 1, Math.ceil(MISMATCHES / length));
  const matched = shifted(0);
  const mismatched = Array.from({ length: shifts }, (_, shift) => shifted(shift + 1)).flat();
  return (critic) => {
    const values = critic(mismatched);
    const highest = values.reduce((a, b) => Math.max(a, b));
    const level = highest + log(mean(values.map((value) => exp(value - highest))));
    return critic(matched).map((value) => value - level);
  };
}
