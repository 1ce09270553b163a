export { type Backend, type CompiledKernel, type CompileOptions, compile } from './compile.ts';
export type { Kernel } from './kernel.ts';
export { fillNormalsInBulk } from './normals.ts';
export { LANES } from './program.ts';
export type { Index, Subscript, Table, Variable, WritableTable } from './table.ts';
export type { Mask, Operand, Vec } from './vec.ts';
