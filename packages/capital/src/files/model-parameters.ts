import { checkedAt, isGroup, readTable, type Setting, tableShape, together } from '@tailgrid/tables';
import { z } from 'zod';

type Group = Record<string, unknown>;

const SCALARS: Record<string, z.ZodType | undefined> = { number: z.number(), string: z.string(), boolean: z.boolean() };

/**
 * Every parameter of a user's model, in the order of its defaults. A default also shows what may take its place:
 * a value of its type, a group with some of its keys, or, for a list of flat records, a table with those columns.
 */
export function readParameters(setting: Setting, defaults: Group): Group {
  if (!setting.given) return defaults;
  setting.parts(Object.keys(defaults));
  const readers = Object.entries(defaults).map(([key, usual]) => [key, () => read(setting.at(key), usual)]);
  return together<Group>(Object.fromEntries(readers));
}

function read(setting: Setting, usual: unknown): unknown {
  if (!setting.given) return usual;
  if (isRecord(usual)) return readParameters(setting, usual);
  const [row] = Array.isArray(usual) ? usual : [];
  const isTable = isRecord(row) && Object.values(row).every((cell) => SCALARS[typeof cell]);
  if (!isTable) return checkedAt(schemaLike(usual), setting);
  const columns = Object.keys(row);
  const { value: rows } = readTable(setting, tableShape(recordLike(row)));
  return rows.map((cells) => Object.fromEntries(columns.map((column) => [column, cells[column]])));
}

function isRecord(value: unknown): value is Group {
  return isGroup(value) && Object.keys(value).length > 0;
}

/** Null, an empty list and an empty group show nothing, and leave the choice free. */
function schemaLike(usual: unknown): z.ZodType {
  if (Array.isArray(usual)) return z.array(schemaLike(usual[0]));
  if (isGroup(usual)) return isRecord(usual) ? recordLike(usual) : z.record(z.string(), z.json());
  return SCALARS[typeof usual] ?? z.json();
}

function recordLike(usual: Group): z.ZodObject<Record<string, z.ZodType>> {
  return z.strictObject(Object.fromEntries(Object.entries(usual).map(([key, value]) => [key, schemaLike(value)])));
}
