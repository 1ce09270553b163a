import type { Path } from '@tailgrid/contracts';
import { z } from 'zod';

/** A schema without what makes it optional or gives it a default. */
export function unwrapped(schema: z.core.$ZodType): z.core.$ZodType {
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
  return wraps ? unwrapped(schema.unwrap()) : schema;
}

export function isGroup(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export interface UnknownKey {
  readonly group: Path;
  readonly key: string;
  readonly known: string[];
}

export function* unknownKeys(wrapped: z.core.$ZodType, value: unknown, path: Path = []): Iterable<UnknownKey> {
  const schema = unwrapped(wrapped);
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    for (const [index, item] of value.entries()) yield* unknownKeys(schema.element, item, [...path, index]);
  } else if (schema instanceof z.ZodObject && isGroup(value)) {
    for (const [key, item] of Object.entries(value)) {
      if (Object.hasOwn(schema.shape, key)) yield* unknownKeys(schema.shape[key], item, [...path, key]);
      else if (schema.def.catchall instanceof z.ZodNever) yield { group: path, key, known: Object.keys(schema.shape) };
    }
  }
}
