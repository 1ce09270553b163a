import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { dateOf, dateText } from '@tailgrid/market/dates';
import { exp, fillNormals } from '@tailgrid/numerics';
import { openSettings, readSubmission } from '@tailgrid/tables';
import { backtestReader } from '../files/index.ts';
import { presentBacktest } from '../report/index.ts';
import { backtest } from '../study.ts';

export const read = (settings, folder = '.', set = []) =>
  readSubmission(openSettings({ study: 'backtest', ...settings }, folder, set), [backtestReader]);

export async function run(settings) {
  const submission = await read({ simulations: 99, ...settings });
  const archive = await runLocally(backtest, submission, { evaluator: new InlineEvaluator([backtest]) });
  const result = backtest.result.decode(archive.result);
  const presentation = presentBacktest(backtest.request.decode(submission.request), result);
  const table = (name) => {
    const { columns, rows } = presentation.tables().find((one) => one.name === name);
    return rows.map((row) => Object.fromEntries(columns.map(({ heading }, i) => [heading, row[i]])));
  };
  return { ...result, table, figures: presentation.figures, inputWarnings: submission.warnings };
}

export const week = (i) => dateText(dateOf('2001-01-05') + 7 * i);

/** Inline rows for curves a week apart, with tenors of 1, 2, 3... years. */
export const weekly = (curves) =>
  curves.map((rates, i) => ({ date: week(i), ...Object.fromEntries(rates.map((rate, j) => [`${j + 1}Y`, rate])) }));

export function normals(seed, count, owner = 0) {
  const draws = new Float64Array(count);
  fillNormals({ seed, purpose: 99, owner }, 0, count, draws);
  return [...draws];
}

/** One rate whose logarithm reverts to that of 3%, with these weekly shocks. */
export function oneRate(shocks, slope = 0.95) {
  let x = 0;
  return weekly(
    shocks.map((shock) => {
      x = slope * x + 0.02 * shock;
      return [0.03 * exp(x)];
    }),
  );
}
