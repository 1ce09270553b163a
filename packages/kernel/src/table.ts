import type { Position, Register, Storage } from './program.ts';
import { type Recorder, rangeOf } from './recorder.ts';
import { type Operand, recorded, Vec } from './vec.ts';

export type Subscript = Index | number;

/** A whole number that is the same on all paths, such as the year. */
export class Index {
  readonly position: Position;

  constructor(position: Position) {
    this.position = position;
  }

  plus(other: Subscript): Index {
    const { constant, terms } = indexOf(other).position;
    return new Index({ constant: this.position.constant + constant, terms: [...this.position.terms, ...terms] });
  }

  times(factor: number): Index {
    const { constant, terms } = this.position;
    const whole = indexOf(factor).position.constant;
    return new Index({
      constant: constant * whole,
      terms: terms.map(({ counter, step }) => ({ counter, step: step * whole })),
    });
  }

  /** Without this, `year < 5` would quietly be false, and `list[year]` undefined. */
  [Symbol.toPrimitive](): never {
    throw new TypeError('an index is not a number: put what depends on it in a table, and read that with at(index)');
  }
}

export function indexOf(subscript: Subscript): Index {
  if (subscript instanceof Index) return subscript;
  if (!Number.isInteger(subscript)) throw new RangeError(`an index must be a whole number, got ${subscript}`);
  return new Index({ constant: subscript, terms: [] });
}

/** Every subscript's range is known while tracing, so bounds are checked then and cost nothing later. */
export function positionIn(shape: readonly number[], subscripts: readonly Subscript[]): Position {
  if (subscripts.length !== shape.length) {
    throw new RangeError(`a table of ${shape.length} dimensions was given ${subscripts.length} subscripts`);
  }
  return shape.reduce((flat: Index, length, axis) => {
    const index = indexOf(subscripts[axis]);
    const { least, most } = rangeOf(index.position);
    if (least < 0 || most >= length) {
      throw new RangeError(`a subscript from ${least} to ${most} does not fit a dimension of length ${length}`);
    }
    return flat.times(length).plus(index);
  }, indexOf(0)).position;
}

/** Numbers that a kernel reads, in row-major order. */
export class Table {
  protected readonly recorder: Recorder;
  readonly storage: Storage;
  readonly shape: readonly number[];

  constructor(recorder: Recorder, role: Storage['role'], shape: readonly number[], initial?: ArrayLike<number>) {
    if (!shape.every((length) => Number.isInteger(length) && length >= 0))
      throw new RangeError(`a table's dimensions must be whole numbers from 0, got ${shape.join(' by ')}`);
    const cells = shape.reduce((product, length) => product * length, 1);
    if (initial && initial.length !== cells)
      throw new RangeError(`a table of ${cells} cells was given ${initial.length} values`);
    this.recorder = recorder;
    this.storage = recorder.declare({ role, cells, initial });
    this.shape = [...shape];
  }

  at(...subscripts: Subscript[]): Vec {
    const at = positionIn(this.shape, subscripts);
    return new Vec(this.recorder, this.recorder.value({ kind: 'load', storage: this.storage, at }));
  }
}

export class WritableTable extends Table {
  set(subscripts: Subscript | readonly Subscript[], value: Operand): void {
    this.recorder.store(this.storage, positionIn(this.shape, [subscripts].flat()), recorded(this.recorder, value));
  }
}

/** A number on every path that changes as the kernel runs. */
export class Variable {
  readonly #recorder: Recorder;
  readonly #register: Register;

  constructor(recorder: Recorder, initial: Operand) {
    this.#recorder = recorder;
    this.#register = recorder.register();
    this.set(initial);
  }

  /** Its value at this point; a later `set` does not change what was returned. */
  get(): Vec {
    return new Vec(this.#recorder, this.#recorder.value({ kind: 'read', register: this.#register }));
  }

  set(value: Operand): void {
    this.#recorder.assign(this.#register, recorded(this.#recorder, value));
  }

  increase(amount: Operand): void {
    this.set(this.get().add(amount));
  }

  decrease(amount: Operand): void {
    this.set(this.get().sub(amount));
  }
}
