import { capitalReader } from '@tailgrid/capital/files';
import type { Submission } from '@tailgrid/contracts';
import { nmrfReader } from '@tailgrid/nmrf/files';
import { openRunFile, openSettings, readSubmission, runFileJsonSchema, type StudyReader } from '@tailgrid/tables';

/** One for each study. */
const studyReaders: readonly StudyReader[] = [capitalReader, nmrfReader];

export interface LoadOptions {
  /** Settings to replace, each as `path=value`. Their paths are relative to the working directory. */
  readonly set?: readonly string[];
}

export interface LoadSettingsOptions extends LoadOptions {
  /** What the paths in the settings are relative to; the working directory by default. */
  readonly folder?: string;
}

/** Reads a YAML or JSON run file and the files that it names, checks all of it, and throws `InvalidInput` if any is wrong. */
export async function loadRunFile(file: string, { set }: LoadOptions = {}): Promise<Submission> {
  return readSubmission(openRunFile(file, set), studyReaders);
}

/** Like `loadRunFile`, for an object that holds what a run file would. */
export async function loadSettings(settings: object, { folder, set }: LoadSettingsOptions = {}): Promise<Submission> {
  return readSubmission(openSettings(settings, folder, set), studyReaders);
}

/** What schema/run-file.json holds. */
export function runFileSchema(): object {
  return runFileJsonSchema(studyReaders);
}
