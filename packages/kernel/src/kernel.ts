import type { Counter } from './program.ts';
import type { Recorder } from './recorder.ts';
import { Index, indexOf, positionIn, type Subscript, Table, Variable, WritableTable } from './table.ts';
import { type Operand, recorded, Vec } from './vec.ts';

/** What a model is written against. The model describes one path; the compiled kernel runs many side by side. */
export class Kernel {
  readonly #recorder: Recorder;

  constructor(recorder: Recorder) {
    this.#recorder = recorder;
  }

  constant(value: number): Vec {
    return new Vec(this.#recorder, recorded(this.#recorder, value));
  }

  /** The same for all paths, and fixed now. */
  constants(values: ArrayLike<number>, shape: readonly number[] = [values.length]): Table {
    const copy = Array.from(values);
    const bad = copy.findIndex((value) => typeof value !== 'number');
    if (bad >= 0) throw new TypeError(`constants must be numbers, and entry ${bad} is of type ${typeof copy[bad]}`);
    return new Table(this.#recorder, 'shared', shape, copy);
  }

  /** The same for all paths, and set before each run. */
  shared(...shape: number[]): Table {
    return new Table(this.#recorder, 'shared', shape);
  }

  /** Each path's own, set before a run. */
  input(...shape: number[]): Table {
    return new Table(this.#recorder, 'input', shape);
  }

  /** Each path's own, read after a run. It starts at zero. Whatever no output depends on is never computed. */
  output(...shape: number[]): WritableTable {
    return new WritableTable(this.#recorder, 'output', shape);
  }

  /** Each path's own working memory. It starts at zero. */
  array(...shape: number[]): WritableTable {
    return new WritableTable(this.#recorder, 'scratch', shape);
  }

  variable(initial: Operand = 0): Variable {
    return new Variable(this.#recorder, initial);
  }

  /** An entry of a fixed list of whole numbers, to serve as a subscript or as the end of a loop. */
  lookup(integers: readonly number[], subscript: Subscript): Index {
    const range = { least: Infinity, most: -Infinity };
    for (const integer of integers) {
      range.least = Math.min(range.least, indexOf(integer).position.constant);
      range.most = Math.max(range.most, integer);
    }
    const storage = this.#recorder.declare({ role: 'integers', cells: integers.length, initial: [...integers] });
    return counted(this.#recorder.lookup(storage, positionIn([integers.length], [subscript]), range));
  }

  /** Counts from `from` up to, but not including, `to`. `body` is traced once; an ordinary `for` would unroll. */
  loop(from: Subscript, to: Subscript, body: (index: Index) => void): void {
    this.#recorder.loop(indexOf(from).position, indexOf(to).position, (counter) => body(counted(counter)));
  }

  /** Sums each of the named amounts that `body` returns over a loop, in order. */
  totals<Name extends string>(
    names: readonly Name[],
    from: Subscript,
    to: Subscript,
    body: (index: Index) => Record<Name, Operand>,
  ): Record<Name, Vec> {
    const totals = names.map(() => this.variable());
    this.loop(from, to, (index) => {
      const amounts = body(index);
      for (const [i, name] of names.entries()) totals[i].increase(amounts[name]);
    });
    return Object.fromEntries(names.map((name, i) => [name, totals[i].get()])) as Record<Name, Vec>;
  }

  sum(from: Subscript, to: Subscript, term: (index: Index) => Operand): Vec {
    return this.totals(['sum'], from, to, (index) => ({ sum: term(index) })).sum;
  }
}

function counted(counter: Counter): Index {
  return new Index({ constant: 0, terms: [{ counter, step: 1 }] });
}
