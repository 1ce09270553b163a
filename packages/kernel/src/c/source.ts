import { ROUNDER } from '@tailgrid/numerics';
import { isPerPath, type Layout } from '../layout.ts';
import {
  isMask,
  LANES,
  type Operator,
  type Position,
  type Program,
  type Statement,
  type Storage,
  type Value,
} from '../program.ts';
import type { VectorUnit } from './vector-units.ts';

export interface CTranslation {
  /**
   * Defines `void prologue(double *memory, const double *constants)`, and
   * `void run(double *memory, const double *constants, int firstBlock, int endBlock)`.
   */
  readonly source: string;
  /** They stay out of the source, which therefore holds none of a model's figures, and serves for any others. */
  readonly constants: Float64Array;
}

const OPERATORS: Record<Operator, (a: string, b: string, c: string) => string> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  min: (a, b) => `MIN(${a}, ${b})`,
  max: (a, b) => `MAX(${a}, ${b})`,
  neg: (a) => `-${a}`,
  abs: (a) => `(vec)((bits)${a} & 0x7fffffffffffffff)`,
  sqrt: (a) => `SQRT(${a})`,
  powerOfTwo: (a) => `(vec)((bits)(${a} + ${ROUNDER + 1023}.0) << 52)`,
  lt: (a, b) => `LT(${a}, ${b})`,
  le: (a, b) => `LE(${a}, ${b})`,
  and: (a, b) => `${a} & ${b}`,
  or: (a, b) => `${a} | ${b}`,
  not: (a) => `~${a}`,
  select: (a, b, c) => `SELECT(${a}, ${b}, ${c})`,
};

/** The only way from a model into the source. */
function whole(value: number): string {
  if (!Number.isSafeInteger(value)) throw new TypeError('only whole numbers may enter the C source of a kernel');
  return String(value);
}

/** Translates a program into C, in the vector extensions of GCC and Clang. */
export function translateToC(program: Program, layout: Layout, unit: VectorUnit): CTranslation {
  const vectorsPerBlock = LANES / unit.doubles;
  const vectors = Array.from({ length: vectorsPerBlock * unit.blocks }, (_, vector) => vector);
  const constants: number[] = [];
  const registers = new Set<string>();

  const named = ({ id, uniform }: Value, vector: number): string => `v${whole(id)}_${uniform ? 0 : vector}`;
  const integer = ({ constant, terms }: Position): string =>
    [whole(constant), ...terms.map(({ counter, step }) => `i${whole(counter.id)} * ${whole(step)}`)].join(' + ');

  const cell = (storage: Storage, at: Position, vector = 0): string => {
    const start = `memory + ${whole(layout.startOf(storage))}`;
    if (storage.role === 'scratch') return `((vec *)(${start}))[(${integer(at)}) * ${vectors.length} + ${vector}]`;
    if (!isPerPath(storage)) return `(${start})[${integer(at)}]`;
    const block = `(block + ${Math.floor(vector / vectorsPerBlock)}) * ${whole(storage.cells)}`;
    return `((vec *)(${start}))[(${block} + ${integer(at)}) * ${vectorsPerBlock} + ${vector % vectorsPerBlock}]`;
  };

  const formula = ({ expression }: Value, vector: number): string => {
    switch (expression.kind) {
      case 'constant':
        return `SPLAT(constants[${constants.push(expression.value) - 1}])`;
      case 'apply': {
        const [a, b, c] = expression.operands.map((operand) => named(operand, vector));
        return OPERATORS[expression.operator](a, b, c);
      }
      case 'load': {
        const loaded = cell(expression.storage, expression.at, vector);
        return expression.storage.role === 'shared' ? `SPLAT(${loaded})` : loaded;
      }
      case 'read':
        return `r${whole(expression.register.id)}_${vector}`;
    }
  };

  const lines = (statement: Statement): string[] => {
    switch (statement.kind) {
      case 'define': {
        const { value } = statement;
        const type = isMask(value) ? 'mask' : 'vec';
        return (value.uniform ? [0] : vectors).map((v) => `const ${type} ${named(value, v)} = ${formula(value, v)};`);
      }
      case 'assign':
        return vectors.map((v) => {
          const register = `r${whole(statement.register.id)}_${v}`;
          registers.add(`vec ${register};`);
          return `${register} = ${named(statement.value, v)};`;
        });
      case 'store': {
        const { storage, at, value } = statement;
        if (storage.role === 'shared') return [`${cell(storage, at)} = ${named(value, 0)}[0];`];
        return vectors.map((v) => `${cell(storage, at, v)} = ${named(value, v)};`);
      }
      case 'lookup':
        return [`const long i${whole(statement.counter.id)} = ${cell(statement.storage, statement.at)};`];
      case 'loop': {
        const i = `i${whole(statement.counter.id)}`;
        return [
          `for (long ${i} = ${integer(statement.from)}; ${i} < ${integer(statement.to)}; ${i}++) {`,
          ...statement.body.flatMap(lines),
          '}',
        ];
      }
    }
  };

  const clearScratch = program.storages
    .filter(({ role }) => role === 'scratch')
    .map((storage) => {
      const bytes = whole(storage.cells * vectors.length * unit.doubles * 8);
      return `__builtin_memset(memory + ${whole(layout.startOf(storage))}, 0, ${bytes});`;
    });
  const prologue = program.prologue.flatMap(lines);
  const body = program.statements.flatMap(lines);
  const source = [
    `typedef double vec __attribute__((vector_size(${unit.doubles * 8}), aligned(8)));`,
    `typedef unsigned long long bits __attribute__((vector_size(${unit.doubles * 8})));`,
    unit.definitions,
    'void prologue(double *restrict memory, const double *restrict constants) {',
    ...prologue,
    '}',
    'void run(double *restrict memory, const double *restrict constants, int first, int end) {',
    `for (long block = first; block < end; block += ${unit.blocks}) {`,
    ...registers,
    ...clearScratch,
    ...body,
    '}',
    '}\n',
  ].join('\n');
  return { source, constants: Float64Array.from(constants) };
}
