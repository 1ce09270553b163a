import type { Path, Problem } from '@tailgrid/contracts';
import { z } from 'zod';

export const nameSchema = z.string().min(1, 'must not be empty').max(200, 'must have at most 200 characters');

export function repeated<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items.filter((item, i) => items.indexOf(item) !== i))];
}

/** The problems of a part, as problems of the whole. */
export function* within(part: Path, problems: Iterable<Problem>): Iterable<Problem> {
  for (const { path = [], message } of problems) yield { path: [...part, ...path], message };
}
