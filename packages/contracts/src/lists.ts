import { z } from 'zod';

/** A list without repeats. Protobuf cannot tell an empty list from an absent one, so both give the usual one. */
export function listOr<Item extends z.ZodType>(item: Item, most: number, usual: z.output<Item>[]) {
  return z
    .array(item)
    .max(most)
    .overwrite((list) => (list.length > 0 ? [...new Set(list)] : usual))
    .default(usual);
}
