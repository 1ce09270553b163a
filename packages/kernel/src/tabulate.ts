import {
  type Counter,
  isMask,
  isSharedByPaths,
  type Position,
  type Program,
  type Statement,
  type Storage,
  type Trace,
  type Value,
} from './program.ts';
import { prune } from './prune.ts';

/** Past this many cells in all, values are left to be computed where they are used. */
const MOST_CELLS = 1 << 22;

/**
 * Moves the arithmetic that all paths have in common, such as a stressed death rate by year and cohort, into a
 * prologue. It fills tables once a run, and each block of paths only reads them.
 */
export function tabulate({ storages, statements: traced }: Trace): Program {
  const outputs = storages.filter(({ role }) => role === 'output');
  const statements = prune(traced, outputs);
  const usedByPaths = new Set(operandsOfPaths(statements));
  const tables: Storage[] = [];
  let cellsLeft = MOST_CELLS;

  const split = (body: readonly Statement[], loops: readonly Counter[]): Record<'filling' | 'reading', Statement[]> => {
    const [filling, reading]: Statement[][] = [[], []];
    const { cells, at } = gridOver(loops);
    for (const statement of body) {
      if (statement.kind === 'loop') {
        const inner = split(statement.body, [...loops, statement.counter]);
        filling.push({ ...statement, body: inner.filling });
        reading.push({ ...statement, body: inner.reading });
        continue;
      }
      const value = statement.kind === 'define' && statement.value.uniform ? statement.value : undefined;
      if (isSharedByPaths(statement)) filling.push(statement);
      if (value?.expression.kind !== 'apply' || !usedByPaths.has(value) || isMask(value) || cells > cellsLeft) {
        reading.push(statement);
        continue;
      }
      const storage: Storage = { role: 'shared', cells };
      tables.push(storage);
      cellsLeft -= cells;
      filling.push({ kind: 'store', storage, at, value });
      reading.push({ kind: 'define', value: { ...value, expression: { kind: 'load', storage, at } } });
    }
    return { filling, reading };
  };

  const { filling, reading } = split(statements, []);
  return { storages: [...storages, ...tables], prologue: prune(filling, tables), statements: prune(reading, outputs) };
}

function* operandsOfPaths(statements: readonly Statement[]): Iterable<Value> {
  for (const statement of statements) {
    if (statement.kind === 'loop') yield* operandsOfPaths(statement.body);
    else if (statement.kind === 'assign' || statement.kind === 'store') yield statement.value;
    else if (statement.kind === 'define' && !statement.value.uniform && statement.value.expression.kind === 'apply')
      yield* statement.value.expression.operands;
  }
}

/** A cell for each turn of the innermost loop. */
function gridOver(loops: readonly Counter[]): { cells: number; at: Position } {
  let [cells, constant] = [1, 0];
  const terms = loops.toReversed().map((counter) => {
    const step = cells;
    cells *= counter.most - counter.least + 1;
    constant -= counter.least * step;
    return { counter, step };
  });
  return { cells, at: { constant, terms } };
}
