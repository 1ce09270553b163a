import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { openSettings, readSubmission } from '@tailgrid/tables';
import { exposureReader } from '../files/index.ts';
import { exposure } from '../study.ts';

export function readSettings(settings, folder = '.') {
  return readSubmission(openSettings({ study: 'exposure', ...settings }, folder), [exposureReader]);
}

export async function requestOf(settings, folder = '.') {
  return exposure.request.decode((await readSettings(settings, folder)).request);
}

/** The result of what a run file would hold, computed on this thread. */
export async function runSettings(settings, { folder = '.', backend = 'wasm' } = {}) {
  const evaluator = new InlineEvaluator([exposure], backend);
  const archive = await runLocally(exposure, await readSettings(settings, folder), { evaluator });
  return exposure.result.decode(archive.result);
}

export const profileIn = ({ profiles }, id, scope = 'trade') =>
  profiles.find((profile) => profile.scope === scope && profile.id === id);

/** Without today's. */
export const pointsIn = (result, id, scope = 'trade') => profileIn(result, id, scope).points.slice(1);

export const flat = (flatZeroRate) => ({ flatZeroRate });

/** How many standard errors a simulated mean is from what it should be. */
export const errorsFrom = (expected, point, measure) => Math.abs(point[measure] - expected) / point[`${measure}Error`];
