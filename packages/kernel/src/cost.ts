import type { Program, Statement } from './program.ts';

/** The length of a program's text. */
export function statementsIn({ prologue, statements }: Program): number {
  return total([...prologue, ...statements], () => 1);
}

/** A bound on the statements that one path executes: each loop is counted at its longest. */
export function operationsPerPath({ statements }: Program): number {
  return total(statements, ({ counter }) => counter.most - counter.least + 1);
}

function total(
  statements: readonly Statement[],
  turns: (loop: Extract<Statement, { kind: 'loop' }>) => number,
): number {
  return statements.reduce(
    (sum, statement) => sum + (statement.kind === 'loop' ? turns(statement) * total(statement.body, turns) : 1),
    0,
  );
}
