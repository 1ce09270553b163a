import type { ModelIdentity } from '@tailgrid/contracts';
import { ComputationFailed } from '../study.ts';

export const MODEL_NAME = /^[a-z\d][\w.-]{0,63}$/i;
export const MODEL_NAME_RULE = 'must be a letter or a digit, and up to 63 more of those or of _.-';
export const MODEL_HASH = /^[\da-f]{64}$/;

/** Where a user's model is. Only a command line, or a run file on the user's own machine, may say: never a request. */
export type ModelSource = { readonly name: string } & ({ readonly file: string } | { readonly url: string });

/** A module and all that it imports, as one CommonJS text. */
export interface ModelScript {
  readonly code: string;
  readonly sourceMap: string;
}

/** Calls a program. Rejects with `ModelLost` if that is away, and with `ComputationFailed` if it answers an error. */
export type ProgramCall = (rpc: string, request: Uint8Array, signal?: AbortSignal) => Promise<Uint8Array>;

/** A user's model that batches can use now. */
export type ReadyModel = ModelIdentity & ({ readonly script: ModelScript } | { readonly call: ProgramCall });

/** A module stays as it was read. A program comes and goes, and may come back as another. */
export interface InstalledModel {
  readonly name: string;
  current(): Promise<ReadyModel>;
}

/** The model is not here any more, and may still be elsewhere. */
export class ModelLost extends Error {
  override readonly name: string = 'ModelLost';
}

export function isSameModel(one: ModelIdentity, other: ModelIdentity): boolean {
  return one.name === other.name && one.hash === other.hash;
}

/** Such as "unit-linked (hash 0a1b2c3d4e5f)". */
export function modelText({ name, hash }: ModelIdentity): string {
  return `${name} (hash ${hash.slice(0, 12)})`;
}

const MOST_FAULT_CHARACTERS = 1500;

/** `what` follows the model's name, as in "threw ...". It may hold the model's own words, and goes to a terminal. */
export function modelFault(name: string, what: string): ComputationFailed {
  const shown = what.slice(0, MOST_FAULT_CHARACTERS).replace(/(?!\n)[\p{Cc}\p{Cf}]/gu, ' ');
  return new ComputationFailed(`the model ${name} ${shown}`);
}
