import { describePath, InvalidInput, type Path } from '@tailgrid/contracts';
import { LIMITS } from '../limits.ts';
import { problemsOf } from '../located.ts';
import { isGroup } from '../schemas.ts';
import { printable } from '../words.ts';
import { parseYaml } from './yaml.ts';

/** One `--set path=value`. A value of null takes the setting away. */
export interface Override {
  /** As messages show it. */
  readonly argument: string;
  readonly path: Path;
  readonly value: unknown;
  /** What the files that it names are relative to; the working directory by default. */
  readonly folder?: string;
}

const ASSIGNMENT = /^([^.[\]=]+(?:\.[^.[\]=]+|\[\d+\])*)=(.+)$/s;

export function parseOverride(text: string, argument = `--set ${printable(text, 200)}`): Override {
  const refusal = (message: string): InvalidInput => new InvalidInput({ field: argument, message });
  const [, keys, written] = ASSIGNMENT.exec(text.trim()) ?? [];
  if (!keys) throw refusal('must be path=value, such as method.primaries=1000');
  const path = keys.split(/[.[\]]+/).flatMap((key) => (key === '' ? [] : /^\d+$/.test(key) ? Number(key) : key.trim()));
  if (path.length > LIMITS.nesting) throw refusal(`is nested more than ${LIMITS.nesting} deep, the limit`);
  // A file's name may hold what YAML would take for a comment or a list.
  if (path.at(-1) === 'file' && written !== 'null') return { argument, path, value: written };
  try {
    const { value } = parseYaml(argument, written);
    return { argument, path, value: value === null && written.trim() !== 'null' ? written : value };
  } catch (error) {
    if (/^\s*[[{"']/.test(written)) throw refusal(problemsOf(error)[0].message);
    return { argument, path, value: written };
  }
}

/** Copies what it changes: the settings may be the caller's, or shared through an alias. */
export function overridden(settings: unknown, override: Override, depth = 0): unknown {
  const { argument, path, value } = override;
  if (depth === path.length) return value ?? undefined;
  const key = path[depth];
  if (typeof key === 'number' && !isGroup(settings)) {
    const list = Array.isArray(settings) ? settings : [];
    if (key > list.length) {
      const message = `${printable(describePath(path.slice(0, depth)))} has ${list.length} entries, numbered from 0`;
      throw new InvalidInput({ field: argument, message });
    }
    const item = overridden(list[key], override, depth + 1);
    if (item !== undefined) return list.toSpliced(key, 1, item);
    if (typeof list[key] !== 'number') return list.toSpliced(key, 1);
    throw new InvalidInput({
      field: argument,
      message: 'would move the later numbers up a place; give the whole list',
    });
  }
  // A plain list of rows is short for {rows: ...}.
  const group: Record<string, unknown> = isGroup(settings)
    ? settings
    : Array.isArray(settings)
      ? { rows: settings }
      : {};
  const { [key]: _replaced, ...others } = group;
  const item = overridden(Object.hasOwn(group, key) ? group[key] : undefined, override, depth + 1);
  if (item !== undefined) return { ...group, [key]: item };
  if (Object.hasOwn(group, key)) return others;
  throw new InvalidInput({ field: argument, message: 'takes away a setting that is not given' });
}
