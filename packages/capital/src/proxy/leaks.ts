// Ways in which a table can make a proxy look better than it is.
import { weightedSum } from '@tailgrid/numerics';
import type { ValuedScenarios } from './fit.ts';

/** Of the variance of own funds: a column that leaves less than this unexplained is own funds in other words. */
const LEFT_BY_A_COPY = 1e-8;

export const distinctRows = ({ points }: ValuedScenarios): number => new Set(points.map(String)).size;

export function leakWarnings(table: ValuedScenarios, test?: ValuedScenarios): string[] {
  const fitted = new Set(table.points.map(String));
  const repeats = table.points.length - fitted.size;
  const seen = test?.points.filter((point) => fitted.has(String(point))).length ?? 0;
  return [
    repeats > 0 &&
      `In ${repeats} of ${table.points.length} rows the factors repeat an earlier row's, and so weigh more in the fit.`,
    seen > 0 && `In ${seen} of the test's rows the factors are those of a fitted row, so the test flatters the proxy.`,
    ...copiesOfOwnFunds(table).map(
      (name) =>
        `The factor ${name} alone gives own funds exactly. If it is a result, such as a loss, leave it out with the option ignore.`,
    ),
  ].filter((warning) => warning !== false);
}

function copiesOfOwnFunds({ factors, points, ownFunds }: ValuedScenarios): string[] {
  if (factors.length < 2) return [];
  const moves = ownFunds.map((value) => value - ownFunds[0]);
  return factors.filter((_, i) => {
    const own = points.map((point) => point[i] - points[0][i]);
    const together = weightedSum(own, moves);
    return together * together > (1 - LEFT_BY_A_COPY) * weightedSum(own, own) * weightedSum(moves, moves);
  });
}
