// For a back end that lives outside this package.
export { translateToC } from './c/source.ts';
export { VECTOR_UNITS, type VectorUnit } from './c/vector-units.ts';
export { operationsPerPath, statementsIn } from './cost.ts';
export type { Layout, Machine } from './layout.ts';
export type { Program } from './program.ts';
export { wasmMachine } from './wasm/machine.ts';
