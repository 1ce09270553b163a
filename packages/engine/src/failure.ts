import { ModelLost } from './models/model.ts';
import { ComputationFailed } from './study.ts';

/** The kinds that decide whether a batch is tried again, the most specific first. */
const KINDS = [ComputationFailed, ModelLost, Error];

/** An error on its way between threads, which would otherwise lose its class. */
export interface Failure {
  readonly kind: number;
  readonly message: string;
}

export function failureOf(thrown: unknown): Failure {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { kind: KINDS.findIndex((kind) => error instanceof kind), message: error.message };
}

export function errorOf({ kind, message }: Failure): Error {
  return new KINDS[kind](message);
}
