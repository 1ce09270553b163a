import { POWERS_OF_TWO } from '@tailgrid/numerics';
import { isPerPath, type Layout, type Machine } from './layout.ts';
import {
  type Expression,
  LANES,
  type Operator,
  type Position,
  type Program,
  type Statement,
  type Storage,
} from './program.ts';

const OPERATORS: Record<Operator, (a: string, b: string, c: string) => string> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  min: (a, b) => `${b} < ${a} ? ${b} : ${a}`,
  max: (a, b) => `${a} < ${b} ? ${b} : ${a}`,
  neg: (a) => `-${a}`,
  abs: (a) => `Math.abs(${a})`,
  sqrt: (a) => `Math.sqrt(${a})`,
  powerOfTwo: (a) => `powersOfTwo[(${a} + 1023) | 0]`,
  lt: (a, b) => `${a} < ${b}`,
  le: (a, b) => `${a} <= ${b}`,
  and: (a, b) => `${a} && ${b}`,
  or: (a, b) => `${a} || ${b}`,
  not: (a) => `!${a}`,
  select: (a, b, c) => `${a} ? ${b} : ${c}`,
};

/** Translates a program into plain JavaScript, one path at a time. Only numbers and names of its own reach the source. */
export function javascriptMachine(program: Program, layout: Layout): Machine {
  const registers = new Set<string>();

  const integer = ({ constant, terms }: Position, stride = 1, start = 0): string =>
    [start + constant * stride, ...terms.map(({ counter, step }) => `i${counter.id} * ${step * stride}`)].join(' + ');

  const cell = (storage: Storage, at: Position): string =>
    isPerPath(storage)
      ? `memory[${integer(at, LANES, layout.startOf(storage))} + block * ${storage.cells * LANES} + lane]`
      : `memory[${integer(at, 1, layout.startOf(storage))}]`;

  const formula = (expression: Expression): string => {
    switch (expression.kind) {
      case 'constant':
        return Object.is(expression.value, -0) ? '-0' : String(expression.value);
      case 'apply': {
        const [a, b, c] = expression.operands.map(({ id }) => `v${id}`);
        return OPERATORS[expression.operator](a, b, c);
      }
      case 'load':
        return cell(expression.storage, expression.at);
      case 'read':
        return `r${expression.register.id}`;
    }
  };

  const line = (statement: Statement): string => {
    switch (statement.kind) {
      case 'define':
        return `const v${statement.value.id} = ${formula(statement.value.expression)};`;
      case 'assign':
        registers.add(`let r${statement.register.id} = 0;`);
        return `r${statement.register.id} = v${statement.value.id};`;
      case 'store':
        return `${cell(statement.storage, statement.at)} = v${statement.value.id};`;
      case 'lookup':
        return `const i${statement.counter.id} = ${cell(statement.storage, statement.at)} | 0;`;
      case 'loop': {
        const i = `i${statement.counter.id}`;
        const body = statement.body.map(line).join('\n');
        return `for (let ${i} = ${integer(statement.from)}; ${i} < ${integer(statement.to)}; ${i}++) {\n${body}\n}`;
      }
    }
  };

  const clearScratch = program.storages
    .filter(({ role }) => role === 'scratch')
    .map((storage) => `memory.fill(0, ${layout.startOf(storage)}, ${layout.startOf(storage) + storage.cells});`);
  const body = program.statements.map(line);
  const source = `return {
    prologue() {\n${program.prologue.map(line).join('\n')}\n},
    path(block, lane) {\n${[...registers, ...clearScratch, ...body].join('\n')}\n},
  };`;

  const memory = new Float64Array(layout.doubles);
  const { prologue, path } = new Function('memory', 'powersOfTwo', source)(memory, POWERS_OF_TWO);
  return {
    memory,
    run(blocks) {
      prologue();
      for (let block = 0; block < blocks; block++) for (let lane = 0; lane < LANES; lane++) path(block, lane);
    },
  };
}
