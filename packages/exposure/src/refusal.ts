import { InvalidInput, type Path, type Problem, problemsUnder } from '@tailgrid/contracts';

const MOST_PROBLEMS = 200;

export const refusal = (field: string | Path, message: string): InvalidInput =>
  new InvalidInput({ path: [field].flat(), message });

function refusedUnder(path: Path, error: unknown): Problem[] {
  if (!(error instanceof InvalidInput)) throw error;
  return problemsUnder(path, error.problems);
}

/** Does some work on a part of the request, and puts that part's path before the path of any refusal. */
export function within<Value>(path: Path, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw new InvalidInput(refusedUnder(path, error));
  }
}

/** Maps the rows of a table, and refuses all the bad ones together. */
export function eachRow<Row, Value>(table: string | Path, rows: readonly Row[], read: (row: Row) => Value): Value[] {
  const [values, problems]: [Value[], Problem[]] = [[], []];
  for (let i = 0; i < rows.length && problems.length < MOST_PROBLEMS; i++) {
    try {
      values.push(read(rows[i]));
    } catch (error) {
      problems.push(...refusedUnder([table, i].flat(), error));
    }
  }
  if (problems.length > 0) throw new InvalidInput(problems);
  return values;
}

/** Adds an entry whose name must be new. */
export function enter<Value>(map: Map<string, Value>, field: string, name: string, value: Value): Value {
  if (map.has(name)) throw refusal(field, `${JSON.stringify(name)} is used twice`);
  map.set(name, value);
  return value;
}

/** The entry that a field names. `where` completes "is not ...". */
export function named<Value>(map: ReadonlyMap<string, Value>, field: string, name: string, where: string): Value {
  const value = map.get(name);
  if (value === undefined) throw refusal(field, `${JSON.stringify(name)} is not ${where}`);
  return value;
}
