import type { Register, Statement, Storage, Value } from './program.ts';

/** A value is known by its id. */
type Need = Value['id'] | Register | Storage;

/** Drops whatever no output depends on, so that a model can keep full accounts and pay only for those asked of it. */
export function prune(statements: readonly Statement[], outputs: readonly Storage[]): Statement[] {
  const needed = new Set<Need>(outputs);
  // A loop carries values backwards, so the walk is repeated until it finds nothing new.
  for (let known = -1; known !== needed.size; ) {
    known = needed.size;
    markNeeds(statements, needed);
  }
  return kept(statements, needed);
}

function markNeeds(statements: readonly Statement[], needed: Set<Need>): void {
  for (const statement of statements.toReversed()) {
    if (statement.kind === 'loop') markNeeds(statement.body, needed);
    else if (statement.kind === 'lookup' || !needed.has(productOf(statement))) continue;
    else
      for (const need of statement.kind === 'define' ? sourcesOf(statement.value) : [statement.value.id])
        needed.add(need);
  }
}

function productOf(statement: Exclude<Statement, { kind: 'loop' | 'lookup' }>): Need {
  return statement.kind === 'define'
    ? statement.value.id
    : statement.kind === 'assign'
      ? statement.register
      : statement.storage;
}

function sourcesOf({ expression }: Value): readonly Need[] {
  switch (expression.kind) {
    case 'constant':
      return [];
    case 'apply':
      return expression.operands.map(({ id }) => id);
    case 'load':
      return [expression.storage];
    case 'read':
      return [expression.register];
  }
}

function kept(statements: readonly Statement[], needed: Set<Need>): Statement[] {
  return statements.flatMap((statement): Statement[] => {
    if (statement.kind !== 'loop')
      return statement.kind === 'lookup' || needed.has(productOf(statement)) ? [statement] : [];
    const body = kept(statement.body, needed);
    return body.some(({ kind }) => kind !== 'lookup') ? [{ ...statement, body }] : [];
  });
}
