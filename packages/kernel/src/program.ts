// What tracing a model leaves behind, and what each back end translates.

/** Paths are laid out and evaluated in blocks of this many, side by side. */
export const LANES = 8;

export interface Storage {
  /**
   * `shared` and `integers` are the same for all paths; an `input` or `output` has its cells for each path;
   * `scratch` lives while a path does. Outputs and scratch start at zero.
   */
  readonly role: 'shared' | 'integers' | 'input' | 'output' | 'scratch';
  readonly cells: number;
  readonly initial?: ArrayLike<number>;
}

/** A whole number that is the same on all paths: a loop's counter, or an entry of a table of integers. */
export interface Counter {
  readonly id: number;
  readonly block: Block;
  readonly least: number;
  readonly most: number;
}

/** `constant` plus each counter times its step. */
export interface Position {
  readonly constant: number;
  readonly terms: readonly { readonly counter: Counter; readonly step: number }[];
}

/** `min` and `max` compare and select: they give their first operand unless the second is beyond it. */
export type Operator =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'min'
  | 'max'
  | 'neg'
  | 'abs'
  | 'sqrt'
  | 'powerOfTwo'
  | 'lt'
  | 'le'
  | 'and'
  | 'or'
  | 'not'
  | 'select';

export type Expression =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'apply'; readonly operator: Operator; readonly operands: readonly Value[] }
  | { readonly kind: 'load'; readonly storage: Storage; readonly at: Position }
  | { readonly kind: 'read'; readonly register: Register };

/** Computed once and never changed. */
export interface Value {
  readonly id: number;
  readonly block: Block;
  readonly expression: Expression;
  /** The same on all paths, and so computed once for a block of them. */
  readonly uniform: boolean;
}

export interface Register {
  readonly id: number;
  readonly block: Block;
}

export type Statement =
  | { readonly kind: 'define'; readonly value: Value }
  | { readonly kind: 'assign'; readonly register: Register; readonly value: Value }
  | { readonly kind: 'store'; readonly storage: Storage; readonly at: Position; readonly value: Value }
  | { readonly kind: 'lookup'; readonly counter: Counter; readonly storage: Storage; readonly at: Position }
  | {
      readonly kind: 'loop';
      readonly counter: Counter;
      readonly from: Position;
      readonly to: Position;
      readonly body: Statement[];
    };

/** The body of the program or of one loop. What is made inside it cannot be used once it is closed. */
export interface Block {
  readonly depth: number;
  readonly statements: Statement[];
}

export interface Trace {
  readonly storages: readonly Storage[];
  /** Of one path. */
  readonly statements: readonly Statement[];
}

export interface Program extends Trace {
  /** Runs once, before the paths. Its values are all uniform, and it stores them in shared tables. */
  readonly prologue: readonly Statement[];
}

/** Whether a statement does the same on all paths. */
export function isSharedByPaths(statement: Statement): boolean {
  return statement.kind === 'lookup' || (statement.kind === 'define' && statement.value.uniform);
}

const GIVING_MASKS: readonly Operator[] = ['lt', 'le', 'and', 'or', 'not'];

export function isMask({ expression }: Value): boolean {
  return expression.kind === 'apply' && GIVING_MASKS.includes(expression.operator);
}
