import type { Provenance } from '@tailgrid/contracts';
import {
  type Block,
  capitalised,
  counted,
  type DataTable,
  dataTable,
  duration,
  type Fact,
  type Section,
  whole,
} from '@tailgrid/report';
import { leavesOf } from './changes.ts';
import type { PresentedRun } from './presenters.ts';

export function secondsOf({ startedAt, finishedAt }: Provenance): number | undefined {
  const seconds = (Date.parse(finishedAt) - Date.parse(startedAt)) / 1000;
  return seconds >= 0 ? seconds : undefined;
}

/** Such as "12 s, on 2 threads (wasm)". */
export function effortOf(provenance: Provenance): string {
  const { executor, threads, backend } = provenance;
  const seconds = secondsOf(provenance);
  const local = `on ${threads ? counted(threads, 'thread') : 'one machine'}${backend ? ` (${backend})` : ''}`;
  const place = executor === 'local' ? local : `on a ${executor}`;
  return seconds === undefined ? place : `${duration(seconds)}, ${place}`;
}

/** Such as "2026-03-31 14:05 UTC". */
export function finishOf({ finishedAt }: Provenance): string {
  return finishedAt.replace(/^([\d-]+)T(\d\d:\d\d).*Z$/, '$1 $2 UTC');
}

/** result.json as rows, and the inputs. */
export function recordTables({ submission }: PresentedRun, result: object): { summary: DataTable; inputs: DataTable } {
  const figures = [...leavesOf({ ...result, inputs: undefined })].map(({ name, value }) => ({
    name,
    value: typeof value === 'number' ? value : String(value),
  }));
  return {
    summary: dataTable('summary', ['name', 'value'], figures),
    inputs: dataTable('input-files', ['setting', 'name', 'bytes', 'sha256'], submission.inputs),
  };
}

/** The last section of every report. */
export function recordSection({ submission, provenance, presentation, digest }: PresentedRun): Section {
  const { engineVersion, runId, submitter } = provenance;
  const facts: Fact[] = [
    { label: 'Digest', value: digest, code: true },
    ...Object.entries(presentation.settings).map(settingFact),
    { label: 'Engine', value: `Tailgrid ${engineVersion}` },
    { label: 'Finished', value: finishOf(provenance) },
    { label: 'Time', value: effortOf(provenance) },
    { label: 'Run', value: runId ?? '', code: true },
    { label: 'Submitted by', value: submitter ?? '' },
  ];
  const files: Block = {
    kind: 'table',
    title: 'Input files',
    caption: 'A file with the same SHA-256 hash is the same file, byte for byte.',
    table: {
      columns: [
        { heading: 'Setting' },
        { heading: 'File' },
        { heading: 'Bytes', format: whole },
        { heading: 'SHA-256', code: true },
      ],
      rows: submission.inputs.map(({ setting, name, bytes, sha256 }) => [setting, name, bytes, sha256]),
    },
  };
  return {
    title: 'How this result was made',
    blocks: [
      'The digest is a hash of the figures alone. The same inputs and engine give the same digest, on one machine or on a cluster.',
      {
        kind: 'facts',
        facts: facts.filter(({ value }) => value),
      },
      ...(submission.inputs.length > 0 ? [files] : []),
    ],
  };
}

/** Such as "Method: full, primaries: 10000, secondaries: 5000". */
function settingFact([key, setting]: [string, unknown]): Fact {
  const isPlainList = Array.isArray(setting) && setting.every((item) => typeof item !== 'object');
  const parts = Array.from(
    leavesOf(isPlainList && setting.length > 0 ? setting.join(', ') : setting),
    ({ name, value }) => (name === '' || name === 'name' ? value : `${name}:\u00a0${value}`),
  );
  return { label: capitalised(key), value: parts.join(', ') };
}
