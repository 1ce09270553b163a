import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { openSettings } from '@tailgrid/tables';
import { scenariosReader } from '../files/scenarios.ts';
import { presentScenarios } from '../report/scenarios.ts';
import { scenarios } from '../study.ts';

export const CURVE = { maturities: [1, 5, 30], rates: [0.01, 0.02, 0.03] };

export function requestOf(settings) {
  const setting = openSettings({ curve: CURVE, ...settings });
  const bytes = scenariosReader.read(setting);
  return { bytes, request: scenarios.request.decode(bytes), warnings: [...setting.reading.warnings] };
}

/** Runs the settings of a run file on this thread, and gives its figures with its warnings and presentation. */
export async function runScenarios(settings) {
  const { bytes, request, warnings } = requestOf(settings);
  const submission = { study: scenarios.name, request: bytes, inputs: [], warnings };
  const archive = await runLocally(scenarios, submission, { evaluator: new InlineEvaluator([scenarios], 'js') });
  const result = scenarios.result.decode(archive.result);
  const presentation = presentScenarios(request, result);
  return { ...presentation.figures, warnings: [...warnings, ...result.warnings], request, result, presentation };
}
