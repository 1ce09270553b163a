import type { z } from 'zod';

/** The way to a value inside a request, such as `['model', 'savings', 'modelPoints', 3, 'reserve']`. */
export type Path = readonly (string | number)[];

/** One thing wrong with a user's input. A reader of files adds `file`, `row` and `field`; a request has a `path` alone. */
export interface Problem {
  readonly message: string;
  readonly path?: Path;
  readonly file?: string;
  /** As an editor or a spreadsheet shows it: from 1, the header included. */
  readonly row?: number;
  readonly field?: string;
}

const MOST_PROBLEMS_SHOWN = 50;

/** The user's to mend: exit code 2 on the command line, INVALID_ARGUMENT over gRPC. */
export class InvalidInput extends Error {
  override readonly name: string = 'InvalidInput';
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const all = typeof problems === 'string' ? [{ message: problems }] : [problems].flat();
    const lines = all.slice(0, MOST_PROBLEMS_SHOWN).map(describeProblem);
    if (all.length > lines.length) lines.push(`and ${all.length - lines.length} more`);
    super(lines.join('\n'));
    this.problems = all;
  }
}

/** Such as `bonds.csv, row 4, nominal: must be at least 0, got -5`. */
function describeProblem({ message, path, file, row, field }: Problem): string {
  const place = [file, row === undefined ? undefined : `row ${row}`, field ?? (path && describePath(path))];
  const where = place.filter(Boolean).join(', ');
  return where ? `${where}: ${message}` : message;
}

/** Such as `model.modelPoints[3].reserve`. */
export function describePath(path: Path): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i === 0 ? key : `.${key}`)).join('');
}

/**
 * Checks a value and fills in its defaults, or throws `InvalidInput` with every problem.
 * With `abortEarly` it stops at the first that it cannot read past.
 */
export function checked<Value>(schema: z.ZodType<Value>, value: unknown, options?: { abortEarly: boolean }): Value {
  const outcome = schema.safeParse(value, { error: explain, ...options });
  if (outcome.success) return outcome.data;
  throw new InvalidInput(outcome.error.issues.map(({ message, path }) => ({ message, path: path as Path })));
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  const got = `got ${show(input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return input === undefined ? 'is required' : `must be ${KINDS[issue.expected] ?? issue.expected}, ${got}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}, ${got}`;
    case 'too_small':
      if (Array.isArray(input)) return `has ${input.length} entries, and needs at least ${issue.minimum}`;
      return typeof input === 'number'
        ? `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, ${got}`
        : undefined;
    case 'too_big':
      if (Array.isArray(input)) return `has ${input.length} entries, and the limit is ${issue.maximum}`;
      return typeof input === 'number'
        ? `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}, ${got}`
        : undefined;
    default:
      return undefined;
  }
}

const KINDS: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  boolean: 'true or false',
  string: 'text',
  array: 'a list',
  object: 'a group of settings',
};

function show(value: unknown): string {
  if (Array.isArray(value)) return KINDS.array;
  if (typeof value === 'object' && value !== null) return KINDS.object;
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** The problems of a part, as those of the whole that holds it at `group`. */
export function problemsUnder(group: Path, problems: Iterable<Problem>): Problem[] {
  return Array.from(problems, (problem) => ({ ...problem, path: [...group, ...(problem.path ?? [])] }));
}
