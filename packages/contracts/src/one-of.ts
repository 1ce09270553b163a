import { z } from 'zod';

/** A protobuf oneof: exactly one of the keys. */
export function oneOf<Shape extends z.ZodRawShape>(shape: Shape) {
  return z
    .strictObject(shape)
    .partial()
    .refine((value) => Object.values(value).filter(Boolean).length === 1, {
      error: `needs exactly one of ${Object.keys(shape).join(', ')}`,
    });
}
