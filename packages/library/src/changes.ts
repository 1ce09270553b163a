import { describePath, type Path } from '@tailgrid/contracts';

export type Scalar = string | number | boolean;

export interface Leaf {
  /** Such as `interval.low`. */
  readonly name: string;
  readonly value: Scalar;
}

/** A value that differs. A side that lacks it is absent. */
export interface Change {
  readonly path: Path;
  readonly before?: Scalar;
  readonly after?: Scalar;
}

/** Every scalar in plain data. */
export function* leavesOf(data: unknown): Generator<Leaf> {
  for (const { path, after } of changesBetween(undefined, data))
    yield { name: describePath(path), value: after as Scalar };
}

/** Every scalar that differs between two pieces of plain data. */
export function* changesBetween(before: unknown, after: unknown, path: Path = []): Generator<Change> {
  const [was, is] = [scalarOf(before), scalarOf(after)];
  if (was !== is && !Object.is(was, is)) yield { path, before: was, after: is };
  if (!isGroup(before) && !isGroup(after)) return;
  const [earlier, later] = [partsOf(before), partsOf(after)];
  for (const key of new Set([...earlier.keys(), ...later.keys()])) {
    yield* changesBetween(earlier.get(key), later.get(key), [...path, key]);
  }
}

function isGroup(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function scalarOf(value: unknown): Scalar | undefined {
  return isGroup(value) ? undefined : (value as Scalar | undefined);
}

function partsOf(value: unknown): Map<string | number, unknown> {
  if (!isGroup(value)) return new Map();
  return Array.isArray(value) ? (byName(value) ?? new Map(value.entries())) : new Map(Object.entries(value));
}

/** Records that each begin with a name of their own, such as risk factors, are known by it and not by position. */
function byName(list: readonly unknown[]): Map<string, unknown> | undefined {
  const named = new Map<string, unknown>();
  for (const record of list) {
    const [first, ...others] = isGroup(record) && !Array.isArray(record) ? Object.entries(record) : [];
    if (others.length === 0 || typeof first[1] !== 'string' || named.has(first[1])) return undefined;
    named.set(first[1], Object.fromEntries(others));
  }
  return named;
}
