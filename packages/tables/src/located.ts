import { checked, describePath, InvalidInput, type Path, type Problem } from '@tailgrid/contracts';
import type { z } from 'zod';
import { unknownKeys } from './schemas.ts';
import { suggestion } from './words.ts';

/** Where a user would look to mend a value. */
export type Place = Pick<Problem, 'file' | 'row' | 'field'>;

/** A value that remembers where each of its parts was written. */
export interface Located<Value = unknown> {
  readonly value: Value;
  placeOf(path: Path): Place;
}

export function problemAt(source: Located, path: Path, message: string): Problem {
  return { ...source.placeOf(path), message };
}

export function refuseAny(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new InvalidInput(problems);
}

/** A value made from another. `back` turns a path in the new value into one in its source. */
export function derived<Value>(source: Located, value: Value, back = (path: Path): Path => path): Located<Value> {
  return { value, placeOf: (path) => source.placeOf(back(path)) };
}

/** A group of values from several sources. `owner` answers for the group itself, and for any key that it lacks. */
export function grouped(owner: Located, parts: Record<string, Located>): Located<Record<string, unknown>> {
  return {
    value: Object.fromEntries(Object.entries(parts).map(([key, { value }]) => [key, value])),
    placeOf: (path) => (Object.hasOwn(parts, path[0]) ? parts[path[0]].placeOf(path.slice(1)) : owner.placeOf(path)),
  };
}

/** Runs every reader, even after one has failed, so that a user sees the faults of all files at once. */
export function together<Values extends object>(readers: { [Key in keyof Values]: () => Values[Key] }): Values {
  const problems: (readonly Problem[])[] = [];
  const entries = Object.entries<() => unknown>(readers).map(([key, read]) => {
    try {
      return [key, read()];
    } catch (error) {
      problems.push(problemsOf(error));
      return [key, undefined];
    }
  });
  refuseAny(problems.flat());
  return Object.fromEntries(entries);
}

/** Any other error is thrown on. */
export function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof InvalidInput) return error.problems;
  throw error;
}

/** Like `checked`, but each problem names its place, and an unknown key the nearest known one. */
export function checkedAt<Value>(schema: z.ZodType<Value>, source: Located): Value {
  try {
    return checked(schema, source.value);
  } catch (error) {
    const unknown = [...unknownKeys(schema, source.value)];
    const explained = new Set(unknown.map(({ group }) => describePath(group)));
    const others = problemsOf(error).filter(({ path = [] }) => !explained.has(describePath(path)));
    throw new InvalidInput([
      ...unknown.map(({ group, key, known }) => unknownKeyAt(source, [...group, key], known)),
      ...others.map(({ path = [], message }) => problemAt(source, path, message)),
    ]);
  }
}

export function unknownKeyAt(source: Located, path: Path, known: readonly string[]): Problem {
  return problemAt(source, path, `unknown key; ${suggestion(String(path.at(-1)), known)}`);
}
