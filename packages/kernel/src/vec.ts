import { EXP_HIGHEST, EXP_LOWEST, EXPM1_SERIES, LN2_HIGH, LN2_LOW, ROUNDER } from '@tailgrid/numerics';
import type { Operator, Value } from './program.ts';
import type { Recorder } from './recorder.ts';

export type Operand = Vec | number;

export function recorded(recorder: Recorder, operand: Operand): Value {
  if (typeof operand === 'number') return recorder.value({ kind: 'constant', value: operand });
  if (operand instanceof Vec) return operand.value;
  if ((operand as unknown) instanceof Mask) throw new TypeError('a comparison is not a number: use select(1, 0) on it');
  throw new TypeError(`expected a number or a Vec, got ${String(operand)}`);
}

abstract class Traced {
  protected readonly recorder: Recorder;
  readonly value: Value;

  constructor(recorder: Recorder, value: Value) {
    this.recorder = recorder;
    this.value = value;
  }

  protected apply(operator: Operator, ...others: Operand[]): Value {
    const operands = [this.value, ...others.map((other) => recorded(this.recorder, other))];
    return this.recorder.value({ kind: 'apply', operator, operands });
  }

  /** Without this, `a + b` or `a < b` would quietly compute on the objects. */
  [Symbol.toPrimitive](): never {
    throw new TypeError(
      'a value of a kernel differs by path: use add, mul, lt, select and the like in place of operators',
    );
  }
}

/** One number on every path. Its methods record arithmetic, which is done when the kernel runs. */
export class Vec extends Traced {
  #vec(operator: Operator, ...others: Operand[]): Vec {
    return new Vec(this.recorder, this.apply(operator, ...others));
  }

  #lift(operand: Operand): Vec {
    return new Vec(this.recorder, recorded(this.recorder, operand));
  }

  add(other: Operand): Vec {
    return this.#vec('add', other);
  }

  sub(other: Operand): Vec {
    return this.#vec('sub', other);
  }

  mul(other: Operand): Vec {
    return this.#vec('mul', other);
  }

  div(other: Operand): Vec {
    return this.#vec('div', other);
  }

  /** 1 - this. */
  complement(): Vec {
    return this.#lift(1).sub(this);
  }

  /** 1 / this. */
  reciprocal(): Vec {
    return this.#lift(1).div(this);
  }

  neg(): Vec {
    return this.#vec('neg');
  }

  abs(): Vec {
    return this.#vec('abs');
  }

  sqrt(): Vec {
    return this.#vec('sqrt');
  }

  /** Keeps a NaN in `this` and ignores one in `bound`: write `amount.min(cap)`. */
  min(bound: Operand): Vec {
    return this.#vec('min', bound);
  }

  /** Keeps a NaN in `this` and ignores one in `bound`: write `amount.max(floor)`. */
  max(bound: Operand): Vec {
    return this.#vec('max', bound);
  }

  clamp(floor: Operand, cap: Operand): Vec {
    return this.max(floor).min(cap);
  }

  /** The steps of the scalar `exp` of numerics, and so the same bits. */
  exp(): Vec {
    const rounded = (x: Vec): Vec => x.add(ROUNDER).sub(ROUNDER);
    const bounded = this.clamp(EXP_LOWEST, EXP_HIGHEST);
    const k = rounded(bounded.mul(Math.LOG2E));
    const r = bounded.sub(k.mul(LN2_HIGH)).sub(k.mul(LN2_LOW));
    const half = rounded(k.mul(0.5));
    const [highest, ...lower] = EXPM1_SERIES;
    const series = [...lower, 1].reduce((sum: Vec, coefficient) => sum.mul(r).add(coefficient), this.#lift(highest));
    return series.mul(half.#vec('powerOfTwo')).mul(k.sub(half).#vec('powerOfTwo'));
  }

  lt(other: Operand): Mask {
    return new Mask(this.recorder, this.apply('lt', other));
  }

  le(other: Operand): Mask {
    return new Mask(this.recorder, this.apply('le', other));
  }

  gt(other: Operand): Mask {
    return this.#lift(other).lt(this);
  }

  ge(other: Operand): Mask {
    return this.#lift(other).le(this);
  }
}

/** True or false on every path. A comparison with NaN is false. */
export class Mask extends Traced {
  #join(operator: 'and' | 'or', other: Mask): Mask {
    if (!(other instanceof Mask)) throw new TypeError(`${operator} joins two comparisons, such as x.lt(1)`);
    return new Mask(
      this.recorder,
      this.recorder.value({ kind: 'apply', operator, operands: [this.value, other.value] }),
    );
  }

  and(other: Mask): Mask {
    return this.#join('and', other);
  }

  or(other: Mask): Mask {
    return this.#join('or', other);
  }

  not(): Mask {
    return new Mask(this.recorder, this.apply('not'));
  }

  /** Stands in for `if`. Both sides are computed, and a NaN on the side not taken does no harm. */
  select(ifTrue: Operand, ifFalse: Operand): Vec {
    return new Vec(this.recorder, this.apply('select', ifTrue, ifFalse));
  }
}
