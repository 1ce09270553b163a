import { randomInt } from 'node:crypto';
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
import { checkFiles } from './check-files.ts';
import { type ModelOptions, modelsFor } from './models/local.ts';
import { ARCHIVE_FILE, readOutputFolder } from './outputs.ts';
import { studies } from './studies.ts';
import { type ComputeOptions, withThreads } from './threads.ts';

export interface VerifyOptions extends ComputeOptions, ModelOptions {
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
  /** Files that could be neither made again nor compared with their hash as written. */
  readonly unchecked: string[];
}

interface Recomputation {
  readonly result?: Uint8Array;
  readonly batchesRecomputed: number;
  readonly differences: string[];
}

/** Recomputes the run in an output folder from that folder and any model that `options` names, and says whether it comes to the same figures. */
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

  const { result, batchesRecomputed, differences } = await withThreads(
    options,
    (evaluator) =>
      sample === undefined ? whole(study, archive, evaluator, options) : sampled(study, archive, evaluator, sample),
    await modelsFor(archive.submission, options),
  );
  const [digest, recomputed] = [archive.result, result].map((bytes) => bytes && digestOf(study, bytes));
  if (recomputed !== digest) {
    const versions =
      engineVersion === ENGINE_VERSION ? '' : ` (made by ${engineVersion}, recomputed by ${ENGINE_VERSION})`;
    differences.push(
      recomputed
        ? `the digest is now ${recomputed}${versions}`
        : `the rounds in ${ARCHIVE_FILE} are not those of its request`,
    );
  }
  const { altered, unchecked } = await checkFiles(dir, archive).catch((error: unknown) => {
    // A study refuses to make a table whose rows are no longer those of the run.
    if (!(error instanceof InvalidInput)) throw error;
    differences.push(error.message);
    return { altered: [], unchecked: [] };
  });
  differences.push(...altered.map((name) => `${name} is missing, or does not say what ${ARCHIVE_FILE} does`));
  return {
    matches: differences.length === 0,
    digest: digest as string,
    batches: batchesOf(archive),
    batchesRecomputed,
    differences,
    unchecked,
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
