import { InlineEvaluator, runLocally } from '@tailgrid/engine';
import { openSettings } from '@tailgrid/tables';
import { scenarioTestsReader } from '../files/scenario-tests.ts';
import { scenariosReader } from '../files/scenarios.ts';
import { scenarioTests } from '../given/study.ts';
import { presentScenarioTests } from '../report/scenario-tests.ts';
import { presentScenarios } from '../report/scenarios.ts';
import { scenarios } from '../study.ts';

export const CURVE = { maturities: [1, 5, 30], rates: [0.01, 0.02, 0.03] };

export function requestOf(settings) {
  const setting = openSettings({ curve: CURVE, ...settings });
  const bytes = scenariosReader.read(setting);
  return { bytes, request: scenarios.request.decode(bytes), warnings: [...setting.reading.warnings] };
}

async function finished(study, present, { bytes, request, warnings }) {
  const submission = { study: study.name, request: bytes, inputs: [], warnings };
  const archive = await runLocally(study, submission, { evaluator: new InlineEvaluator([study], 'js') });
  const result = study.result.decode(archive.result);
  const presentation = present(request, result);
  return { ...presentation.figures, warnings: [...warnings, ...result.warnings], request, result, presentation };
}

/** Runs the settings of a run file on this thread, and gives its figures with its warnings and presentation. */
export async function runScenarios(settings) {
  return finished(scenarios, presentScenarios, requestOf(settings));
}

/** The same for another generator's tables. */
export async function runScenarioTests(settings) {
  const setting = openSettings(settings);
  const bytes = scenarioTestsReader.read(setting);
  const read = { bytes, request: scenarioTests.request.decode(bytes), warnings: [...setting.reading.warnings] };
  return finished(scenarioTests, presentScenarioTests, read);
}
