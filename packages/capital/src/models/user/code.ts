import { checked, InvalidInput, type ModelStress } from '@tailgrid/contracts';
import { type Backend, modelFault } from '@tailgrid/engine';
import type { z } from 'zod';
import type { Projection, SecondaryHolder } from '../model.ts';
import type { Description } from './settings.ts';

/** A user's model, be it a module or a program. */
export interface ModelCode {
  defaultParametersJson(): string;
  build(parametersJson: string): BuiltModel;
}

/** The same, with its parameters set. */
export interface BuiltModel {
  readonly description: Description;
  atOneYear(backend: Backend): Valuer<readonly number[]>;
  /** Only where own funds today are simulated. */
  today(backend: Backend): Valuer<ModelStress>;
}

export interface Valuer<Start> extends SecondaryHolder {
  prepare(start: Start): Projection;
  order?(start: Start): () => Float64Array;
}

const MOST_NORMALS_HELD = 1 << 16;
const MOST_SECONDARIES_HELD = 1024;
const MICROSECONDS_PER_CALL = 1e6;

/** How many secondaries one call takes. It is even, so that no antithetic pair is split. */
export function capacityFor({ normals, microsecondsPerProjection }: Description): number {
  const most = Math.min(
    MOST_SECONDARIES_HELD,
    MOST_NORMALS_HELD / normals,
    MICROSECONDS_PER_CALL / microsecondsPerProjection,
  );
  return 2 * Math.max(1, Math.floor(most / 2));
}

/** Checks what a model says of itself. */
export function declared<Value>(name: string, schema: z.ZodType<Value>, value: unknown): Value {
  try {
    return checked(schema, value);
  } catch (error) {
    throw error instanceof InvalidInput ? modelFault(name, `is not well formed:\n${error.message}`) : error;
  }
}

/** For a message about a value of the wrong kind. */
export function kindOf(value: unknown): string {
  if (value instanceof Promise) {
    // If it rejected unhandled, it would end the thread during some other batch.
    value.catch(() => {});
    return 'a promise';
  }
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return 'a list';
  if (value === undefined || value === null || typeof value === 'number') return String(value);
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
