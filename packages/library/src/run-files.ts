import { backtestReader } from '@tailgrid/backtest/files';
import { capitalReader } from '@tailgrid/capital/files';
import type { Submission } from '@tailgrid/contracts';
import type { InstalledModel } from '@tailgrid/engine';
import { exposureReader } from '@tailgrid/exposure/files';
import { irbReader } from '@tailgrid/irb/files';
import { nmrfReader } from '@tailgrid/nmrf/files';
import { regimesReader } from '@tailgrid/regimes/files';
import { scenariosReader, scenarioTestsReader } from '@tailgrid/scenarios/files';
import { sensitivityReader } from '@tailgrid/sensitivity/files';
import { surrogatesReader } from '@tailgrid/surrogates/files';
import {
  openRunFile,
  openSettings,
  readSubmission,
  runFileJsonSchema,
  type Setting,
  type StudyReader,
} from '@tailgrid/tables';
import { valuationReader } from '@tailgrid/valuation/files';
import { collectGarbageIfLarge } from './garbage.ts';
import { installModel } from './models/install.ts';
import { withOwnModels } from './models/local.ts';
import { sweepableStudies } from './studies.ts';
import { withThreads } from './threads.ts';

const sweepableReaders: readonly StudyReader[] = [
  capitalReader,
  valuationReader,
  nmrfReader,
  exposureReader,
  backtestReader,
  scenariosReader,
  scenarioTestsReader,
  regimesReader,
  irbReader,
  surrogatesReader,
];

/** One for each study. */
const studyReaders: readonly StudyReader[] = [
  ...sweepableReaders,
  sensitivityReader(sweepableReaders, sweepableStudies),
];

export interface LoadOptions {
  /** Settings to replace, each as `path=value`. Their paths are relative to the working directory. */
  readonly set?: readonly string[];
}

export interface LoadSettingsOptions extends LoadOptions {
  /** What the paths in the settings are relative to; the working directory by default. */
  readonly folder?: string;
}

/**
 * Reads a YAML or JSON run file and the files that it names, checks all of it, and throws `InvalidInput` if any is wrong.
 * If it names a model of the user's own, that is run: load only a run file that you trust.
 */
export async function loadRunFile(file: string, { set }: LoadOptions = {}): Promise<Submission> {
  return load(openRunFile(file, set));
}

/** Like `loadRunFile`, for an object that holds what a run file would. */
export async function loadSettings(settings: object, { folder, set }: LoadSettingsOptions = {}): Promise<Submission> {
  return load(openSettings(settings, folder, set));
}

async function load(settings: Setting): Promise<Submission> {
  const installed: InstalledModel[] = [];
  const submission = await readSubmission(settings, studyReaders, async (source, inspect) => {
    const model = await installModel(source);
    installed.push(model);
    const ready = await model.current();
    return withThreads({ threads: 1, backend: 'wasm' }, (evaluator) => inspect(ready, evaluator), [ready]);
  });
  collectGarbageIfLarge(submission);
  return withOwnModels(submission, installed);
}

/** What schema/run-file.json holds. */
export function runFileSchema(): object {
  return runFileJsonSchema(studyReaders);
}
