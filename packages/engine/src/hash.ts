import { createHash } from 'node:crypto';
import type { Study, StudyResult } from './study.ts';

export const FINGERPRINT_BYTES = 8;

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A hash of a result's figures alone. */
export function digestOf<Result extends StudyResult>(study: Study<unknown, Result>, result: Result): string {
  return sha256(study.result.encode({ ...result, warnings: [] }));
}

/** Enough of a partial result's hash to tell whether its batch gives the same bits again. */
export function fingerprintOf(partial: Uint8Array): Uint8Array {
  return createHash('sha256').update(partial).digest().subarray(0, FINGERPRINT_BYTES);
}
