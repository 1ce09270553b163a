import { createHash } from 'node:crypto';
import type { Study } from './study.ts';

export const FINGERPRINT_BYTES = 8;

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A hash of a result's figures alone. It is of the bytes as stored, so no later or earlier version gives another. */
export function digestOf(study: Pick<Study, 'result'>, result: Uint8Array): string {
  return sha256(study.result.without('warnings', result));
}

/** Enough of a partial result's hash to tell whether its batch gives the same bits again. */
export function fingerprintOf(partial: Uint8Array): Uint8Array {
  return createHash('sha256').update(partial).digest().subarray(0, FINGERPRINT_BYTES);
}
