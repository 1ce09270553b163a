import { randomInt } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InvalidInput } from '@tailgrid/contracts';
import {
  type Archive,
  digestOf,
  ENGINE_VERSION,
  type Evaluator,
  type Progress,
  recheck,
  runLocally,
  type Study,
  studyNamed,
} from '@tailgrid/engine';
import { csvOf, jsonText } from '@tailgrid/report';
import { ARCHIVE_FILE, readOutputFolder, resultOf, tablesOf } from './outputs.ts';
import { presented } from './presenters.ts';
import { studies } from './studies.ts';
import { type ComputeOptions, withThreads } from './threads.ts';

export interface VerifyOptions extends ComputeOptions {
  /** Recompute only about this many batches, drawn at random from every round. Absent: the whole run. */
  readonly sample?: number;
  onProgress?(progress: Progress): void;
}

export interface Verification {
  readonly matches: boolean;
  /** The saved run's. */
  readonly digest: string;
  readonly batches: number;
  readonly batchesRecomputed: number;
  readonly differences: string[];
}

interface Recomputation {
  readonly result?: Uint8Array;
  readonly batchesRecomputed: number;
  readonly differences: string[];
}

/** Recomputes the run in an output folder from that folder alone, and says whether it comes to the same figures. */
export async function verify(dir: string, options: VerifyOptions = {}): Promise<Verification> {
  const archive = await readOutputFolder(dir);
  const study = studyNamed(studies, archive.submission.study);
  const { engineVersion } = archive.provenance;
  const { sample } = options;
  if (sample !== undefined && !(sample >= 1))
    throw new InvalidInput({ field: 'sample', message: `must be at least 1, got ${sample}` });
  if (sample !== undefined && engineVersion !== ENGINE_VERSION) {
    throw new InvalidInput({
      file: dir,
      message: 'was made by another engine version, whose batches may be cut otherwise: verify the whole run',
    });
  }

  const { result, batchesRecomputed, differences } = await withThreads(options, (evaluator) =>
    sample === undefined ? whole(study, archive, evaluator, options) : sampled(study, archive, evaluator, sample),
  );
  const [digest, recomputed] = [archive.result, result].map(
    (bytes) => bytes && digestOf(study, study.result.decode(bytes)),
  );
  if (recomputed !== digest) {
    const versions =
      engineVersion === ENGINE_VERSION ? '' : ` (made by ${engineVersion}, recomputed by ${ENGINE_VERSION})`;
    differences.push(
      recomputed
        ? `the digest is now ${recomputed}${versions}`
        : `the rounds in ${ARCHIVE_FILE} are not those of its request`,
    );
  }
  differences.push(...(await alteredFiles(dir, archive)));
  return {
    matches: differences.length === 0,
    digest: digest as string,
    batches: batchesOf(archive),
    batchesRecomputed,
    differences,
  };
}

function batchesOf({ rounds }: Archive): number {
  return rounds.reduce((count, { batches }) => count + batches, 0);
}

async function whole(
  study: Study,
  archive: Archive,
  evaluator: Evaluator,
  { onProgress }: VerifyOptions,
): Promise<Recomputation> {
  const again = await runLocally(study, archive.submission, { evaluator, onProgress });
  return { result: again.result, batchesRecomputed: batchesOf(again), differences: [] };
}

async function sampled(study: Study, archive: Archive, evaluator: Evaluator, sample: number): Promise<Recomputation> {
  const share = Math.min(1, sample / batchesOf(archive));
  const pick = ({ batches }: { batches: number }): Set<number> => {
    const picked = new Set<number>();
    while (picked.size < Math.ceil(share * batches)) picked.add(randomInt(batches));
    return picked;
  };
  const { result, checked, differing } = await recheck(study, archive, { evaluator, pick });
  return {
    result,
    batchesRecomputed: checked,
    differences: differing.map(({ round, batch }) => `batch ${batch} of round ${round} gives another result`),
  };
}

/** The files that people and programs read must say what the archive does. Another version may lay its tables out otherwise. */
async function alteredFiles(dir: string, archive: Archive): Promise<string[]> {
  const read = (name: string): Promise<string | undefined> => readFile(join(dir, name), 'utf8').catch(() => undefined);
  const altered: string[] = [];
  const sameVersion = archive.provenance.engineVersion === ENGINE_VERSION;
  const expected = JSON.parse(JSON.stringify(resultOf(archive)));
  const saved = await read('result.json')
    .then((text) => JSON.parse(text ?? ''))
    .catch(() => undefined);
  if (!(saved?.digest && isPartOf(saved, expected) && (!sameVersion || isPartOf(expected, saved))))
    altered.push('result.json');
  for (const table of sameVersion ? tablesOf(presented(archive)) : []) {
    if ((await read(`${table.name}.csv`)) !== csvOf(table)) altered.push(`${table.name}.csv`);
  }
  for (const [name, value] of Object.entries((sameVersion && presented(archive).presentation.documents) || {})) {
    if ((await read(name)) !== jsonText(value)) altered.push(name);
  }
  return altered.map((name) => `${name} is missing, or does not say what ${ARCHIVE_FILE} does`);
}

function isPartOf(part: unknown, all: unknown): boolean {
  if (typeof part !== 'object' || part === null || typeof all !== 'object' || all === null) return part === all;
  return Object.entries(part).every(([key, value]) => isPartOf(value, (all as Record<string, unknown>)[key]));
}
