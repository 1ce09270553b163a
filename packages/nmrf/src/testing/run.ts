import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { Calendar, dateOf, dateText } from '@tailgrid/market/dates';
import { openSettings, readSubmission } from '@tailgrid/tables';
import { nmrfReader } from '../files/index.ts';
import { nmrf } from '../study.ts';

async function resultOf(submission) {
  const archive = await runLocally(nmrf, submission, { evaluator: new InlineEvaluator([nmrf]) });
  return nmrf.result.decode(archive.result);
}

/** The result of a request, computed on this thread. */
export function runRequest(request) {
  return resultOf({ study: 'nmrf', request: nmrf.request.encode(request), inputs: [], warnings: [] });
}

export function readSettings(settings, folder = '.') {
  return readSubmission(openSettings({ study: 'nmrf', ...settings }, folder), [nmrfReader]);
}

/** The result of what a run file would hold. */
export async function runSettings(settings, folder = '.') {
  return resultOf(await readSettings(settings, folder));
}

/** The charge of one factor, whose liquidity horizon is 60 unless it says otherwise. */
export async function chargeOfOne(factor, rest = {}) {
  const { capital, warnings } = await runRequest({ factors: [{ id: 'a', liquidityHorizon: 60, ...factor }], ...rest });
  const [charge] = capital.charges;
  return { ...charge.shocks[0], ...charge.stepwise, ...charge, warnings };
}

const weekdays = new Calendar([]);
const FIRST_DAY = weekdays.dayFrom(dateOf('2007-01-01'));

/** Weekdays are counted from the first of 2007. */
const dateOfDay = (day) => weekdays.dateOf(FIRST_DAY + day);
export const textOfDay = (day) => dateText(dateOfDay(day));
export const periodOfDays = (first, last) => ({ from: textOfDay(first), to: textOfDay(last) });
export const seriesOf = ({ days, values }) => ({ dates: days.map(dateOfDay), values });

export const range = (count, at = (i) => i) => Array.from({ length: count }, (_, i) => at(i));

/** Evenly spread over -1 to 1, in no order. */
export const scattered = (count) => range(count, (i) => 2 * (((i + 1) * 0.6180339887) % 1) - 1);
