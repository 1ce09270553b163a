import { ROUNDER } from '@tailgrid/numerics';
import { isPerPath, type Layout, type Machine } from '../layout.ts';
import {
  type Counter,
  type Expression,
  isSharedByPaths,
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

/** Two vectors of two paths run side by side, which hides each instruction's latency. More spill from the registers. */
const VECTORS = [0, 1];
const PASS_BYTES = VECTORS.length * VECTOR_BYTES;
const PASSES_PER_BLOCK = (LANES * DOUBLE_BYTES) / PASS_BYTES;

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
  const PASS = 2;
  const localTypes = [I32, I32];
  const firstLocals = new Map<number, number>();

  const localOf = ({ id }: Value | Register | Counter, type: number, count: number): number => {
    if (!firstLocals.has(id)) {
      firstLocals.set(id, localTypes.length + 1);
      localTypes.push(...new Array(count).fill(type));
    }
    return firstLocals.get(id) as number;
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

  /** An address is a computed part, alike for the vectors of a pass, and a fixed offset. */
  const address = (storage: Storage, at: Position): Code => {
    if (!isPerPath(storage)) return integer(at, storage.role === 'scratch' ? PASS_BYTES : DOUBLE_BYTES);
    const stride = LANES * DOUBLE_BYTES;
    return [integer(at, stride), plusTimes(BLOCK, storage.cells * stride), plusTimes(PASS, PASS_BYTES)];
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

  const translate = (statement: Statement, vectors: readonly number[]): Code => {
    switch (statement.kind) {
      case 'define': {
        const { value } = statement;
        return (value.uniform ? [0] : vectors).map((v) => [
          formula(value.expression, v),
          local.set(valueLocal(value, v)),
        ]);
      }
      case 'assign':
        return vectors.map((v) => [
          local.get(valueLocal(statement.value, v)),
          local.set(registerLocal(statement.register, v)),
        ]);
      case 'store': {
        const { storage, at, value } = statement;
        if (storage.role === 'shared')
          return [address(storage, at), local.get(valueLocal(value, 0)), v128.storeFirstLane(offset(storage))];
        return vectors.map((v) => [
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
          translateBody(statement.body, vectors),
        );
    }
  };

  /** V8 keeps loads and stores in their order, so an innermost loop needs fewer registers if the vectors take turns. */
  const translateBody = (body: readonly Statement[], vectors: readonly number[]): Code => {
    if (body.some(({ kind }) => kind === 'loop')) return body.map((statement) => translate(statement, vectors));
    const ofPaths = body.filter((statement) => !isSharedByPaths(statement));
    return vectors.map((vector, turn) => (turn === 0 ? body : ofPaths).map((one) => translate(one, [vector])));
  };

  const clearScratch = program.storages
    .filter(({ role }) => role === 'scratch')
    .map((storage) => zeroFill(offset(storage), storage.cells * PASS_BYTES));
  const pass = [clearScratch, program.statements.map((statement) => translate(statement, VECTORS))];
  const body = [
    program.prologue.map((statement) => translate(statement, [0])),
    forLoop(
      BLOCK,
      i32.constant(0),
      local.get(BLOCKS),
      forLoop(PASS, i32.constant(0), i32.constant(PASSES_PER_BLOCK), pass),
    ),
  ];
  const { exports } = new WebAssembly.Instance(
    new WebAssembly.Module(moduleOf(layout.doubles * DOUBLE_BYTES, localTypes, body)),
  );
  return {
    memory: new Float64Array((exports.memory as WebAssembly.Memory).buffer),
    run: exports.run as Machine['run'],
  };
}
