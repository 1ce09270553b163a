import { mkdir, mkdtemp, readFile, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InvalidInput } from '@tailgrid/contracts';
import { type Archive, decodeArchive, encodeArchive } from '@tailgrid/engine';
import {
  csvChunks,
  csvOf,
  type DataTable,
  jsonText,
  type LongTable,
  parquetChunks,
  workbookOf,
} from '@tailgrid/report';
import { collectGarbageIfLarge } from './garbage.ts';
import { type PresentedRun, presented } from './presenters.ts';
import { asPage, asResult, asSummary, type RunResult } from './renditions.ts';
import { type KeptFile, type OutputFile, replaceFiles } from './replace-files.ts';
import { recordTables } from './run-record.ts';

export type { KeptFile, RunResult };

export const ARCHIVE_FILE = 'run.pb';
export const REPORT_FILE = 'report.html';

export interface WrittenFolder {
  readonly files: string[];
  /** A user's own files that had the name of an output, and were renamed. */
  readonly kept: KeptFile[];
}

/** The object that result.json holds. */
export function resultOf(archive: Archive): RunResult {
  return asResult(presented(archive));
}

/** A few lines for a terminal. */
export function summaryOf(archive: Archive): string {
  return asSummary(presented(archive));
}

/** The text of report.html. */
export async function reportOf(archive: Archive): Promise<string> {
  return asPage(presented(archive));
}

/** Those of an output folder. A table without rows is left out. */
function tablesOf(run: PresentedRun): DataTable[] {
  const { summary, inputs } = recordTables(run, asResult(run));
  return [summary, ...run.presentation.tables(), inputs].filter(({ rows }) => rows.length > 0);
}

const CHUNKS_IN = { csv: csvChunks, parquet: parquetChunks };

function streamedFiles(table: LongTable): OutputFile[] {
  return table.formats.map((format) => ({ name: `${table.name}.${format}`, content: () => CHUNKS_IN[format](table) }));
}

/** Makes the folder and tries it, so that a run does not end with nowhere to go. An earlier run in it stays as it is. */
export async function prepareOutputFolder(dir: string): Promise<void> {
  try {
    await mkdir(dir, { recursive: true });
    await rmdir(await mkdtemp(join(dir, '.tailgrid-')));
  } catch (error) {
    throw new InvalidInput({ file: dir, message: `cannot be the output folder: ${causeOf(error)}` });
  }
}

/** The same archive always gives the same files, but for the dates inside the workbook. */
export async function outputFilesOf(archive: Archive): Promise<OutputFile[]> {
  const run = presented(archive);
  const tables = tablesOf(run);
  const longTables = (run.presentation.longTables?.() ?? []).filter(({ rowCount }) => rowCount > 0);
  return [
    { name: ARCHIVE_FILE, content: encodeArchive(archive) },
    ...tables.map((table) => ({ name: `${table.name}.csv`, content: csvOf(table) })),
    ...longTables.flatMap(streamedFiles),
    ...Object.entries(run.presentation.documents ?? {}).map(([name, value]) => ({ name, content: jsonText(value) })),
    ...Object.entries(run.presentation.binaryFiles ?? {}).map(([name, content]) => ({ name, content })),
    { name: 'tables.xlsx', content: await workbookOf([...tables, ...longTables]) },
    { name: REPORT_FILE, content: await asPage(run) },
    { name: 'result.json', content: jsonText(asResult(run)) },
  ];
}

/** Replaces the run in the folder, if any. result.json comes last: where it is, the rest is too. */
export async function writeOutputFolder(archive: Archive, dir: string): Promise<WrittenFolder> {
  collectGarbageIfLarge(archive.submission);
  const files = await outputFilesOf(archive);
  await prepareOutputFolder(dir);
  return { files: files.map(({ name }) => name), kept: await replaceFiles(dir, files) };
}

/** The finished run in an output folder. Only its run.pb is read. */
export async function readOutputFolder(dir: string): Promise<Archive> {
  const file = join(dir, ARCHIVE_FILE);
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new InvalidInput({
      file,
      message: `cannot be read: ${causeOf(error)}. Give a folder that --out has filled.`,
    });
  });
  const archive = decodeArchive(bytes, file);
  if (archive.result.length === 0) throw new InvalidInput({ file, message: 'holds a run that has not finished' });
  try {
    presented(archive);
  } catch (error) {
    throw new InvalidInput({ file, message: `is damaged, or needs a later Tailgrid: ${causeOf(error)}` });
  }
  return archive;
}

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EEXIST: 'a file has this name',
  ENOENT: 'it does not exist',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of its path is a file',
  EROFS: 'the disk is read-only',
};

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
