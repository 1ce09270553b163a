import { codecOf, InvalidInput, type Provenance, type RoundRecord, type Submission } from '@tailgrid/contracts';
import type { StudyOutcome } from './run-study.ts';

const FORMAT_VERSION = 1;

/** A whole run: what was asked, every round, and the result. In a checkpoint, the result is empty. */
export interface Archive {
  readonly submission: Submission;
  readonly rounds: RoundRecord[];
  readonly result: StudyOutcome['result'];
  readonly provenance: Provenance;
  /** The digest that a cluster gave the run. */
  readonly digest?: string;
}

const codec = codecOf('RunArchive');

export function encodeArchive({ submission, rounds, result, provenance, digest }: Archive): Uint8Array {
  return codec.encode({ formatVersion: FORMAT_VERSION, submission, rounds, result, provenance, digest });
}

/** `file` names the source in an error. */
export function decodeArchive(bytes: Uint8Array, file?: string): Archive {
  const damaged = new InvalidInput({ file, message: 'is not a Tailgrid run, or is damaged' });
  let stored: ReturnType<typeof codec.decode>;
  try {
    stored = codec.decode(bytes);
  } catch {
    throw damaged;
  }
  const { formatVersion, submission, rounds, result, provenance, digest } = stored;
  if (formatVersion > FORMAT_VERSION) {
    throw new InvalidInput({ file, message: `has format ${formatVersion}, which needs a later Tailgrid` });
  }
  if (!(formatVersion && submission && provenance)) throw damaged;
  return { submission, rounds, result, provenance, digest };
}
