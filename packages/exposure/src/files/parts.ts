import {
  grouped,
  type Located,
  readTable,
  type Setting,
  type TableShape,
  tableSchema,
  together,
} from '@tailgrid/tables';
import type { z } from 'zod';

export type Readers = Readonly<Record<string, (setting: Setting) => Located>>;
type Shapes = Readonly<Record<string, TableShape<unknown>>>;

const mapped = <From, To>(
  group: Readonly<Record<string, From>>,
  to: (from: From, key: string) => To,
): Record<string, To> => Object.fromEntries(Object.entries(group).map(([key, from]) => [key, to(from, key)]));

export const tableReaders = (shapes: Shapes): Readers =>
  mapped(shapes, (shape) => (setting) => readTable(setting, shape));

export const tableSchemas = (shapes: Shapes): Record<string, z.ZodType> =>
  mapped(shapes, (shape) => tableSchema(shape).optional());

/** Reads each setting of a group that has a reader, and takes the others as they are. */
export function readGroup(group: Setting, { shape }: z.ZodObject, readers: Readers): Located {
  const given = group.parts(Object.keys(shape));
  const reading = mapped(given, (setting, key) => (): Located => readers[key]?.(setting) ?? setting);
  return grouped(group, together<Record<string, Located>>(reading));
}

export function readList(list: Setting, read: (item: Setting) => Located): Located {
  if (!Array.isArray(list.value)) throw list.refusal('must be a list');
  const items = list.value.map((_, i) => read(list.at(i)));
  return {
    value: items.map(({ value }) => value),
    placeOf: ([i, ...rest]) => (i === undefined ? list.placeOf([]) : items[i as number].placeOf(rest)),
  };
}
