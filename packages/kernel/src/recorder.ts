import type { Block, Counter, Expression, Position, Register, Statement, Storage, Trace, Value } from './program.ts';

/** Counters have 32 bits. */
const MOST_COUNTER = 0x7fffffff;

/**
 * Writes down a model's steps as it runs. An expression that cannot change is recorded once,
 * outside every loop that it does not depend on, so a model may be written for clarity and not for speed.
 */
export class Recorder {
  readonly #storages: Storage[] = [];
  readonly #blocks: Block[] = [{ depth: 0, statements: [] }];
  readonly #known = new Map<string, Value>();
  #nextId = 0;

  get #current(): Block {
    return this.#blocks[this.#blocks.length - 1];
  }

  declare(storage: Storage): Storage {
    this.#storages.push(storage);
    return storage;
  }

  register(): Register {
    return { id: this.#nextId++, block: this.#current };
  }

  value(expression: Expression): Value {
    const innermost = this.#innermost(dependenciesOf(expression));
    const key = this.#keyOf(expression);
    const known = key === undefined ? undefined : this.#known.get(key);
    if (known) return known;
    const block = key === undefined ? this.#current : innermost;
    const value: Value = { id: this.#nextId++, block, expression, uniform: isUniform(expression) };
    block.statements.push({ kind: 'define', value });
    if (key !== undefined) this.#known.set(key, value);
    return value;
  }

  assign(register: Register, value: Value): void {
    this.#append({ kind: 'assign', register, value }, [register, value]);
  }

  store(storage: Storage, at: Position, value: Value): void {
    this.#append({ kind: 'store', storage, at, value }, [...countersOf(at), value]);
  }

  lookup(storage: Storage, at: Position, range: Pick<Counter, 'least' | 'most'>): Counter {
    const counter: Counter = { id: this.#nextId++, block: this.#current, ...range };
    this.#append({ kind: 'lookup', counter, storage, at }, countersOf(at));
    return counter;
  }

  loop(from: Position, to: Position, trace: (counter: Counter) => void): void {
    const [least, most] = [rangeOf(from).least, rangeOf(to).most - 1];
    if (most < least) return;
    const ends = [from, to].flatMap((end) => Object.values(rangeOf(end)));
    const tooFar = ends.find((end) => !(Math.abs(end) <= MOST_COUNTER));
    if (tooFar !== undefined) throw new RangeError(`a loop may count as far as ${MOST_COUNTER}, got ${tooFar}`);
    const block: Block = { depth: this.#blocks.length, statements: [] };
    const counter: Counter = { id: this.#nextId++, block, least, most };
    this.#blocks.push(block);
    trace(counter);
    this.#blocks.pop();
    this.#append({ kind: 'loop', counter, from, to, body: block.statements }, [...countersOf(from), ...countersOf(to)]);
  }

  finish(): Trace {
    return { storages: this.#storages, statements: this.#current.statements };
  }

  #append(statement: Statement, uses: readonly { readonly block: Block }[]): void {
    this.#innermost(uses);
    this.#current.statements.push(statement);
  }

  #innermost(uses: readonly { readonly block: Block }[]): Block {
    let depth = 0;
    for (const { block } of uses) {
      if (this.#blocks[block.depth] !== block) {
        throw new Error(
          'a value is used outside the loop or kernel that made it; carry it out of a loop in a variable',
        );
      }
      depth = Math.max(depth, block.depth);
    }
    return this.#blocks[depth];
  }

  /** Equal for expressions that always have equal values; absent for one whose value can change. */
  #keyOf(expression: Expression): string | undefined {
    switch (expression.kind) {
      case 'constant':
        return Object.is(expression.value, -0) ? '-0' : String(expression.value);
      case 'apply':
        return `${expression.operator} ${expression.operands.map(({ id }) => id)}`;
      case 'load': {
        const { storage, at } = expression;
        if (storage.role === 'scratch' || storage.role === 'output') return undefined;
        const terms = at.terms.map(({ counter, step }) => `${counter.id}*${step}`);
        return `load ${this.#storages.indexOf(storage)} ${at.constant} ${terms}`;
      }
      case 'read':
        return undefined;
    }
  }
}

function countersOf({ terms }: Position): Counter[] {
  return terms.map(({ counter }) => counter);
}

export function rangeOf({ constant, terms }: Position): { least: number; most: number } {
  let [least, most] = [constant, constant];
  for (const { counter, step } of terms) {
    least += step * (step > 0 ? counter.least : counter.most);
    most += step * (step > 0 ? counter.most : counter.least);
  }
  return { least, most };
}

function dependenciesOf(expression: Expression): readonly { readonly block: Block }[] {
  switch (expression.kind) {
    case 'constant':
      return [];
    case 'apply':
      return expression.operands;
    case 'load':
      return countersOf(expression.at);
    case 'read':
      return [expression.register];
  }
}

function isUniform(expression: Expression): boolean {
  if (expression.kind === 'apply') return expression.operands.every(({ uniform }) => uniform);
  return expression.kind === 'constant' || (expression.kind === 'load' && expression.storage.role === 'shared');
}
