import { InlineEvaluator, runLocally, type Study } from '@tailgrid/engine';
import { openSettings, readSubmission } from '@tailgrid/tables';
import { regimesReader } from '../files/index.ts';
import { presentRegimes } from '../report/index.ts';
import { regimes } from '../study.ts';

export const read = (settings: object, folder = '.') =>
  readSubmission(openSettings({ study: 'regimes', ...settings }, folder, []), [regimesReader], () => Promise.reject());

export async function run(settings: object, folder = '.') {
  const submission = await read(settings, folder);
  const archive = await runLocally(regimes as Study, submission, {
    evaluator: new InlineEvaluator([regimes as Study]),
  });
  const result = regimes.result.decode(archive.result);
  const presentation = presentRegimes(regimes.request.decode(submission.request), result);
  return { ...result, presentation };
}
