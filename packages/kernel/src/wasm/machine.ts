import { ROUNDER } from '@tailgrid/numerics';
import { isPerPath, type Layout, type Machine } from '../layout.ts';
import {
  type Counter,
  type Expression,
  LANES,
  type Operator,
  type Position,
  type Program,
  type Register,
  type Statement,
  type Storage,
  type Value,
} from '../program.ts';
import { type Code, f64x2, forLoop, I32, i32, local, moduleOf, V128, v128, zeroFill } from './encoding.ts';

const DOUBLE_BYTES = 8;
const VECTOR_BYTES = 16;

/** A block of paths is this many vectors of two. Their instructions are interleaved, which hides each one's latency. */
const VECTORS = Array.from({ length: LANES / 2 }, (_, vector) => vector);

const OPERATORS: Record<Operator, (a: Code, b: Code, c: Code) => Code> = {
  add: (a, b) => [a, b, f64x2.add],
  sub: (a, b) => [a, b, f64x2.sub],
  mul: (a, b) => [a, b, f64x2.mul],
  div: (a, b) => [a, b, f64x2.div],
  min: (a, b) => [a, b, f64x2.pseudoMin],
  max: (a, b) => [a, b, f64x2.pseudoMax],
  neg: (a) => [a, f64x2.neg],
  abs: (a) => [a, f64x2.abs],
  sqrt: (a) => [a, f64x2.sqrt],
  // The sum leaves the biased exponent in the lowest bits, and the shift moves it to its place.
  powerOfTwo: (a) => [a, v128.splat(ROUNDER + 1023), f64x2.add, i32.constant(52), v128.shiftLeft64],
  lt: (a, b) => [a, b, f64x2.lt],
  le: (a, b) => [a, b, f64x2.le],
  and: (a, b) => [a, b, v128.and],
  or: (a, b) => [a, b, v128.or],
  not: (a) => [a, v128.not],
  select: (a, b, c) => [b, c, a, v128.select],
};

/** Translates a program into WebAssembly SIMD. */
export function wasmMachine(program: Program, layout: Layout): Machine {
  const BLOCKS = 0;
  const BLOCK = 1;
  const localTypes = [I32];
  const firstLocals = new Map<Value | Register | Counter, number>();

  const localOf = (owner: Value | Register | Counter, type: number, count: number): number => {
    if (!firstLocals.has(owner)) {
      firstLocals.set(owner, localTypes.length + 1);
      localTypes.push(...new Array(count).fill(type));
    }
    return firstLocals.get(owner) as number;
  };
  const counterLocal = (counter: Counter): number => localOf(counter, I32, 1);
  const registerLocal = (register: Register, vector: number): number =>
    localOf(register, V128, VECTORS.length) + vector;
  const valueLocal = (value: Value, vector: number): number =>
    value.uniform ? localOf(value, V128, 1) : localOf(value, V128, VECTORS.length) + vector;

  const plusTimes = (index: number, factor: number): Code => [local.get(index), i32.constant(factor), i32.mul, i32.add];
  const integer = ({ constant, terms }: Position, stride = 1): Code => [
    i32.constant(constant * stride),
    terms.map(({ counter, step }) => plusTimes(counterLocal(counter), step * stride)),
  ];

  /** An address is a computed part, alike for all of a block's vectors, and a fixed offset. */
  const address = (storage: Storage, at: Position): Code => {
    const stride = storage.role === 'shared' || storage.role === 'integers' ? DOUBLE_BYTES : DOUBLE_BYTES * LANES;
    return [integer(at, stride), isPerPath(storage) ? plusTimes(BLOCK, storage.cells * stride) : []];
  };
  const offset = (storage: Storage, vector = 0): number =>
    layout.startOf(storage) * DOUBLE_BYTES + vector * VECTOR_BYTES;

  const formula = (expression: Expression, vector: number): Code => {
    switch (expression.kind) {
      case 'constant':
        return v128.splat(expression.value);
      case 'apply': {
        const [a, b, c] = expression.operands.map((operand) => local.get(valueLocal(operand, vector)));
        return OPERATORS[expression.operator](a, b, c);
      }
      case 'load': {
        const { storage, at } = expression;
        return [
          address(storage, at),
          (storage.role === 'shared' ? v128.loadSplat : v128.load)(offset(storage, vector)),
        ];
      }
      case 'read':
        return local.get(registerLocal(expression.register, vector));
    }
  };

  const translate = (statement: Statement): Code => {
    switch (statement.kind) {
      case 'define': {
        const { value } = statement;
        return (value.uniform ? [0] : VECTORS).map((v) => [
          formula(value.expression, v),
          local.set(valueLocal(value, v)),
        ]);
      }
      case 'assign':
        return VECTORS.map((v) => [
          local.get(valueLocal(statement.value, v)),
          local.set(registerLocal(statement.register, v)),
        ]);
      case 'store': {
        const { storage, at, value } = statement;
        return VECTORS.map((v) => [
          address(storage, at),
          local.get(valueLocal(value, v)),
          v128.store(offset(storage, v)),
        ]);
      }
      case 'lookup': {
        const { storage, at, counter } = statement;
        return [address(storage, at), i32.loadDouble(offset(storage)), local.set(counterLocal(counter))];
      }
      case 'loop':
        return forLoop(
          counterLocal(statement.counter),
          integer(statement.from),
          integer(statement.to),
          statement.body.map(translate),
        );
    }
  };

  const clearScratch = program.storages
    .filter(({ role }) => role === 'scratch')
    .map((storage) => zeroFill(offset(storage), storage.cells * LANES * DOUBLE_BYTES));
  const body = forLoop(BLOCK, i32.constant(0), local.get(BLOCKS), [clearScratch, program.statements.map(translate)]);
  const { exports } = new WebAssembly.Instance(
    new WebAssembly.Module(moduleOf(layout.doubles * DOUBLE_BYTES, localTypes, body)),
  );
  return {
    memory: new Float64Array((exports.memory as WebAssembly.Memory).buffer),
    run: exports.run as Machine['run'],
  };
}
