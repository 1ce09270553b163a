type Group = Record<string, unknown>;

const isGroup = (value: unknown): value is Group => typeof value === 'object' && value !== null;

/** The part of a value that some keys lead to, if any. */
export function partAt(value: unknown, keys: readonly string[]): unknown {
  return keys.reduce((part, key) => (isGroup(part) && Object.hasOwn(part, key) ? part[key] : undefined), value);
}

/** A copy of a request with another number in a field, such as `model.bonds.0.coupon`. It must hold one already. */
export function withNumber(request: unknown, field: string, value: number): unknown {
  const replaced = (part: unknown, [key, ...rest]: readonly string[]): unknown => {
    if (key === undefined) return value;
    if (Array.isArray(part)) return part.with(Number(key), replaced(part[Number(key)], rest));
    return { ...(part as Group), [key]: replaced((part as Group)[key], rest) };
  };
  const keys = field.split('.');
  if (typeof partAt(request, keys) !== 'number') throw new Error(`the request has no number at ${field}`);
  return replaced(request, keys);
}

/** The fields in which two requests differ. */
export function* differences(one: unknown, other: unknown, keys: readonly string[] = []): Iterable<string> {
  if (!(isGroup(one) && isGroup(other))) {
    if (one !== other) yield keys.join('.');
    return;
  }
  for (const key of new Set([...Object.keys(one), ...Object.keys(other)]))
    yield* differences(one[key], other[key], [...keys, key]);
}
